package report

import (
	"cmp"
	"slices"

	"example.com/dcled/results"
)

// Result files of the first release do not record these facts, so they are
// listed here. Later files carry their own, so these lists never grow.
var (
	releasedSchemes = map[string]results.Scheme{
		"plain":                 {Title: "plaintext", Plaintext: true},
		"dcled":                 {Title: "2S-DCLED"},
		"vdcled":                {Title: "2S-VDCLED"},
		"dced-paillier":         {Title: "2S-DCED Paillier"},
		"dced-jl":               {Title: "2S-DCED Joye-Libert"},
		"dced-paillier-batched": {Title: "2S-DCED Paillier, batched"},
		"dced-jl-batched":       {Title: "2S-DCED Joye-Libert, batched"},
	}
	releasedBackends = map[string]results.Backend{
		"big": {Rank: 10, Textbook: true}, "gmp": {Rank: 20, Textbook: true}, "u128": {Rank: 40}, "adx": {Rank: 60}, "ifma": {Rank: 100},
	}
)

// scheme returns what the header says of a scheme. Its Name is empty if it is not there.
func (r selection) scheme(name string) (s results.Scheme) {
	if i := slices.IndexFunc(r.header.Schemes, func(s results.Scheme) bool { return s.Name == name }); i >= 0 {
		s = r.header.Schemes[i]
	}
	if s.Title == "" {
		s.Title, s.Plaintext = cmp.Or(releasedSchemes[name].Title, name), releasedSchemes[name].Plaintext
	}
	return s
}

// backend returns what the header says of a back end. Its Name is empty if it is not there.
func (r selection) backend(name string) (b results.Backend) {
	if i := slices.IndexFunc(r.header.Backends, func(b results.Backend) bool { return b.Name == name }); i >= 0 {
		b = r.header.Backends[i]
	}
	if b.Rank == 0 && !b.Textbook {
		b.Rank, b.Textbook = releasedBackends[name].Rank, releasedBackends[name].Textbook
	}
	return b
}

func (r selection) title(scheme string) string { return r.scheme(scheme).Title }

// look gives a scheme the same look in every plot of a report, by its place in the header.
func (r selection) look(scheme string) Look {
	if r.scheme(scheme).Plaintext {
		return Muted
	}
	encrypting := slices.DeleteFunc(slices.Clone(r.header.Schemes), func(s results.Scheme) bool { return r.scheme(s.Name).Plaintext })
	return Look(1 + slices.IndexFunc(encrypting, func(s results.Scheme) bool { return s.Name == scheme }))
}
