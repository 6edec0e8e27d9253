package poly_test

import (
	"errors"
	"fmt"
	"math"
	"testing"

	"example.com/dcled/field"
	"example.com/dcled/schemes/poly"
)

func ExampleBuilder() {
	// 3 x0 x1 + x1^2 + 5
	f, err := poly.NewBuilder(2).Add(field.Uint64(3), 0, 1).Add(field.Uint64(1), 1, 1).Add(field.Uint64(5)).Build()
	if err != nil {
		panic(err)
	}
	fmt.Println(f.Eval(field.P128(), []field.Elem{field.Uint64(2), field.Uint64(10)}))
	// Output: 165 <nil>
}

func ExampleDense() {
	f, err := poly.Dense(2, 2, index)
	if err != nil {
		panic(err)
	}
	for t := range f.Terms() {
		fmt.Println(t.Coefficient, t.Inputs)
	}
	// Output:
	// 0 []
	// 1 [0]
	// 2 [1]
	// 3 [0 0]
	// 4 [0 1]
	// 5 [1 1]
}

func index(k int) field.Elem { return field.Uint64(uint64(k)) }

func TestDenseLen(t *testing.T) {
	for _, c := range []struct {
		n, degree, terms int
		err              error
	}{
		{1000, 2, 1000*1001/2 + 1000 + 1, nil}, // Table 1 counts each pair once; equation (1) counts it twice
		{10000, 2, 50015001, nil},
		{11583, 2, 67100320, nil},
		{50, 5, 3478761, nil},
		{11584, 2, 0, poly.ErrSize},
		{50000, 2, 0, poly.ErrSize}, // these two overflow a 32-bit int
		{65535, 2, 0, poly.ErrSize},
		{poly.MaxInputs, poly.MaxDegree, 0, poly.ErrSize},
		{math.MaxInt, 2, 0, poly.ErrSize},
		{0, 2, 0, poly.ErrSize},
		{-1, 2, 0, poly.ErrSize},
		{2, poly.MaxDegree + 1, 0, poly.ErrDegree},
		{2, -1, 0, poly.ErrDegree},
	} {
		if terms, err := poly.DenseLen(c.n, c.degree); terms != c.terms || !errors.Is(err, c.err) {
			t.Errorf("DenseLen(%d, %d) = %d, %v", c.n, c.degree, terms, err)
		}
	}
}

func TestBuilderRefuses(t *testing.T) {
	one := field.Uint64(1)
	for name, b := range map[string]*poly.Builder{
		"no inputs":         poly.NewBuilder(0),
		"the zero Builder":  new(poly.Builder).Add(one),
		"position too high": poly.NewBuilder(2).Add(one, 2).Add(one, 0),
		"negative position": poly.NewBuilder(2).Add(one, -1),
		"degree too high":   poly.NewBuilder(2).Add(one, make([]int, poly.MaxDegree+1)...),
	} {
		if _, err := b.Build(); err == nil {
			t.Errorf("%s: no error", name)
		}
	}
}

func TestBuildIsASnapshot(t *testing.T) {
	b := poly.NewBuilder(1).Add(field.Uint64(2), 0)
	f, _ := b.Build()
	b.Add(field.Uint64(1), 0, 0)
	if got, _ := f.Eval(field.P128(), []field.Elem{{5}}); got != field.Uint64(10) || f.Degree() != 1 {
		t.Errorf("got %v at degree %d", got, f.Degree())
	}
}
