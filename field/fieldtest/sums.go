package fieldtest

import (
	"bytes"
	"fmt"
	"math/big"
	"slices"

	"example.com/dcled/field"
)

// largest lists, once each, the elements that some of the forms keep as the largest value. With ones, it
// adds those that they keep as all ones below the modulus's highest limb.
func (s *suite) largest(forms []*form, ones bool) (values []field.Elem) {
	for _, f := range forms {
		inner := []*big.Int{big.NewInt(-1)}
		if lower := uint((s.m.Bits() - 1) / f.limbBits * f.limbBits); ones && lower > 0 {
			x := new(big.Int).Rsh(s.p, lower)
			inner = append(inner, x.Sub(x.Lsh(x, lower), big.NewInt(1)))
		}
		for _, x := range inner {
			if e := f.outer(s.m, x); !slices.Contains(values, e) {
				values = append(values, e)
			}
		}
	}
	return values
}

// shortSums adds up the largest products at every short length. A kernel often has a path of its own for
// a few terms, or for those that an unrolled loop leaves over, and may add one too many before it reduces.
func (s *suite) shortSums() {
	longest := s.effort(18, 70)
	for _, value := range s.largest(s.forms, true) {
		for n := 1; n <= longest; n++ {
			s.constantRows(value, n, 0)
		}
		triangle := make([]int, longest) // here the same lengths are the ends of wider rows
		for i := range triangle {
			triangle[i] = i
		}
		s.constantRows(value, longest, triangle...)
	}
}

// overflow adds up as many of the largest products as a back end can be asked to.
func (s *suite) overflow() {
	for _, value := range s.largest(s.forms[:s.effort(1, 4)], false) {
		s.constantRows(value, s.effort(5000, field.MaxColumns), 0)
	}
	if s.brief {
		return
	}
	// p-1 has the largest words, but other values have larger halves of products.
	for _, s.form = range s.forms {
		a, b := s.draw(), s.draw()
		s.product(field.Shape{Columns: 9001, Starts: []int{0, 1}}, 1, func() field.Elem { return a }, func() field.Elem { return b })
	}
}

// constantRows takes a vector and a matrix that are all one value through every kernel that adds up products.
func (s *suite) constantRows(value field.Elem, columns int, starts ...int) {
	square := s.want(mul, value, value)
	x := s.NewVector(columns)
	for i := range columns {
		x.Set(i, value)
	}
	y := tracked{s.NewVector(len(starts)), nil}
	var rows [][]byte
	for _, start := range starts {
		want := s.want(mul, square, s.m.Reduce(big.NewInt(int64(columns-start))))
		end := x.Slice(start, columns)
		var got field.Elem
		end.AddDot(&got, end)
		if got != want {
			failf("AddDot of %d times %v = %v, want %v", columns-start, value, got, want)
		}
		y.want = append(y.want, want)
		rows = append(rows, bytes.Repeat(s.m.Append(nil, value), columns-start))
	}

	shape := field.Shape{Columns: columns, Starts: starts}
	ys, xs := []field.Vector{y.Vector}, []field.Vector{x}
	expect := func(kernel string, err error) {
		if err != nil {
			failf("%s: %v", kernel, err)
		}
		y.expect(fmt.Sprintf("%s on rows of up to %d times %v", kernel, columns, value))
		y.Sub(y.Vector, y.Vector)
	}
	s.NewMatrix(shape, func(_ int, dst []field.Elem) {
		for j := range dst {
			dst[j] = value
		}
	}).Mul(ys, xs)
	expect("Matrix.Mul", nil)
	if _, own := s.Field.(field.Decoder); !own { // then the other two come to the same
		return
	}
	expect("MulEncoded", field.MulEncoded(s.Field, shape, rows, ys, xs))
	decoded, err := field.DecodeMatrix(s.Field, shape, rows)
	if err == nil {
		decoded.Mul(ys, xs)
	}
	expect("Matrix.Mul after DecodeMatrix", err)
}
