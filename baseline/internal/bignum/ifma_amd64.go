//go:build !purego

package bignum

import (
	"math/big"

	"golang.org/x/sys/cpu"

	"example.com/dcled/baseline/internal/bignum/mont52"
)

// ifma multiplies on AVX-512 IFMA, for moduli of up to 6239 bits.
type ifma struct{}

func withIFMA() []Library {
	if !cpu.X86.HasAVX512IFMA {
		return nil
	}
	return []Library{ifma{}}
}

func (ifma) Name() string { return "ifma" }

func (ifma) layout(length int) layout {
	limbs := length/mont52.Radix + 1 // a bit to spare, for 2n
	_, words := mont52.For(limbs)
	return layout{mont52.Radix, limbs, words}
}

func (ifma) run(m *Modulus, steps []step, work, table []big.Word) {
	const mask = 1<<mont52.Radix - 1
	multiply, _ := mont52.For(m.limbs)
	inv := uint(m.inv.Bits()[0])
	first := func(x []big.Word) *uint { return (*uint)(&x[0]) }
	t, n := make([]big.Word, m.words), m.packed[:m.limbs]
	for _, s := range steps {
		var y Residue
		if s.y < 0 {
			y = m.at(table, int(^s.y))
		} else {
			y = m.at(work, int(s.y))
		}
		multiply(first(t), first(m.at(work, int(s.x))), first(y), first(n), inv, m.limbs)

		z := m.at(work, int(s.z))[:len(n)]
		var carry big.Word
		for i, limb := range t[:len(z)] {
			carry += limb
			z[i], carry = carry&mask, carry>>mont52.Radix
		}
		top := len(z) - 1
		for top > 0 && z[top] == n[top] {
			top--
		}
		if z[top] >= n[top] {
			var borrow big.Word
			for i := range z {
				d := z[i] - n[i] - borrow
				z[i], borrow = d&mask, d>>63
			}
		}
	}
}

// exp slides a window over e, with the odd powers of x in the working memory.
func (ifma) exp(m *Modulus, x, e *big.Int) *big.Int {
	const result, square, powers = 0, 1, 2 // residues of the working memory
	window := 4
	if e.BitLen() > 512 {
		window = 6
	}
	odd := int32(1) << (window - 1)
	work := make([]big.Word, int(powers+odd)*m.words)
	copy(m.at(work, result), m.one)
	copy(m.at(work, powers), m.Residue(x))
	steps := append(make([]step, 0, int(odd)+e.BitLen()*5/4+1), step{square, powers, powers})
	for i := range odd - 1 {
		steps = append(steps, step{powers + i + 1, powers + i, square})
	}
	for high := e.BitLen() - 1; high >= 0; {
		low := max(high-window+1, 0)
		for low < high && (e.Bit(high) == 0 || e.Bit(low) == 0) {
			low++
		}
		var digit int32
		for ; high >= low; high-- {
			digit = digit<<1 | int32(e.Bit(high))
			steps = append(steps, step{result, result, result})
		}
		if digit != 0 {
			steps = append(steps, step{result, result, powers + digit/2})
		}
	}
	m.lib.run(m, steps, work, nil)
	return m.Int(m.at(work, result))
}
