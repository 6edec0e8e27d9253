package main

//nolint:revive,staticcheck // avo's idiom
import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// mulColumnsAVX2 holds the eight rows of a tile in two registers of four lanes.
func mulColumnsAVX2() {
	TEXT("mulColumnsAVX2", NOSPLIT, "func(sum *uint64, a *uint64, x *uint64, columns int)")
	a := Mem{Base: Load(Param("a"), GP64())}
	x := Mem{Base: Load(Param("x"), GP64())}
	columns := Load(Param("columns"), GP64())

	var digits [3][2]VecVirtual
	for limb := range digits {
		for half := range digits[limb] {
			z := YMM()
			VPXOR(z, z, z)
			digits[limb][half] = z
		}
	}

	Label("column")
	for part := range 2 { // a0, then a1
		entries := [2]VecVirtual{YMM(), YMM()}
		for half, z := range entries {
			// VPMULUDQ reads the low 32 bits of a lane, and VMOVSHDUP copies the high ones there as it loads.
			if part == 0 {
				VMOVDQU(a.Offset(32*half), z)
			} else {
				VMOVSHDUP(a.Offset(32*half), z)
			}
		}
		for limb, digit := range digits {
			factor := YMM()
			VPBROADCASTD(x.Offset(8*limb+4*part), factor)
			for half, sum := range digit {
				product := YMM()
				VPMULUDQ(factor, entries[half], product)
				VPADDQ(product, sum, sum)
			}
		}
	}
	ADDQ(U8(64), a.Base)
	ADDQ(U8(32), x.Base)
	DECQ(columns)
	JG(LabelRef("column"))

	out := Mem{Base: Load(Param("sum"), GP64())}
	for limb, digit := range digits {
		for half, sum := range digit {
			VMOVDQU(sum, out.Offset(64*limb+32*half))
		}
	}
	VZEROUPPER()
	RET()
}
