// Package kernel makes a back end of a dot product. That is where a server spends nearly all its
// time, so it is all that a library needs to show its speed. It gets whole rows of a matrix, and so
// may delay its reductions. For a C library there is one call through cgo a row, and not one a product.
//
// The back end keeps its vectors and matrices as slices of the library's own numbers.
package kernel

import (
	"errors"
	"fmt"
	"math/big"

	"example.com/dcled/field"
	"example.com/dcled/field/internal/p256"
)

// A Kernel is a prime field on a library's numbers, of type E. Those are copied freely and never
// freed, so an E should be plain data, such as a C struct of limbs.
//
// The functions get only numbers that are less than the modulus, and must return such numbers. Their
// slices are never empty, and have equal lengths. They are called from several goroutines at once.
type Kernel[E any] struct {
	Modulus field.Modulus // a prime of 16 to 256 bits

	FromElem func(field.Elem) E
	ToElem   func(E) field.Elem

	// Dot returns the sum of x[i] * y[i], for up to [field.MaxColumns] terms.
	Dot func(x, y []E) E

	// These are optional. Each sets z[i] from x[i] and y[i], and z may be x or y. One that is nil converts
	// its operands and runs on dcled's portable code. Enc, and programs that list their terms, then time that.
	Add, Sub, Mul func(z, x, y []E)
}

// New returns the back end with the given name. It tries each function once, to catch a wrong
// modulus. For a thorough test, run [example.com/dcled/field/fieldtest].
func New[E any](name string, k Kernel[E]) (field.Field, error) {
	if name == "" {
		return nil, errors.New("a back end needs a name")
	}
	if _, err := field.NewPrime(k.Modulus.Big()); err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	if k.FromElem == nil || k.ToElem == nil || k.Dot == nil {
		return nil, fmt.Errorf("%s: it needs all of FromElem, ToElem and Dot", name)
	}
	f := &backend[E]{Prime: p256.New(k.Modulus), name: name, kernel: k, zero: k.FromElem(field.Elem{})}
	f.fillIn(&f.kernel.Add, f.Add)
	f.fillIn(&f.kernel.Sub, f.Sub)
	f.fillIn(&f.kernel.Mul, f.Mul)
	if err := f.kernel.try(); err != nil {
		return nil, fmt.Errorf("%s: %w modulo %v", name, err, k.Modulus)
	}
	return f, nil
}

// fillIn makes a function that the kernel lacks from our own arithmetic.
func (f *backend[E]) fillIn(loop *func(z, x, y []E), op func(a, b field.Elem) field.Elem) {
	if *loop != nil {
		return
	}
	from, to := f.kernel.FromElem, f.kernel.ToElem
	*loop = func(z, x, y []E) {
		for i := range z {
			z[i] = from(op(to(x[i]), to(y[i])))
		}
	}
}

func (k *Kernel[E]) try() error {
	number := func(x int64) field.Elem { return k.Modulus.Reduce(big.NewInt(x)) }
	x, y := []E{k.FromElem(number(-3))}, []E{k.FromElem(number(-2))}
	gives := func(loop func(z, x, y []E), want int64) bool {
		z := []E{k.FromElem(number(0))}
		loop(z, x, y)
		return k.ToElem(z[0]) == number(want)
	}
	switch {
	case k.ToElem(x[0]) != number(-3):
		return errors.New("ToElem does not undo FromElem")
	case !gives(k.Add, -5):
		return errors.New("its Add is not addition")
	case !gives(k.Sub, -1):
		return errors.New("its Sub is not subtraction")
	case !gives(k.Mul, 6):
		return errors.New("its Mul is not multiplication")
	case k.ToElem(k.Dot(x, y)) != number(6):
		return errors.New("its Dot is not a dot product")
	}
	return nil
}

// A backend does its few operations on single numbers in portable code, which spares it the conversions.
type backend[E any] struct {
	*p256.Prime
	name   string
	kernel Kernel[E]
	zero   E // which need not be E's zero value
}

func (f *backend[E]) Name() string           { return f.name }
func (f *backend[E]) Modulus() field.Modulus { return f.kernel.Modulus }
