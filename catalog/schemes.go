package catalog

import (
	"cmp"
	"slices"

	"example.com/dcled/baseline/bgv"
	"example.com/dcled/baseline/dced"
	"example.com/dcled/baseline/fetch"
	"example.com/dcled/baseline/gradient"
	"example.com/dcled/baseline/labhe"
	"example.com/dcled/baseline/oneshare"
	"example.com/dcled/baseline/plain"
	"example.com/dcled/baseline/shamir"
	"example.com/dcled/field"
	"example.com/dcled/field/gmp"
	"example.com/dcled/internal/schemes/printed"
	"example.com/dcled/schemes"
	"example.com/dcled/schemes/dcled"
	"example.com/dcled/schemes/dsdcled"
	"example.com/dcled/schemes/poly"
	"example.com/dcled/schemes/vdcled"
)

// DefaultScheme returns the name of the built-in scheme that commands use unless they are told
// another: the paper's own, for programs of the given degree.
func DefaultScheme(degree int, verifiable bool) string {
	name := "dcled"
	if verifiable {
		name = "vdcled"
	}
	if degree > 2 {
		return "ds-" + name
	}
	return name
}

type constructor = func(field.Field, Config) (schemes.Scheme, error)

func builtinSchemes() []Scheme {
	const anyDegree = poly.MaxDegree
	return []Scheme{
		{Name: "plain", Title: "plaintext", Summary: "no encryption, for reference", New: fixed(plain.New), MaxDegree: anyDegree, Plaintext: true},
		{Name: "dcled", Title: "2S-DCLED", Summary: "the paper's scheme (section 3): masked inputs on two servers", New: fixed(dcled.New)},
		{Name: "vdcled", Title: "2S-VDCLED", Summary: "dcled with tags that catch a wrong answer (section 4)", New: fixed(vdcled.New)},
		{
			Name: "dcled-printed", Title: "2S-DCLED as printed", Summary: "dcled, one term at a time as the paper prints it",
			New: fixed(printed.DCLED), ListsTerms: true,
		},
		{
			Name: "vdcled-printed", Title: "2S-VDCLED as printed", Summary: "vdcled, one term at a time as the paper prints it",
			New: fixed(printed.VDCLED), ListsTerms: true,
		},
		{
			Name: "dced-paillier", Title: "2S-DCED Paillier", Summary: "the paper's baseline 2S-DCED on classic Paillier, term by term",
			New: paillier(termByTerm), PublicKey: true, TermByTerm: true,
		},
		{
			Name: "dced-jl", Title: "2S-DCED Joye-Libert", Summary: "the paper's baseline 2S-DCED on Joye-Libert, term by term",
			New: joyeLibert(termByTerm), PublicKey: true, TermByTerm: true,
		},
		{
			Name: "dced-paillier-batched", Title: "2S-DCED Paillier, batched", Summary: "dced-paillier, tuned: one exponentiation per input",
			New: paillier(batched), MaxDegree: 3, PublicKey: true,
		},
		{
			Name: "dced-jl-batched", Title: "2S-DCED Joye-Libert, batched", Summary: "dced-jl, tuned: one exponentiation per input",
			New: joyeLibert(batched), MaxDegree: 3, PublicKey: true,
		},
		{Name: "ds-dcled", Summary: "dcled for degree d on d servers, by finite differences", New: byDegree(dsdcled.New), MaxDegree: anyDegree},
		{Name: "ds-vdcled", Summary: "ds-dcled with tags that catch a wrong answer", New: byDegree(dsdcled.NewVerifiable), MaxDegree: anyDegree},
		{Name: "ds-dcled-elim", Summary: "degree d on d servers as in the paper's Theorem 5, corrected", New: byDegree(dsdcled.NewElimination), MaxDegree: anyDegree},
		{Name: "oneshare", Summary: "Shamir's sharing, with the client as the last server", New: byDegree(oneshare.New), MaxDegree: anyDegree},
		{Name: "voneshare", Summary: "oneshare with tags that catch a wrong answer", New: byDegree(oneshare.NewVerifiable), MaxDegree: anyDegree},
		{
			Name: "shamir", Summary: "Shamir's sharing, on one server more than the degree",
			New: byCollusion(shamir.NewAgainst), MaxDegree: anyDegree, Settings: []Setting{collusion},
		},
		{
			Name: "vshamir", Summary: "shamir with a further server that catches a wrong answer",
			New: byCollusion(shamir.NewVerifiable), MaxDegree: anyDegree, Settings: []Setting{collusion},
		},
		{
			Name: "gradient", Summary: "two servers up to degree 3, which answer with the program's gradient",
			New: byCollusion(gradient.New), MaxDegree: gradient.MaxDegree, Settings: []Setting{collusion}, Gradients: true,
		},
		{Name: "fetch", Summary: "no delegation: the client downloads its data and evaluates the program itself", New: fixed(fetch.New), MaxDegree: anyDegree, AtClient: true},
		{Name: "labhe", Summary: "labeled homomorphic encryption on Paillier", New: labeled, PublicKey: true},
		{
			Name: "bgv", Summary: "lattice encryption (BGV) on one server, messages mod 65537",
			New: lattigo, MaxInputs: bgv.MaxInputs, OneBatch: true,
			// Shares include the rotation keys. A program includes its diagonals, and room for
			// the answers that wait to be sent.
			Memory: &Memory{Shares: 32 << 20, Program: 32 << 20, Scratch: 16 << 20},
		},
	}
}

func fixed(newScheme func(field.Field) schemes.Scheme) constructor {
	return func(f field.Field, _ Config) (schemes.Scheme, error) { return newScheme(f), nil }
}

func byDegree(newScheme func(field.Field, int) (schemes.Scheme, error)) constructor {
	return func(f field.Field, c Config) (schemes.Scheme, error) { return newScheme(f, c.Degree) }
}

var collusion = Setting{Name: "collusion", Summary: "how many servers may pool their shares and learn nothing; more of them need more servers", Default: "1"}

func byCollusion(newScheme func(f field.Field, degree, collusion int) (schemes.Scheme, error)) constructor {
	return func(f field.Field, c Config) (schemes.Scheme, error) {
		// A caller that is no Catalog may leave the setting out.
		c.Settings = c.Settings.With(collusion.Name, cmp.Or(c.Settings.Text(collusion.Name), collusion.Default))
		return newScheme(f, c.Degree, c.Settings.Number(collusion.Name))
	}
}

// termByTerm returns the options of the baseline as the paper prints it. Big numbers run on GMP
// if it is built in, unless the back end is math/big.
func termByTerm(f field.Field, c Config) dced.Options {
	o := dced.Options{Bits: c.Bits, Degree: c.Degree, Threads: c.Threads, TermByTerm: true, Bignum: "gmp"}
	if f.Name() == "big" || gmp.Version() == "" {
		o.Bignum = "big"
	}
	return o
}

// batched returns the options of the tuned baseline. With the ifma back end, its big numbers run
// on IFMA too. So they do with those that auto chooses for other primes, lest a prime slow the baseline down.
func batched(f field.Field, c Config) dced.Options {
	o := termByTerm(f, c)
	o.TermByTerm = false
	if f.Name() == "ifma" || c.Prime != (field.Modulus{}) && slices.Contains([]string{"u64", "u256", "bn254"}, f.Name()) {
		o.Bignum = "" // the fastest that takes keys of this size
	}
	return o
}

func paillier(options func(field.Field, Config) dced.Options) constructor {
	return func(f field.Field, c Config) (schemes.Scheme, error) { return dced.NewPaillier(f, options(f, c)) }
}

func joyeLibert(options func(field.Field, Config) dced.Options) constructor {
	return func(f field.Field, c Config) (schemes.Scheme, error) { return dced.NewJoyeLibert(options(f, c)) }
}

func labeled(f field.Field, c Config) (schemes.Scheme, error) {
	o := batched(f, c)
	return labhe.New(f, labhe.Options{Bits: o.Bits, Threads: o.Threads, Bignum: o.Bignum})
}

func lattigo(field.Field, Config) (schemes.Scheme, error) { return bgv.New(), nil }
