package main

//nolint:revive,staticcheck // avo's idiom
import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// Shorthand for instructions that write a fresh register.

func fresh(emit func(z VecVirtual)) VecVirtual {
	z := ZMM()
	emit(z)
	return z
}

func zero() VecVirtual                         { return fresh(func(z VecVirtual) { VPXORQ(z, z, z) }) }
func load(m Mem) VecVirtual                    { return fresh(func(z VecVirtual) { VMOVDQU64(m, z) }) }
func add(x, y VecVirtual) VecVirtual           { return fresh(func(z VecVirtual) { VPADDQ(x, y, z) }) }
func minus(x, y VecVirtual) VecVirtual         { return fresh(func(z VecVirtual) { VPSUBQ(y, x, z) }) }
func shiftLeft(x VecVirtual, n U8) VecVirtual  { return fresh(func(z VecVirtual) { VPSLLQ(n, x, z) }) }
func shiftRight(x VecVirtual, n U8) VecVirtual { return fresh(func(z VecVirtual) { VPSRLQ(n, x, z) }) }

// splat returns v in every lane.
func splat(v U64) VecVirtual {
	r := GP64()
	MOVQ(v, r)
	return fresh(func(z VecVirtual) { VPBROADCASTQ(r, z) })
}

// indices returns a permutation of the 16 words of two registers.
func indices(name string, words ...U64) VecVirtual {
	table := GLOBL(name, RODATA|NOPTR)
	for i, w := range words {
		DATA(8*i, w)
	}
	return load(table)
}

// elementMasks returns the masks that select the first min(n, 8) two-word
// elements in two registers.
func elementMasks(n Register) (first, second OpmaskVirtual) {
	count, bits := GP64(), GP64()
	MOVQ(U32(8), count)
	CMPQ(n, count)
	CMOVQLT(n, count)
	ADDQ(count, count)
	MOVQ(U32(0xffff), bits)
	BZHIQ(count, bits, bits)
	first, second = K(), K()
	KMOVW(bits.As32(), first)
	KSHIFTRW(U8(8), first, second)
	return first, second
}

// plane returns limb i of a split vector, whose planes are stride bytes apart.
func plane(x Mem, stride Register, i int) Mem {
	if i == 0 {
		return x
	}
	return x.Idx(stride, uint8(i))
}

func pointer(param string) Mem { return Mem{Base: Load(Param(param), GP64())} }

func done() {
	VZEROUPPER()
	RET()
}
