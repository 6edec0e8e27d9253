package report

import (
	"slices"
	"strings"

	"example.com/dcled/field"
	"example.com/dcled/internal/render/table"
	"example.com/dcled/results"
)

// hasOtherPrime reports whether a back end is known not to use the default prime.
func hasOtherPrime(b results.Backend) bool {
	return b.Modulus != nil && b.Modulus.Cmp(field.P128().Big()) != 0
}

// fields lists the field back ends that have cells.
func (r Selection) fields() []results.Backend {
	used := Distinct(r, func(k results.Key) string { return k.Backend })
	return slices.DeleteFunc(slices.Clone(r.Header.Backends), func(b results.Backend) bool { return !slices.Contains(used, b.Name) })
}

func (r Selection) fieldTable() table.Table {
	t := table.Table{
		Title:   "Fields",
		Columns: append([]table.Column{table.Label("back end")}, table.Named("bits of p", "forgery bound")...),
		Notes: []string{"In a verifiable scheme of degree d, one forged answer passes with probability " +
			"at most d/(p-1). The forgery bound is that probability for d = 2, to the nearest power of two."},
	}
	var textbook []string
	for _, b := range r.fields() {
		name := table.Plain(b.Name)
		if b.Name == r.Header.Auto {
			name.Note = "(auto)"
		}
		if r.Backend(b.Name).Textbook {
			textbook = append(textbook, b.Name)
		}
		t.Add(name, table.Whole(b.Modulus.BitLen()), table.Plain(table.Forgery(b.Modulus, 2)))
	}
	if len(textbook) > 0 {
		t.Notes = append(t.Notes, "These back ends reduce modulo p after every product: "+strings.Join(textbook, ", ")+".")
	}
	return t
}
