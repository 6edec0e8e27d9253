// Package scalar makes a back end of a library that can only add, subtract and
// multiply single numbers modulo a prime. Vectors and matrices are plain loops
// over those, with a reduction after every product.
//
// That is fair only to a library that can do no better. If yours has a dot product, or is written in C,
// use [example.com/dcled/field/kernel].
package scalar

import (
	"fmt"

	"example.com/dcled/field"
	"example.com/dcled/field/kernel"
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
	if a.FromElem == nil || a.ToElem == nil || a.Add == nil || a.Sub == nil || a.Mul == nil {
		return nil, fmt.Errorf("%s: it needs all of FromElem, ToElem, Add, Sub and Mul", name)
	}
	return kernel.New(name, kernel.Kernel[E]{
		Modulus: a.Modulus, FromElem: a.FromElem, ToElem: a.ToElem,
		Dot: a.dot, Add: each(a.Add), Sub: each(a.Sub), Mul: each(a.Mul),
	})
}

func (a *Arithmetic[E]) dot(x, y []E) E {
	sum := a.Mul(x[0], y[0])
	for i := 1; i < len(x); i++ {
		sum = a.Add(sum, a.Mul(x[i], y[i]))
	}
	return sum
}

func each[E any](op func(x, y E) E) func(z, x, y []E) {
	return func(z, x, y []E) {
		for i := range z {
			z[i] = op(x[i], y[i])
		}
	}
}
