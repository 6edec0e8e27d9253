// Package gradient is Woodruff and Yekhanin's way to halve the servers of Shamir sharing: two are enough
// up to degree 3, and the client never reads the program.
//
// Server j holds c(j) for a curve c through the message, whose other coefficients come from the PRF. It
// answers with the program's value and its gradient there. The gradient's dot product with c'(j) is the
// slope of f(c(u)) at j, so each server gives two equations, and Hermite interpolation finds f(c(0)).
//
// An answer has an element for each input, and tells far more than a value. For a dense quadratic program,
// the answer of server 1 and the shares of server 2 give every message. Answers need a confidential channel.
package gradient

import (
	"math/big"

	"example.com/dcled/field"
	"example.com/dcled/internal/schemes/check"
	"example.com/dcled/internal/schemes/engine"
	"example.com/dcled/internal/schemes/prepared"
	"example.com/dcled/schemes"
)

// MaxDegree is the highest degree that [New] takes.
const MaxDegree = prepared.MaxGradientDegree

// New returns the scheme for degree d that is private against t servers together. It has dt/2 + 1
// servers, rounded down.
func New(f field.Field, d, t int) (schemes.Scheme, error) {
	const name = "gradient"
	if err := check.Degree(name, d, MaxDegree); err != nil {
		return nil, err
	}
	spec, err := engine.OnCurve(name, f, d, t, d*t/2+1)
	if err != nil {
		return nil, err
	}
	return engine.NewWithGradients(name, f, spec, hermite(d*t))
}

// hermite returns the weights that give a polynomial of the given degree at 0, from its values and slopes
// at 1, 2 and so on. At an even degree the last slope is spare, and is not asked for. It must not serve
// as a check: a server that knows a linear relation among the messages could satisfy it.
func hermite(degree int) []engine.Hermite {
	servers := int64(degree/2 + 1)
	equations := func(j int64) int64 { return min(2, int64(degree)+1-2*(j-1)) }
	var weights []engine.Hermite
	for j := int64(1); j <= servers; j++ {
		// L is 1 at j, and has a root at every other point for each equation there.
		atZero := big.NewRat(1, 1)
		slopeAtJ := new(big.Rat)
		for k := int64(1); k <= servers; k++ {
			if k == j {
				continue
			}
			for range equations(k) {
				atZero.Mul(atZero, big.NewRat(k, k-j))
				slopeAtJ.Add(slopeAtJ, big.NewRat(1, j-k))
			}
		}
		if equations(j) == 1 {
			weights = append(weights, engine.Hermite{Value: atZero})
			continue
		}
		// The slope goes with (u - j) L(u), and the value with L(u) less L'(j) times that.
		slope := new(big.Rat).Mul(atZero, big.NewRat(-j, 1))
		correction := new(big.Rat).Mul(slope, slopeAtJ)
		weights = append(weights, engine.Hermite{Value: new(big.Rat).Sub(atZero, correction), Slope: slope})
	}
	return weights
}
