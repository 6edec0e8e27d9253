package report

import (
	"cmp"
	"slices"
	"strings"

	"example.com/dcled/catalog"
	"example.com/dcled/internal/cell"
	"example.com/dcled/results"
)

// completeFacts returns what a header says about the named schemes. Older files lack some facts, which the
// catalogue supplies for the built-in schemes. A scheme that the header lacks has no Name.
func completeFacts(h results.Header, names []string) map[string]results.Scheme {
	facts := map[string]results.Scheme{}
	for _, name := range names {
		var s results.Scheme
		if i := slices.IndexFunc(h.Schemes, func(s results.Scheme) bool { return s.Name == name }); i >= 0 {
			s = h.Schemes[i]
		}
		builtin, _ := cell.Facts(catalog.Builtin(), catalog.Config{Scheme: name}) // empty for a user's own
		if s.Title == "" {
			s.Title = cmp.Or(builtin.Title, name)
			s.Plaintext = builtin.Plaintext
		}
		s.Settings = cmp.Or(s.Settings, builtin.Settings)
		s.OwnMessageBits = cmp.Or(s.OwnMessageBits, builtin.OwnMessageBits)
		facts[name] = s
	}
	return facts
}

// assumeDefaults makes up for a header that omits a scheme's settings, as an older file does for a user's own
// scheme. If the scheme's cells have a setting that its facts lack, the facts get a default for it.
func (r Selection) assumeDefaults() {
	for _, k := range r.Keys {
		facts := r.facts[k.Scheme]
		for _, d := range r.dimensions {
			known := catalog.Settings(facts.Settings)
			if d.Optional && d.Of(k) != "" && known.Text(d.Name) == "" {
				facts.Settings = string(known.With(d.Name, cmp.Or(d.Default, "default")))
			}
		}
		r.facts[k.Scheme] = facts
	}
}

// Scheme returns the facts of a scheme. Its Name is empty if the header lacks it.
func (r Selection) Scheme(name string) results.Scheme {
	if s, measured := r.facts[name]; measured {
		return s
	}
	return completeFacts(r.Header, []string{name})[name]
}

var builtinBackends = catalog.Builtin().Backends

// Backend returns the facts of a back end. If the file is too old to give its rank, the catalogue supplies
// that. Its Name is empty if the header lacks it.
func (r Selection) Backend(name string) (b results.Backend) {
	if i := slices.IndexFunc(r.Header.Backends, func(b results.Backend) bool { return b.Name == name }); i >= 0 {
		b = r.Header.Backends[i]
	}
	i := slices.IndexFunc(builtinBackends, func(b catalog.Backend) bool { return b.Name == name })
	if b.Rank == 0 && !b.Textbook && i >= 0 {
		b.Rank = builtinBackends[i].Rank
		b.Textbook = builtinBackends[i].Textbook
	}
	return b
}

// Title returns a scheme's name in reports.
func (r Selection) Title(scheme string) string { return r.Scheme(scheme).Title }

// valueOf returns a cell's value in one dimension, even if that is the default. It is "" if the cell
// lacks the dimension.
func (r Selection) valueOf(d *cell.Dimension, k results.Key) string {
	switch {
	case d.Of(k) != "":
		return d.Of(k)
	case d == cell.Prime:
		if prime := r.primeOf(k); prime != nil {
			return prime.String()
		}
	case d.Optional:
		return catalog.Settings(r.Scheme(k.Scheme).Settings).Text(d.Name)
	case d.OnlyForWaits() && !isWaiting(k), d == cell.Cluster && IsLocal(k):
		return ""
	}
	return d.Default
}

// valuesOf lists the values that the cells have in one dimension: numbers from the least, and names in
// the order of the cells.
func (r Selection) valuesOf(d *cell.Dimension) []string {
	values := Distinct(r, func(k results.Key) string { return r.valueOf(d, k) })
	values = slices.DeleteFunc(values, func(value string) bool { return value == "" })
	if !slices.ContainsFunc(values, isNoNumber) {
		slices.SortFunc(values, d.CompareValues)
	}
	return values
}

func isNoNumber(value string) bool { return strings.Trim(value, "0123456789.") != "" }

// spell returns a cell with its default settings written out, where other cells of the run have other values. A
// description of the cell would otherwise omit them.
func (r Selection) spell(k results.Key) results.Key {
	for _, d := range r.sweptOptions {
		k = d.Spelled(k, r.valueOf(d, k))
	}
	return k
}
