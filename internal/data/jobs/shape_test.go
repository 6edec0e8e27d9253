package jobs

import (
	"fmt"
	"strings"
	"testing"

	"example.com/dcled/internal/data/values/decimal"
)

func TestRegressionShapes(t *testing.T) {
	for _, c := range []struct {
		rows  string
		shape Shape
		want  string
	}{
		// The slope is 5/5, which leaves 9 of the sum of squares 14, on 2 degrees of freedom.
		{"1,1 2,2 0,3", Shape{NoIntercept: true}, "[{column 1 1 0.948683298050513799600}] 2.12132034355964257320 0.357142857142857142857"},
		{"2,7", Shape{NoIntercept: true}, "[{column 1 3.5 }]  1"},
		{"0,1 1,0.5 -2,17 3,14.5", Shape{Powers: 2}, "[{intercept 1 0} {column 1 -3 0} {column 1^2 2.5 0}] 0 1"},
		{"1,3 2,10 3,21", Shape{NoIntercept: true, Powers: 2}, "[{column 1 1 0} {column 1^2 2 0}] 0 1"},
		{"0,1 0,2", Shape{NoIntercept: true}, `"column 1" is always 0`},
		{"0,1 1,2 1,3 0,4", Shape{Powers: 2}, `"column 1^2" is a linear function of "column 1", so no fit is unique; lower --powers`},
		{"0,1 1,2", Shape{Powers: 2}, "3 coefficients need"},
		{"0,1,2", Shape{Powers: 26}, "52 regressors"},
	} {
		inMemory := InMemory(tableOf(c.rows), on(""))
		atServers := inMemory // like a stored table
		atServers.raise = nil
		for _, source := range []Source{inMemory, atServers} {
			r, err := source.Regress(t.Context(), c.shape)
			got := fmt.Sprint(err)
			if err == nil {
				got = fmt.Sprintf("%v %s %s", r.Coefficients, r.ResidualStddev, r.RSquared)
			}
			if !strings.Contains(got, c.want) {
				t.Errorf("%s, %+v: got %s, want %s", c.rows, c.shape, got, c.want)
			}
		}
	}
}

// The tenth power of ten digits fits no field, and rounding it would ruin the fit.
func TestHighPowersAreExact(t *testing.T) {
	var rows []string
	for i := range 12 {
		text := fmt.Sprintf("-%d.%09d", 3+i/2, 123456789*(i%8+1))
		x, y := rat(t, text), whole(0)
		for k := 10; k >= 0; k-- {
			y = add(mul(y, x), whole(k%2))
		}
		rows = append(rows, text+","+decimal.Format(y))
	}
	r := must(InMemory(tableOf(strings.Join(rows, " ")), on("")).Regress(t.Context(), Shape{Powers: 10}))
	for k, c := range r.Coefficients {
		if c.Estimate != Number(fmt.Sprint(k%2)) {
			t.Errorf("%s: got %s", c.Name, c.Estimate)
		}
	}
}
