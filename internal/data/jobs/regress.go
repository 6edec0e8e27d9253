package jobs

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"strings"
)

// MaxRegressors bounds the columns that [Source.Regress] fits to, with their powers.
const MaxRegressors = 50

// ErrCollinear is wrapped by the error for regressors without a unique fit.
var ErrCollinear = errors.New("the regressors are collinear")

// A Regression is a least-squares fit.
type Regression struct {
	Counts
	Coefficients   []Coefficient `json:"coefficients"` // the intercept's first, if there is one
	ResidualStddev Number        `json:"residual_stddev"`
	RSquared       Number        `json:"r_squared"`
	Cost           Cost          `json:"cost"`
}

// A Coefficient is one parameter of a [Regression].
type Coefficient struct {
	Name     string `json:"name"`
	Estimate Number `json:"estimate"`
	Stderr   Number `json:"stderr"`
}

// A Shape says which terms a regression has. The zero value is an intercept and each column.
type Shape struct {
	NoIntercept bool
	Powers      int // the highest power of each column; 0 means 1
}

// Check refuses a shape that [Source.Regress] cannot fit to the given number of x columns.
func (s Shape) Check(columns int) error {
	if s.Powers < 0 || s.Powers > MaxRegressors {
		return fmt.Errorf("--powers must be from 1 to %d", MaxRegressors)
	}
	if count := columns * max(s.Powers, 1); count < 1 || count > MaxRegressors {
		return fmt.Errorf("%d regressors: the number, with their powers, must be from 1 to %d", count, MaxRegressors)
	}
	return nil
}

// Regress fits the last column of t to the others.
func (t Source) Regress(ctx context.Context, s Shape) (*Regression, error) {
	if err := s.Check(len(t.Names) - 1); err != nil {
		return nil, err
	}
	var powers []power
	for c := range len(t.Names) - 1 {
		for k := range max(s.Powers, 1) {
			powers = append(powers, power{c, k + 1})
		}
	}
	t, err := t.withPowers(append(powers, power{len(t.Names) - 1, 1}))
	if err != nil {
		return nil, err
	}
	names := append([]string{"intercept"}, t.Names[:len(powers)]...)
	y := len(names)
	first := 0 // indices into the Gram matrix, whose column 0 is the intercept's
	if s.NoIntercept {
		first = 1
	}
	n := t.Count
	p := y - first
	if n < p {
		return nil, fmt.Errorf("%d coefficients need at least as many complete rows, but the table has %d", p, n)
	}
	gram, cost, err := t.delegateGram(ctx)
	if err != nil {
		return nil, err
	}
	// R squared compares with the fit that has no regressor: the mean of y, or 0 without an intercept.
	variation := gram[y][y]
	for k := first; k < y; k++ {
		if gram[k][k].Sign() == 0 {
			return nil, collinear(gram, k, names, s)
		}
		sweep(gram, k)
		if k == 0 {
			variation = gram[y][y]
		}
	}

	r := &Regression{Counts: t.Counts, Cost: cost}
	residual := gram[y][y]
	for k := first; k < y; k++ {
		r.Coefficients = append(r.Coefficients, Coefficient{Name: names[k], Estimate: number(gram[k][y])})
	}
	if n > p {
		variance := quo(residual, whole(n-p))
		r.ResidualStddev = root(variance)
		for k := first; k < y; k++ {
			r.Coefficients[k-first].Stderr = root(mul(variance, new(big.Rat).Neg(gram[k][k])))
		}
	}
	if variation.Sign() > 0 {
		r.RSquared = number(sub(whole(1), quo(residual, variation)))
	}
	return r, nil
}

// delegateGram returns the sums of the products of every two columns, with a
// column of ones put first.
func (t Source) delegateGram(ctx context.Context) ([][]*big.Rat, Cost, error) {
	var sums []sum
	for i := range t.Names {
		sums = append(sums, overAll(t.Count, i))
		for j := range i + 1 {
			sums = append(sums, overAll(t.Count, j, i))
		}
	}
	values, cost, err := t.sums(ctx, sums)
	if err != nil {
		return nil, cost, err
	}
	values = append([]*big.Rat{whole(t.Count)}, values...)
	gram := make([][]*big.Rat, len(t.Names)+1)
	for i := range gram {
		gram[i] = make([]*big.Rat, len(gram))
		for j := range i + 1 {
			gram[i][j] = values[0]
			gram[j][i] = values[0]
			values = values[1:]
		}
	}
	return gram, cost, nil
}

// sweep is the symmetric sweep operator. Once it has been applied to a set S of
// columns, a[S][S] is minus the inverse of what it was, a[S][j] is the fit of
// column j to S, and a[j][j] is the residual sum of squares of that fit.
func sweep(a [][]*big.Rat, k int) {
	ratios := make([]*big.Rat, len(a))
	for i := range a {
		ratios[i] = quo(a[i][k], a[k][k])
	}
	for i := range a {
		for j := range i + 1 {
			if i != k && j != k {
				a[i][j] = sub(a[i][j], mul(ratios[i], a[k][j]))
				a[j][i] = a[i][j]
			}
		}
	}
	ratios[k] = quo(whole(-1), a[k][k])
	for i, r := range ratios {
		a[i][k], a[k][i] = r, r
	}
}

// collinear names the columns that fit column k without a residual.
func collinear(swept [][]*big.Rat, k int, names []string, s Shape) error {
	var others []string
	for i := 1; i < k; i++ {
		if swept[i][k].Sign() != 0 {
			others = append(others, fmt.Sprintf("%.40q", names[i]))
		}
	}
	cause, remedy := "is constant, like the intercept", "leave it out of --x"
	if s.NoIntercept {
		cause = "is always 0"
	}
	if s.Powers > 1 {
		remedy = "lower --powers, or " + remedy
	}
	if others != nil {
		cause = "is a linear function of " + strings.Join(others, ", ")
	}
	return fmt.Errorf("%w: %.40q %s, so no fit is unique; %s", ErrCollinear, names[k], cause, remedy)
}
