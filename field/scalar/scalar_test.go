package scalar_test

import (
	"math/big"
	"strings"
	"testing"

	"example.com/dcled/field"
	"example.com/dcled/field/scalar"
	"example.com/dcled/internal/shorttest"
)

type arithmetic = scalar.Arithmetic[*big.Int]

// onPointers has numbers whose zero value is not 0, and that must come reduced.
func onPointers(t *testing.T, m field.Modulus) arithmetic {
	p := m.Big()
	modular := func(op func(z, x, y *big.Int) *big.Int) func(x, y *big.Int) *big.Int {
		return func(x, y *big.Int) *big.Int {
			z := op(new(big.Int), x, y)
			return z.Mod(z, p)
		}
	}
	return arithmetic{
		Modulus: m,
		FromElem: func(e field.Elem) *big.Int {
			if !m.Contains(e) {
				t.Errorf("FromElem got %v", e)
			}
			return e.Big()
		},
		ToElem: m.Reduce,
		Add:    modular((*big.Int).Add), Sub: modular((*big.Int).Sub), Mul: modular((*big.Int).Mul),
	}
}

func TestConformance(t *testing.T) {
	for _, m := range []field.Modulus{{65537}, {13, 1}} { // the second is 2^64 + 13
		t.Run(m.String(), func(t *testing.T) {
			t.Parallel()
			f, err := scalar.New("pointers", onPointers(t, m))
			if err != nil {
				t.Fatal(err)
			}
			shorttest.Field(t, f)
		})
	}
}

func TestRefusals(t *testing.T) {
	other := onPointers(t, field.Modulus{65539})
	for want, modify := range map[string]func(*arithmetic){
		"modulus 0 is not a prime":     func(a *arithmetic) { a.Modulus = field.Modulus{} },
		"modulus 251 is not a prime":   func(a *arithmetic) { a.Modulus = field.Modulus{251} },
		"modulus 65541 is not a prime": func(a *arithmetic) { a.Modulus = field.Modulus{65541} },
		"needs all of":                 func(a *arithmetic) { a.Sub = nil },
		"does not undo":                func(a *arithmetic) { a.ToElem = func(*big.Int) field.Elem { return field.Elem{} } },
		"Add is not":                   func(a *arithmetic) { a.Add = other.Add },
		"Sub is not":                   func(a *arithmetic) { a.Sub = other.Sub },
		"Mul is not":                   func(a *arithmetic) { a.Mul = other.Mul },
	} {
		a := onPointers(t, field.Modulus{65537})
		modify(&a)
		if f, err := scalar.New("mine", a); f != nil || err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
	if _, err := scalar.New("", other); err == nil {
		t.Error("a back end without a name was taken")
	}
}
