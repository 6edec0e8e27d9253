package bignum

import (
	"math/big"
	"math/bits"

	"golang.org/x/sync/errgroup"

	"example.com/dcled/field"
)

const (
	// maxBases bounds the working memory, which is a copy of the bases. Taking more at once
	// would save little, since the cost per base falls only with the logarithm of their number.
	maxBases = 1 << 14

	// minBases is the fewest that are worth a thread of their own.
	minBases = 16
)

// MultiExp returns the product of bases[i]^exponents[i], on up to the given
// number of threads. For bases that serve many times, see [Powers].
func (m *Modulus) MultiExp(bases []Residue, exponents []field.Elem, threads int) Residue {
	return m.inParts(len(bases), maxBases, threads, func(lo, hi int) Residue { return m.multiExp(bases[lo:hi], exponents[lo:hi]) })
}

// inParts cuts n bases into parts of at most the given size, and multiplies the results of those.
func (m *Modulus) inParts(n, size, threads int, product func(lo, hi int) Residue) Residue {
	threads = max(1, min(threads, n/minBases))
	if threads == 1 && n <= size {
		return product(0, n)
	}
	parts := make([]Residue, max(threads, (n+size-1)/size))
	var g errgroup.Group
	g.SetLimit(threads)
	for k := range parts {
		g.Go(func() error {
			parts[k] = product(k*n/len(parts), (k+1)*n/len(parts))
			return nil
		})
	}
	_ = g.Wait() // no part can fail
	return m.Product(parts[0], parts[1:]...)
}

func (m *Modulus) multiExp(bases []Residue, exponents []field.Elem) Residue {
	work := append(make([]big.Word, 0, (1+len(bases))*m.words), m.one...)
	powers := make(heap, 0, len(bases))
	for i, e := range exponents {
		if e != (field.Elem{}) {
			work = append(work, bases[i]...)
			powers = append(powers, power{e, int32(1 + len(powers))})
		}
	}
	m.lib.run(m, bosCoster(powers), work, nil)
	return m.at(work, 0)
}

// bosCoster returns steps that multiply residue 0 by all the powers, and destroy
// their bases.
//
// With a >= b the two largest exponents, x^a y^b = x^(a-b) (xy)^b. Among n exponents the two are
// close, so one multiplication shortens a by about log2(n) bits. That is fewer multiplications
// than Pippenger's method needs in a group where inverses are expensive, and as few as Straus's
// method needs at small n. If a is at least 2b, it is halved instead, so every round shortens it
// by at least one bit.
func bosCoster(h heap) []step {
	steps := make([]step, 0, len(h)*192/max(1, bits.Len(uint(len(h)))))
	for i := len(h)/2 - 1; i >= 0; i-- {
		h.sink(i)
	}
	for len(h) > 0 {
		x, y := &h[0], h.second()
		if rest := sub(&x.exponent, &y.exponent); less(&rest, &y.exponent) {
			x.exponent = rest
			steps = append(steps, step{y.base, y.base, x.base})
		} else {
			if x.exponent[0]&1 == 1 {
				steps = append(steps, step{0, 0, x.base})
			}
			if x.exponent = half(&x.exponent); x.exponent != (field.Elem{}) {
				steps = append(steps, step{x.base, x.base, x.base})
			}
		}
		if x.exponent == (field.Elem{}) {
			h[0], h = h[len(h)-1], h[:len(h)-1]
		}
		h.sink(0)
	}
	return steps
}

// A power is a residue of the working memory with its exponent.
type power struct {
	exponent field.Elem
	base     int32
}

// A heap has the largest exponent first. It is not container/heap, whose calls
// through an interface would cost a good part of a multiplication.
type heap []power

func (h heap) sink(i int) {
	for child := 2*i + 1; child < len(h); i, child = child, 2*child+1 {
		if child+1 < len(h) && less(&h[child].exponent, &h[child+1].exponent) {
			child++
		}
		if !less(&h[i].exponent, &h[child].exponent) {
			return
		}
		h[i], h[child] = h[child], h[i]
	}
}

// second returns the power with the second largest exponent, which is 0 if there is none.
func (h heap) second() (p power) {
	for i := 1; i < min(3, len(h)); i++ {
		if less(&p.exponent, &h[i].exponent) {
			p = h[i]
		}
	}
	return p
}

func less(a, b *field.Elem) bool { return field.Modulus(*b).Contains(*a) }

func sub(a, b *field.Elem) (z field.Elem) {
	var borrow uint64
	for i := range z {
		z[i], borrow = bits.Sub64(a[i], b[i], borrow)
	}
	return z
}

func half(a *field.Elem) field.Elem {
	return field.Elem{a[0]>>1 | a[1]<<63, a[1]>>1 | a[2]<<63, a[2]>>1 | a[3]<<63, a[3] >> 1}
}
