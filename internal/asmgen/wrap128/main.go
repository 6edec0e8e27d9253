// Command wrap128 generates the dot product mod 2^128 on AVX-512 IFMA, for package
// baseline/internal/wrap128. A value is three limbs of 52 bits, of which the last has 24.
package main

//nolint:revive,staticcheck // avo's idiom
import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

func main() {
	ConstraintExpr("!purego")
	TEXT("dotEights", NOSPLIT, "func(sum *[3]uint64, a *byte, order *[16]byte, x *uint64, eights int)")
	a := pointer("a")
	x := pointer("x")
	eights := Load(Param("eights"), GP64())
	order := ZMM()
	VBROADCASTI32X4(pointer("order"), order)

	// Each half of a product has a sum of its own, so that none waits for another. Those at bit 156
	// and above do not count.
	var low, high [3][3]VecVirtual
	var sums [3][]VecVirtual // by the limb of the result
	for i := range 3 {
		for j := range 3 - i {
			low[i][j] = zero()
			sums[i+j] = append(sums[i+j], low[i][j])
			if i+j < 2 {
				high[i][j] = zero()
				sums[i+j+1] = append(sums[i+j+1], high[i][j])
			}
		}
	}

	Label("eight")
	PREFETCHT0(a.Offset(prefetchDistance))
	PREFETCHT0(a.Offset(prefetchDistance + 64))
	s := nextEight(a, order)
	t := nextEight(x, nil)
	for i := range 3 {
		for j := range 3 - i {
			VPMADD52LUQ(s[i], t[j], low[i][j])
			if high[i][j] != nil {
				VPMADD52HUQ(s[i], t[j], high[i][j])
			}
		}
	}
	DECQ(eights)
	JNZ(LabelRef("eight"))

	out := pointer("sum")
	for limb, parts := range sums {
		storeTotal(out.Offset(8*limb), parts)
	}
	VZEROUPPER()
	RET()
	Generate()
}

// prefetchDistance is in bytes. The rows of a matrix follow one another, so it may reach into the next.
const prefetchDistance = 2048

// nextEight cuts eight values into limbs, and moves the pointer on. The multiplier ignores the bits of a
// limb above 52. If order is given, it arranges the bytes of each value first.
func nextEight(from Mem, order VecVirtual) [3]VecVirtual {
	var halves [2]VecVirtual
	for i := range halves {
		halves[i] = ZMM()
		VMOVDQU64(from.Offset(64*i), halves[i])
		if order != nil {
			VPSHUFB(order, halves[i], halves[i])
		}
	}
	ADDQ(U32(128), from.Base)
	limbs := [3]VecVirtual{ZMM(), ZMM(), ZMM()}
	VPUNPCKLQDQ(halves[1], halves[0], limbs[0])
	VPUNPCKHQDQ(halves[1], halves[0], limbs[2])
	VPSHRDQ(U8(52), limbs[2], limbs[0], limbs[1])
	VPSRLQ(U8(40), limbs[2], limbs[2])
	return limbs
}

// storeTotal adds up all lanes of all parts.
func storeTotal(to Mem, parts []VecVirtual) {
	total := parts[0]
	for _, part := range parts[1:] {
		VPADDQ(part, total, total)
	}
	for _, distance := range []U8{4, 2, 1} {
		moved := ZMM()
		VALIGNQ(distance, total, total, moved)
		VPADDQ(moved, total, total)
	}
	VMOVQ(total.AsX(), to)
}

func zero() VecVirtual {
	z := ZMM()
	VPXORQ(z, z, z)
	return z
}

func pointer(param string) Mem { return Mem{Base: Load(Param(param), GP64())} }
