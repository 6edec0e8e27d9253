package jobs

import (
	"context"
	"fmt"
	"math/big"

	"example.com/dcled/schemes/poly"
)

// Moments are the central moments of one column: m_k is the mean of (x - mean)^k.
type Moments struct {
	Counts
	Mean    Number         `json:"mean"`
	Central map[int]Number `json:"central_moments"` // from 2 up to the order

	Skewness       Number `json:"skewness"` // m3 / m2^1.5
	Kurtosis       Number `json:"kurtosis"` // m4 / m2^2
	ExcessKurtosis Number `json:"excess_kurtosis"`

	Cost Cost `json:"cost"`
}

// CheckOrder refuses an order that [Source.CentralMoments] cannot delegate.
func CheckOrder(order int) error {
	if order < 2 || order > poly.MaxDegree {
		return fmt.Errorf("order %d: it must be from 2 to %d", order, poly.MaxDegree)
	}
	return nil
}

// CentralMoments returns the moments of the first column of t up to an order,
// which is also the degree of the job.
func (t Source) CentralMoments(ctx context.Context, order int) (*Moments, error) {
	if err := CheckOrder(order); err != nil {
		return nil, err
	}
	var sums []sum
	for k := 1; k <= order; k++ {
		sums = append(sums, overAll(t.Count, make([]int, k)...))
	}
	powers, cost, err := t.sums(ctx, sums)
	if err != nil {
		return nil, err
	}
	n := whole(t.Count)
	powers = append([]*big.Rat{n}, powers...)
	mean := quo(powers[1], n)
	out := &Moments{Counts: t.Counts, Mean: number(mean), Central: make(map[int]Number), Cost: cost}

	m := make([]*big.Rat, order+1)
	for k := 2; k <= order; k++ {
		// The binomial expansion, by Horner's rule in -mean.
		total := whole(0)
		for i, power := range powers[:k+1] {
			choose := new(big.Rat).SetInt(new(big.Int).Binomial(int64(k), int64(i)))
			total = sub(mul(choose, power), mul(total, mean))
		}
		m[k] = quo(total, n)
		out.Central[k] = number(m[k])
	}
	if order >= 3 && m[2].Sign() > 0 {
		out.Skewness = root(quo(mul(m[3], m[3]), mul(m[2], mul(m[2], m[2]))))
		if m[3].Sign() < 0 {
			out.Skewness = "-" + out.Skewness
		}
	}
	if order >= 4 && m[2].Sign() > 0 {
		kurtosis := quo(m[4], mul(m[2], m[2]))
		out.Kurtosis = number(kurtosis)
		out.ExcessKurtosis = number(sub(kurtosis, whole(3)))
	}
	return out, nil
}
