// Package scalar makes a back end of a library that can only add, subtract and
// multiply single numbers modulo a prime. Vectors and matrices are plain loops
// over those, with a reduction after every product.
package scalar

import (
	"errors"
	"fmt"
	"math/big"

	"example.com/dcled/field"
)

// Arithmetic is a prime field on a library's numbers, of type E.
//
// The functions get only numbers that are less than the modulus, and must return
// such numbers. They are called from several goroutines at once. If E is or holds
// a pointer, they must not change what an argument points to.
type Arithmetic[E any] struct {
	Modulus field.Modulus // a prime of 16 to 256 bits

	FromElem func(field.Elem) E
	ToElem   func(E) field.Elem

	Add, Sub, Mul func(x, y E) E
}

// New returns the back end with the given name. It tries each function once, to
// catch a wrong modulus. For a thorough test, run [example.com/dcled/field/fieldtest].
func New[E any](name string, a Arithmetic[E]) (field.Field, error) {
	p := a.Modulus.Big()
	switch {
	case name == "":
		return nil, errors.New("a back end needs a name")
	case p.BitLen() < 16 || !p.ProbablyPrime(0):
		return nil, fmt.Errorf("%s: the modulus %v is not a prime of 16 to 256 bits", name, p)
	case a.FromElem == nil || a.ToElem == nil || a.Add == nil || a.Sub == nil || a.Mul == nil:
		return nil, fmt.Errorf("%s: it needs all of FromElem, ToElem, Add, Sub and Mul", name)
	}
	number := func(x int64) field.Elem { return a.Modulus.Reduce(big.NewInt(x)) }
	word := a.Modulus.Reduce(new(big.Int).Lsh(big.NewInt(1), 64))
	f := &backend[E]{name: name, a: a, zero: a.FromElem(field.Elem{}), word: a.FromElem(word)}
	switch x, y := number(-3), number(-2); {
	case a.ToElem(a.FromElem(x)) != x:
		return nil, fmt.Errorf("%s: ToElem does not undo FromElem", name)
	case f.Add(x, y) != number(-5):
		return nil, fmt.Errorf("%s: Add is not addition modulo %v", name, p)
	case f.Sub(x, y) != number(-1):
		return nil, fmt.Errorf("%s: Sub is not subtraction modulo %v", name, p)
	case f.Mul(x, y) != number(6):
		return nil, fmt.Errorf("%s: Mul is not multiplication modulo %v", name, p)
	}
	return f, nil
}

type backend[E any] struct {
	name       string
	a          Arithmetic[E]
	zero, word E // 0, which need not be E's zero value, and 2^64
}

func (f *backend[E]) Name() string           { return f.name }
func (f *backend[E]) Modulus() field.Modulus { return f.a.Modulus }

func (f *backend[E]) Add(x, y field.Elem) field.Elem { return f.apply(f.a.Add, x, y) }
func (f *backend[E]) Sub(x, y field.Elem) field.Elem { return f.apply(f.a.Sub, x, y) }
func (f *backend[E]) Mul(x, y field.Elem) field.Elem { return f.apply(f.a.Mul, x, y) }

func (f *backend[E]) apply(op func(x, y E) E, x, y field.Elem) field.Elem {
	return f.a.ToElem(op(f.a.FromElem(x), f.a.FromElem(y)))
}

// addDot returns sum plus the dot product of x and y.
func (f *backend[E]) addDot(sum E, x, y []E) E {
	for i := range x {
		sum = f.a.Add(sum, f.a.Mul(x[i], y[i]))
	}
	return sum
}
