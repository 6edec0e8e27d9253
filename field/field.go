// Package field is the interface between the schemes and the arithmetic that
// they run on. Each subpackage is one back end; [example.com/dcled/field/fieldtest]
// is the suite that all of them pass.
//
// The interface works on whole vectors and matrices, so that dynamic dispatch and cgo are paid
// for once per call, not per element. Each back end picks its own memory layout and prime.
//
// Back ends do not check their input. Every [Elem] passed to a back end must be less than its
// modulus, and operands must come from that back end and have matching lengths. As with slices,
// breaking these rules may panic. The schemes check what users give them before it gets here.
package field

import (
	"errors"
	"iter"
)

// ErrUnavailable is wrapped by the error of a back end that this processor or
// build cannot run.
var ErrUnavailable = errors.New("back end unavailable")

// A Field is arithmetic modulo a prime. It is safe for concurrent use.
type Field interface {
	// Name is the back end's name in commands and result files.
	Name() string
	Modulus() Modulus

	Add(a, b Elem) Elem
	Sub(a, b Elem) Elem
	Mul(a, b Elem) Elem

	// NewVector returns n zeros.
	NewVector(n int) Vector

	// NewMatrix lays out a matrix. It calls fill once for each row, in order,
	// to set dst to that row's entries from column shape.Starts[row] on.
	NewMatrix(shape Shape, fill func(row int, dst []Elem)) Matrix
}

// A Vector is a fixed number of field elements. Gather, Add, Sub, Mul and Scale
// store into the receiver, which may be an operand too, except in Gather.
// Several goroutines may use a vector at once while none stores into it, as the
// requests for one program do with AddDot.
type Vector interface {
	Len() int
	At(i int) Elem
	Set(i int, e Elem)

	// SetBlocks sets element at+i to blocks[i], read big-endian and reduced.
	// It is how pseudorandom bytes enter the field.
	SetBlocks(at int, blocks [][16]byte)

	// Slice returns elements lo to hi-1, sharing their memory.
	Slice(lo, hi int) Vector

	// Gather sets element i to element index[i] of x.
	Gather(x Vector, index []int32)

	Add(x, y Vector)
	Sub(x, y Vector)
	Mul(x, y Vector)
	Scale(x Vector, c Elem)

	// AddDot adds the dot product with y to sum.
	AddDot(sum *Elem, y Vector)
}

// A Matrix holds a program's coefficients. It is safe for concurrent use.
type Matrix interface {
	// Mul sets each ys[k] to the matrix times xs[k]. Taking the vectors
	// together lets a back end fetch the coefficients from memory once.
	Mul(ys, xs []Vector)
}

// MaxColumns bounds the width of a [Matrix], and with it the number of products
// that a back end may have to add up before it reduces.
const MaxColumns = 1 << 20

// A Shape says which entries of a matrix are stored: row i is zero to the left of column
// Starts[i]. Starts never decreases and stays below Columns, so the stored entries form a
// staircase. A quadratic form is the triangle Starts[i] = i; forms of higher degree have longer
// and uneven steps.
type Shape struct {
	Columns int
	Starts  []int
}

// Entries returns the number of stored entries.
func (s Shape) Entries() int {
	total := 0
	for _, start := range s.Starts {
		total += s.Columns - start
	}
	return total
}

// Rows yields each row as fill sets it, in one reused buffer. It is for
// implementations of [Field.NewMatrix].
func (s Shape) Rows(fill func(row int, dst []Elem)) iter.Seq[[]Elem] {
	return func(yield func([]Elem) bool) {
		buf := make([]Elem, s.Columns)
		for i, start := range s.Starts {
			if fill(i, buf[start:]); !yield(buf[start:]) {
				return
			}
		}
	}
}

// Inv returns 1/a, or 0 for a = 0. It computes a^(p-2), so its sequence of
// operations depends on the modulus alone.
func Inv(f Field, a Elem) Elem {
	exponent := f.Sub(Elem{}, Uint64(2)).Big()
	r := Uint64(1)
	for i := exponent.BitLen() - 1; i >= 0; i-- {
		r = f.Mul(r, r)
		if exponent.Bit(i) == 1 {
			r = f.Mul(r, a)
		}
	}
	return r
}
