package bignum

import "math/big"

type mathBig struct{ fullWords }

func (mathBig) Name() string { return "big" }

func (mathBig) exp(m *Modulus, x, e *big.Int) *big.Int { return new(big.Int).Exp(x, e, m.n) }

// run does Montgomery reduction with two more full products, since math/big does not export its
// loops over words. The temporaries stop growing after the first few steps.
func (mathBig) run(m *Modulus, steps []step, work, table []big.Word) {
	var x, y, view, product, quotient, multiple big.Int
	for _, s := range steps {
		x.SetBits(m.operand(s.x, work, table))
		if s.y == s.x {
			product.Mul(&x, &x)
		} else {
			product.Mul(&x, y.SetBits(m.operand(s.y, work, table)))
		}
		quotient.Mul(view.SetBits(m.low(&product)), m.inv)
		multiple.Mul(view.SetBits(m.low(&quotient)), m.n)
		product.Add(&product, &multiple) // a multiple of R, less than 2nR
		view.SetBits(product.Bits()[len(m.low(&product)):])
		if view.Cmp(m.n) >= 0 {
			view.Sub(&view, m.n)
		}
		z := m.at(work, int(s.z))
		clear(z[copy(z, view.Bits()):])
	}
}

// low returns the words of x mod R, sharing their memory.
func (m *Modulus) low(x *big.Int) []big.Word { return x.Bits()[:min(m.words, len(x.Bits()))] }
