package catalog

import (
	"example.com/dcled/baseline/bgv"
	"example.com/dcled/baseline/dced"
	"example.com/dcled/baseline/labhe"
	"example.com/dcled/baseline/oneshare"
	"example.com/dcled/baseline/plain"
	"example.com/dcled/baseline/shamir"
	"example.com/dcled/field"
	"example.com/dcled/field/gmp"
	"example.com/dcled/schemes"
	"example.com/dcled/schemes/dcled"
	"example.com/dcled/schemes/dsdcled"
	"example.com/dcled/schemes/poly"
	"example.com/dcled/schemes/vdcled"
)

// A Scheme is one row of the list of schemes. Its other fixed facts are in the
// Info of what New returns.
type Scheme struct {
	Name      string
	MaxDegree int
	MaxInputs int // 0 if it has no limit of its own
	Summary   string
	New       constructor

	// TermByTerm marks an Eval that spends public-key operations on every
	// term. It is slow, and its time scales with the number of terms.
	TermByTerm bool

	// Packed marks a scheme whose programs take exactly one batch, with the
	// labels in the order of encryption.
	Packed bool
}

// A constructor gets a Config whose Degree is set and within the scheme's limit.
type constructor func(field.Field, Config) (schemes.Scheme, error)

// Schemes lists every scheme.
func Schemes() []Scheme {
	const anyDegree = poly.MaxDegree
	return []Scheme{
		{Name: "plain", MaxDegree: anyDegree, New: fixed(plain.New), Summary: "no encryption, for reference"},
		{Name: "dcled", MaxDegree: 2, New: fixed(dcled.New), Summary: "2S-DCLED, section 3"},
		{Name: "vdcled", MaxDegree: 2, New: fixed(vdcled.New), Summary: "2S-VDCLED, section 4"},
		{Name: "dced-paillier", MaxDegree: 2, New: paillier(termByTerm), TermByTerm: true, Summary: "2S-DCED on Paillier, term by term"},
		{Name: "dced-jl", MaxDegree: 2, New: joyeLibert(termByTerm), TermByTerm: true, Summary: "2S-DCED on Joye-Libert, term by term"},
		{Name: "dced-paillier-batched", MaxDegree: 3, New: paillier(batched), Summary: "2S-DCED on Paillier, one multi-exponentiation"},
		{Name: "dced-jl-batched", MaxDegree: 3, New: joyeLibert(batched), Summary: "2S-DCED on Joye-Libert, one multi-exponentiation"},
		{Name: "ds-dcled", MaxDegree: anyDegree, New: byDegree(dsdcled.New), Summary: "degree d on d servers, by differences"},
		{Name: "ds-vdcled", MaxDegree: anyDegree, New: byDegree(dsdcled.NewVerifiable), Summary: "ds-dcled with tags"},
		{Name: "ds-dcled-elim", MaxDegree: anyDegree, New: byDegree(dsdcled.NewElimination), Summary: "Theorem 5, corrected"},
		{Name: "oneshare", MaxDegree: anyDegree, New: byDegree(oneshare.New), Summary: "Shamir with the client as the last server"},
		{Name: "voneshare", MaxDegree: anyDegree, New: byDegree(oneshare.NewVerifiable), Summary: "oneshare with tags"},
		{Name: "shamir", MaxDegree: anyDegree, New: byDegree(shamir.New), Summary: "Shamir sharing on d+1 servers"},
		{Name: "labhe", MaxDegree: 2, New: labeled, Summary: "labeled homomorphic encryption on Paillier, one server"},
		{Name: "bgv", MaxDegree: 2, MaxInputs: bgv.MaxInputs, New: lattigo, Packed: true, Summary: "BGV on Lattigo, one server, messages mod 65537"},
	}
}

func fixed(newScheme func(field.Field) schemes.Scheme) constructor {
	return func(f field.Field, _ Config) (schemes.Scheme, error) { return newScheme(f), nil }
}

func byDegree(newScheme func(field.Field, int) (schemes.Scheme, error)) constructor {
	return func(f field.Field, c Config) (schemes.Scheme, error) { return newScheme(f, c.Degree) }
}

func termByTerm(f field.Field, c Config) dced.Options {
	o := batched(f, c)
	if o.TermByTerm = true; o.Bignum == "ifma" { // term by term is the paper's way
		o.Bignum = generalBignum()
	}
	return o
}

// batched gives the big numbers what the back end has: math/big with big, IFMA
// with ifma, and otherwise GMP if it is built in.
func batched(f field.Field, c Config) dced.Options {
	o := dced.Options{Bits: c.Bits, Degree: c.Degree, Threads: c.Threads, Bignum: generalBignum()}
	if f.Name() == "big" || f.Name() == "ifma" {
		o.Bignum = f.Name()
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

func generalBignum() string {
	if gmp.Version() != "" {
		return "gmp"
	}
	return "big"
}
