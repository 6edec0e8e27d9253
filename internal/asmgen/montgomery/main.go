// Command montgomery generates Montgomery multiplication on AVX-512 IFMA for package
// baseline/internal/bignum/mont52, so that the baseline runs on the same instructions as the
// paper's schemes. Numbers are limbs of 52 bits, eight per register.
package main

//nolint:revive,staticcheck // avo's idiom
import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

func main() {
	ConstraintExpr("!purego")
	for _, registers := range []int{4, 8, 15} { // for moduli of 1536, 3072 and 6144 bits
		multiply(registers)
	}
	multiplyLanes()
	transpose()
	Generate()
}

// multiply sets t to (x y + q n) / 2^(52 limbs), one limb of y per round, without carrying. A
// lane gains four halves of products per round, so after at most 120 rounds it is below 2^61.
func multiply(registers int) {
	TEXT(fmt.Sprint("multiply", registers), NOSPLIT, "func(t *uint, x *uint, y *uint, n *uint, inv uint, limbs int)")
	x, y, n := pointer("x"), pointer("y"), pointer("n")
	limbs := Load(Param("limbs"), GP64())
	inv, lowest, one := ZMM(), K(), GP32()
	VPBROADCASTQ(Load(Param("inv"), GP64()), inv)
	MOVL(U32(1), one)
	KMOVW(one, lowest)

	// The zero after the accumulators is what shifts into the top lane.
	acc, xs := make([]VecVirtual, registers+1), make([]Op, registers)
	for i := range acc {
		acc[i] = zero()
	}
	for i := range xs {
		if xs[i] = x.Offset(64 * i); registers+i < 26 { // as much of x as there are registers for
			r := ZMM()
			VMOVDQU64(xs[i], r)
			xs[i] = r
		}
	}

	Label("limb")
	b := ZMM()
	VPBROADCASTQ(y, b)
	for i := range registers {
		VPMADD52LUQ(xs[i], b, acc[i])
	}
	Comment("q makes the lowest limb a multiple of 2^52.")
	q := zero()
	VPMADD52LUQ(inv, acc[0], q)
	VPBROADCASTQ(q.AsX(), q)
	for i := range registers {
		VPMADD52LUQ(n.Offset(64*i), q, acc[i])
	}
	Comment("Divide by 2^52; the high halves then belong where the low ones were.")
	carry, high := ZMM(), zero()
	VPSRLQ_Z(U8(52), acc[0], lowest, carry)
	VPMADD52HUQ(xs[0], b, high) // summed separately, to shorten the path from one q to the next
	VPMADD52HUQ(n, q, high)
	VPADDQ(high, carry, carry)
	for i := range registers {
		VALIGNQ(U8(1), acc[i], acc[i+1], acc[i])
		if i == 0 {
			VPADDQ(carry, acc[0], acc[0])
			continue
		}
		VPMADD52HUQ(xs[i], b, acc[i])
		VPMADD52HUQ(n.Offset(64*i), q, acc[i])
	}
	ADDQ(U8(8), y.Base)
	DECQ(limbs)
	JNZ(LabelRef("limb"))

	t := pointer("t")
	for i := range registers {
		VMOVDQU64(acc[i], t.Offset(64*i))
	}
	VZEROUPPER()
	RET()
}

func zero() VecVirtual {
	z := ZMM()
	VPXORQ(z, z, z)
	return z
}

func pointer(param string) Mem { return Mem{Base: Load(Param(param), GP64())} }
