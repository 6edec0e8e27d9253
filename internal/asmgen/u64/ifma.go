package main

//nolint:revive,staticcheck // avo's idiom
import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// The digits of a sum, by their weight.
const (
	bit0 = iota
	bit40
	bit52
	bit104
)

// mulColumnsIFMA holds one matrix row in each of the eight lanes of a register.
func mulColumnsIFMA() {
	TEXT("mulColumnsIFMA", NOSPLIT, "func(sum *uint64, a *uint64, x *uint64, columns int)")
	a := Mem{Base: Load(Param("a"), GP64())}
	x := Mem{Base: Load(Param("x"), GP64())}
	columns := Load(Param("columns"), GP64())

	// Each instruction of the loop has a sum of its own, so that none waits for another. A digit gets at most
	// two values below 2^52 from each column, so 2048 columns fit a word.
	weights := [6]int{bit0, bit52, bit52, bit104, bit0, bit40}
	var sums [2][6]VecVirtual
	var digits [4][]VecVirtual
	for column := range sums {
		for i, weight := range weights {
			z := ZMM()
			VPXORQ(z, z, z)
			sums[column][i] = z
			digits[weight] = append(digits[weight], z)
		}
	}

	Label("pair")
	for column, sum := range sums {
		factor := x.Offset(32 * column)
		a0 := ZMM()
		a1 := ZMM()
		x0 := ZMM()
		x1 := ZMM()
		VMOVDQU64(a.Offset(64*column), a0)
		VPSRLQ(U8(52), a0, a1)
		VPBROADCASTQ(factor, x0)
		VPBROADCASTQ(factor.Offset(8), x1)
		VPMADD52LUQ(x0, a0, sum[0])
		VPMADD52HUQ(x0, a0, sum[1])
		VPMADD52LUQ(x1, a0, sum[2])
		VPMADD52HUQ(x1, a0, sum[3])
		VPMADD52LUQ_BCST(factor.Offset(16), a1, sum[4])
		VPMADD52LUQ_BCST(factor.Offset(24), a1, sum[5])
	}
	ADDQ(U32(128), a.Base)
	ADDQ(U8(64), x.Base)
	SUBQ(U8(2), columns)
	JG(LabelRef("pair"))

	out := Mem{Base: Load(Param("sum"), GP64())}
	for weight, parts := range digits {
		for _, part := range parts[1:] {
			VPADDQ(part, parts[0], parts[0])
		}
		VMOVDQU64(parts[0], out.Offset(64*weight))
	}
	VZEROUPPER()
	RET()
}
