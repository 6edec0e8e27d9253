package report

import (
	"cmp"
	"slices"

	"example.com/dcled/catalog"
	"example.com/dcled/internal/render/chart"
	"example.com/dcled/results"
)

// Older result files lack some facts of their schemes and back ends. They have only built-in ones, or
// else record those facts, so the catalogue fills the gaps.
var builtin = catalog.Builtin()

// Scheme returns what the header says of a scheme. Its Name is empty if it is not there.
func (r Selection) Scheme(name string) (s results.Scheme) {
	if i := slices.IndexFunc(r.Header.Schemes, func(s results.Scheme) bool { return s.Name == name }); i >= 0 {
		s = r.Header.Schemes[i]
	}
	if s.Title == "" {
		entry, _ := builtin.Scheme(name) // empty for a user's own
		s.Title = cmp.Or(entry.Title, name)
		s.Plaintext = entry.Plaintext
	}
	return s
}

// Backend returns what the header says of a back end. Its Name is empty if it is not there.
func (r Selection) Backend(name string) (b results.Backend) {
	if i := slices.IndexFunc(r.Header.Backends, func(b results.Backend) bool { return b.Name == name }); i >= 0 {
		b = r.Header.Backends[i]
	}
	i := slices.IndexFunc(builtin.Backends, func(b catalog.Backend) bool { return b.Name == name })
	if b.Rank == 0 && !b.Textbook && i >= 0 {
		b.Rank = builtin.Backends[i].Rank
		b.Textbook = builtin.Backends[i].Textbook
	}
	return b
}

// Title returns a scheme's name in reports.
func (r Selection) Title(scheme string) string { return r.Scheme(scheme).Title }

// Look gives a scheme the same look in every plot of a report, by its place in the header.
func (r Selection) Look(scheme string) chart.Look {
	if r.Scheme(scheme).Plaintext {
		return chart.Muted
	}
	encrypting := slices.DeleteFunc(slices.Clone(r.Header.Schemes), func(s results.Scheme) bool { return r.Scheme(s.Name).Plaintext })
	return chart.Look(1 + slices.IndexFunc(encrypting, func(s results.Scheme) bool { return s.Name == scheme }))
}
