// Package rowsum describes the sums over rows that statistics are computed from. It serves both
// tables in memory and stored ones.
package rowsum

import (
	"math/big"

	"example.com/dcled/field"
	"example.com/dcled/internal/data/values/decimal"
	"example.com/dcled/schemes/poly"
)

// A Factor is a column's value in the current row or, with Ahead = 1, in the one after it.
type Factor struct{ Column, Ahead int }

// A Sum adds up the product of its factors over rows From to To-1.
type Sum struct {
	Factors  []Factor
	From, To int
}

// Product returns the sum of the product of some columns, over rows from to to-1.
func Product(from, to int, columns ...int) Sum {
	s := Sum{From: from, To: to}
	for _, c := range columns {
		s.Factors = append(s.Factors, Factor{Column: c})
	}
	return s
}

// Within returns the part of s from row lo to hi-1. It may be empty.
func (s Sum) Within(lo, hi int) Sum { return Sum{s.Factors, max(s.From, lo), min(s.To, hi)} }

// Empty reports whether s has no row.
func (s Sum) Empty() bool { return s.From >= s.To }

// Ahead returns how many rows beyond its own the sum reads.
func (s Sum) Ahead() (rows int) {
	for _, f := range s.Factors {
		rows = max(rows, f.Ahead)
	}
	return rows
}

// Program returns s as a polynomial with the given number of inputs. The inputs go column by
// column, and each column has height rows, starting at row lo.
func (s Sum) Program(lo, height, inputs int) (*poly.Polynomial, error) {
	rows := poly.Rows{Count: s.To - s.From}
	var variables []int
	for v, f := range s.Factors {
		variables = append(variables, v)
		rows.First = append(rows.First, f.Column*height+s.From-lo+f.Ahead)
	}
	var err error
	if rows.Each, err = poly.NewBuilder(len(variables)).Add(field.Uint64(1), variables...).Build(); err != nil {
		return nil, err
	}
	return poly.SumOverRows(inputs, rows)
}

// Exp returns the power of ten of the sum, for columns in the given fixed points.
func (s Sum) Exp(columns []decimal.Range) (exp int) {
	for _, f := range s.Factors {
		exp += columns[f.Column].Exp
	}
	return exp
}

// Bound returns an upper bound on the magnitude of any of the sums, taken over at most the given
// number of rows.
func Bound(sums []Sum, rows int, columns []decimal.Range) *big.Int {
	largest := new(big.Int)
	for _, s := range sums {
		size := big.NewInt(int64(min(s.To-s.From, rows)))
		for _, f := range s.Factors {
			size.Mul(size, columns[f.Column].Max)
		}
		if size.Cmp(largest) > 0 {
			largest = size
		}
	}
	return largest
}
