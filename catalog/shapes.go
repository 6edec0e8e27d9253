package catalog

import (
	"fmt"

	"example.com/dcled/field"
	"example.com/dcled/schemes/poly"
)

// A Shape is the entry of one workload: the programs that a request asks, all on the same inputs.
type Shape struct {
	Name    string // with the same rules as [Scheme.Name]
	Summary string
	// New returns one or more programs on n inputs, of at most the given degree. For any k, random(k) is a
	// uniform coefficient that depends on the seed. The terms must not depend on those values. If the shape
	// lacks that n or degree, the error says why and wraps [poly.ErrSize] or [poly.ErrDegree].
	New func(n, degree int, random func(k int) field.Elem) ([]*poly.Polynomial, error)
}

// Dense is the shape that the paper measures, and the default.
const Dense = "dense"

// Shape returns the entry of the named shape.
func (c Catalog) Shape(name string) (*Shape, error) {
	var known []string
	for i, s := range c.Shapes {
		if s.Name == name {
			return &c.Shapes[i], nil
		}
		known = append(known, s.Name)
	}
	return nil, unknown("shape", name, known)
}

// The sums below have a random factor, so that the programs which the harness takes in turn differ in their results.
func builtinShapes() []Shape {
	return []Shape{
		{Dense, "every term up to the degree, as in the paper", dense},
		{"squares", "the sum of the inputs' squares or higher powers, as a variance needs", squares},
		{"covariance", "the inputs as 20 columns, and their 210 sums of products", covariance},
	}
}

func dense(n, degree int, random func(int) field.Elem) ([]*poly.Polynomial, error) {
	f, err := poly.Dense(n, degree, random)
	return []*poly.Polynomial{f}, err
}

func squares(n, degree int, random func(int) field.Elem) ([]*poly.Polynomial, error) {
	power, err := poly.NewBuilder(1).Add(random(0), make([]int, degree)...).Build()
	if err != nil {
		return nil, err
	}
	f, err := poly.SumOverRows(n, poly.Rows{Each: power, First: []int{0}, Count: n})
	return []*poly.Polynomial{f}, err
}

func covariance(n, degree int, random func(int) field.Elem) (programs []*poly.Polynomial, err error) {
	const columns = 20
	if degree != 2 {
		return nil, fmt.Errorf("%w: it has only degree 2", poly.ErrDegree)
	}
	if n%columns != 0 {
		return nil, fmt.Errorf("%w: %d inputs do not make %d equal columns", poly.ErrSize, n, columns)
	}
	product, err := poly.NewBuilder(2).Add(random(0), 0, 1).Build()
	if err != nil {
		return nil, err
	}
	rows := n / columns
	for i := range columns {
		for j := i; j < columns; j++ {
			f, err := poly.SumOverRows(n, poly.Rows{Each: product, First: []int{i * rows, j * rows}, Count: rows})
			if err != nil {
				return nil, err
			}
			programs = append(programs, f)
		}
	}
	return programs, nil
}
