package catalog

import (
	"fmt"

	"example.com/dcled/field"
	"example.com/dcled/field/adx"
	"example.com/dcled/field/bigint"
	"example.com/dcled/field/bn254"
	"example.com/dcled/field/gmp"
	"example.com/dcled/field/goldilocks"
	"example.com/dcled/field/ifma"
	"example.com/dcled/field/u128"
)

// Auto names the fastest available back end at the default prime.
const Auto = "auto"

// A Backend is one row of the list of back ends.
type Backend struct {
	Name    string
	Summary string

	// New says why, if the back end is unavailable.
	New func() (field.Field, error)
}

// Backends lists every back end, available or not. Those at the default prime go
// from slowest to fastest, which is how [Auto] chooses.
func Backends() []Backend {
	return []Backend{
		{"big", "math/big, reducing after every product", always(bigint.New)},
		{"gmp", "GMP, reducing after every product, like the paper's program", gmp.New},
		{"u128", "portable Go", always(u128.New)},
		{"adx", "x86-64 assembly on MULX and ADX", adx.New},
		{"ifma", "x86-64 assembly on AVX-512 IFMA", ifma.New},
		{"bn254", "gnark-crypto, the scalar field of BN254", always(bn254.New)},
		{"goldilocks", "gnark-crypto, the field of order 2^64 - 2^32 + 1", always(goldilocks.New)},
	}
}

func always(newField func() field.Field) func() (field.Field, error) {
	return func() (field.Field, error) { return newField(), nil }
}

// Available returns the back ends that this machine and build can run.
func Available() []field.Field {
	var fields []field.Field
	for _, b := range Backends() {
		if f, err := b.New(); err == nil {
			fields = append(fields, f)
		}
	}
	return fields
}

// NewField returns the back end of the given name; "" means [Auto].
func NewField(name string) (field.Field, error) {
	if name == "" || name == Auto {
		var fastest field.Field
		for _, f := range Available() {
			if f.Modulus() == field.P128() {
				fastest = f
			}
		}
		return fastest, nil
	}
	known := []string{Auto}
	for _, b := range Backends() {
		if b.Name == name {
			f, err := b.New()
			if err != nil {
				return nil, fmt.Errorf("%s: %w", name, err)
			}
			return f, nil
		}
		known = append(known, b.Name)
	}
	return nil, unknown("back end", name, known)
}
