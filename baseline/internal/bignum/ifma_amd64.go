//go:build !purego

package bignum

import (
	"math/big"
	"sync"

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
	limbs = (limbs + mont52.Block - 1) / mont52.Block * mont52.Block
	return layout{mont52.Radix, limbs, mont52.Words(limbs)}
}

// minLanes is the fewest products that take less time side by side than one after the other.
const minLanes = 4

var workspaces = sync.Pool{New: func() any { return new(mont52.Workspace) }}

// run takes neighbouring steps together where none of them needs the result of another.
func (ifma) run(m *Modulus, steps []step, work, table []big.Word) {
	var lanes *mont52.Workspace
	for len(steps) > 0 {
		count := independent(steps[:min(len(steps), mont52.Lanes)])
		if count < minLanes {
			m.runOne(steps[0], work, table)
			steps = steps[1:]
			continue
		}
		if lanes == nil {
			lanes = workspaces.Get().(*mont52.Workspace)
		}
		var z, x, y mont52.Operands
		for lane := range z {
			s := steps[min(lane, count-1)] // spare lanes repeat the last step
			z[lane] = first(m.operand(s.z, work, table))
			x[lane] = first(m.operand(s.x, work, table))
			y[lane] = first(m.operand(s.y, work, table))
		}
		lanes.Multiply(&z, &x, &y, first(m.packed), uint(m.inv.Bits()[0]), m.limbs)
		steps = steps[count:]
	}
	if lanes != nil {
		workspaces.Put(lanes)
	}
}

// independent returns how many of the first steps neither read nor replace each other's results.
func independent(steps []step) int {
	for count, s := range steps {
		for _, earlier := range steps[:count] {
			if earlier.z == s.x || earlier.z == s.y || earlier.z == s.z {
				return count
			}
		}
	}
	return len(steps)
}

func first(x []big.Word) *uint { return (*uint)(&x[0]) }

// runOne spreads the limbs of one product over the lanes, and carries them afterwards.
func (m *Modulus) runOne(s step, work, table []big.Word) {
	const mask = 1<<mont52.Radix - 1
	var t [mont52.MaxLimbs]big.Word
	n := m.packed[:m.limbs]
	mont52.Multiply(first(t[:]), first(m.operand(s.x, work, table)), first(m.operand(s.y, work, table)), first(n), uint(m.inv.Bits()[0]), m.limbs)

	z := m.at(work, int(s.z))[:len(n)]
	var carry big.Word
	for i, limb := range t[:len(z)] {
		carry += limb
		z[i] = carry & mask
		carry >>= mont52.Radix
	}
	top := len(z) - 1
	for top > 0 && z[top] == n[top] {
		top--
	}
	if z[top] < n[top] {
		return
	}
	var borrow big.Word
	for i := range z {
		difference := z[i] - n[i] - borrow
		z[i] = difference & mask
		borrow = difference >> 63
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
