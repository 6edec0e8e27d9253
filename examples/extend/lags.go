package main

import (
	"example.com/dcled/field"
	"example.com/dcled/schemes/poly"
)

// lags asks for the autocorrelation of a series: for each lag from 1 to 8, the sum of x[i] * x[i+lag].
func lags(n, _ int, _ func(int) field.Elem) (programs []*poly.Polynomial, err error) {
	product, err := poly.NewBuilder(2).Add(field.Uint64(1), 0, 1).Build()
	for lag := 1; lag <= 8 && err == nil; lag++ {
		var f *poly.Polynomial
		f, err = poly.SumOverRows(n, poly.Rows{Each: product, First: []int{0, lag}, Count: n - lag})
		programs = append(programs, f)
	}
	return programs, err
}
