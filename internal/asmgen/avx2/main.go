// Command avx2 generates the kernel of package field/avx2, whose documentation
// explains the method. Each of the four lanes is one matrix row.
//
// It names its vector registers. Left to itself, avo may pick Y16 and above, which
// only AVX-512 has.
package main

//nolint:revive,staticcheck // avo's idiom
import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// An element is five limbs in radix 2^26; the top one has 24 bits.
const (
	limbs = 5
	radix = 26
	c     = 159 // 2^128 mod p
)

func main() {
	ConstraintExpr("!purego")
	layOut()
	mulPairs()
	Generate()
}

// layOut turns four rows of big-endian entries into five vectors for each pair of
// columns. Lane r of vector i has limb i of row r: of a0 in its lower half, and of
// a1 in its upper half.
func layOut() {
	TEXT("layOut", NOSPLIT, "func(a *uint64, rows *[8]*byte, pairs int) bool")
	a, table, pairs := pointer("a"), pointer("rows"), Load(Param("pairs"), GP64())
	offset := GP64()
	XORL(offset.As32(), offset.As32())
	var rows [4]Mem
	for i := range rows {
		rows[i] = Mem{Base: GP64(), Index: offset, Scale: 1}
		MOVQ(table.Offset(8*i), rows[i].Base)
	}
	reversal := GLOBL("reversal", RODATA|NOPTR)
	DATA(0, U64(0x08090a0b0c0d0e0f))
	DATA(8, U64(0x0001020304050607))
	reverse, mask, ones, worst, t := Y15, Y14, Y13, Y12, Y11
	VBROADCASTI128(reversal, reverse)
	VPCMPEQD(ones, ones, ones)
	VPSRLD(U8(32-radix), ones, mask)
	VPXOR(worst, worst, worst)

	Label("pair")
	Comment("Transpose, so that w[k] has the k-th 32 bits of all eight entries.")
	w, mixed := []VecPhysical{Y0, Y1, Y2, Y3}, []VecPhysical{Y4, Y5, Y6, Y7}
	for first := range 2 {
		for column := range 2 {
			VMOVDQU(rows[first].Offset(16*column), w[column].AsX())
			VINSERTI128(U8(1), rows[first+2].Offset(16*column), w[column], w[column])
			VPSHUFB(reverse, w[column], w[column])
		}
		VPUNPCKLDQ(w[1], w[0], mixed[first])
		VPUNPCKHDQ(w[1], w[0], mixed[2+first])
	}
	for k := 0; k < 4; k += 2 {
		VPUNPCKLQDQ(mixed[k+1], mixed[k], w[k])
		VPUNPCKHQDQ(mixed[k+1], mixed[k], w[k+1])
	}

	Comment("Keep the largest w[0] among the entries whose other 96 bits are all ones.")
	VPAND(w[1], w[2], t)
	VPAND(w[3], t, t)
	VPCMPEQD(ones, t, t)
	VPAND(w[0], t, t)
	VPMAXUD(t, worst, worst)

	Comment("Cut into limbs.")
	for i := range limbs {
		k, shift := radix*i/32, radix*i%32
		limb := w[0]
		if i > 0 {
			limb = mixed[0]
			VPSRLD(U8(shift), w[k], limb)
		}
		if i > 0 && i < limbs-1 {
			VPSLLD(U8(32-shift), w[k+1], t)
			VPOR(t, limb, limb)
		}
		if i < limbs-1 {
			VPAND(mask, limb, t)
			limb = t
		}
		VMOVDQU(limb, a.Offset(32*i))
	}
	ADDQ(U32(32*limbs), a.Base)
	ADDQ(U8(32), offset)
	DECQ(pairs)
	JNZ(LabelRef("pair"))

	Comment("Such an entry is p or more if w[0] is at least 2^32 - c.")
	bits, ok := GP32(), GP8()
	MOVL(U32(1<<32-c), bits)
	VMOVD(bits, t.AsX())
	VPBROADCASTD(t.AsX(), t)
	VPMAXUD(worst, t, t)
	VPCMPEQD(worst, t, t)
	VPTEST(t, t)
	SETEQ(ok)
	Store(ok, ReturnIndex(0))
	done()
}

// mulPairs adds s t to sum, for s = a0 + x1 and t = a1 + x0. One addition of 32-bit
// halves makes a limb of both, since a plane has x1 below x0.
//
// Limbs of s and t are below 2^27, and a digit of s t has at most five products, so
// it is below 5 * 2^54. A run of 128 pairs therefore stays below 2^64.
func mulPairs() {
	TEXT("mulPairs", NOSPLIT, "func(sum *uint64, a *uint64, planes *uint64, stride int, pairs int, ahead uintptr, step int)")
	a, x, stride := pointer("a"), pointer("planes"), Load(Param("stride"), GP64())
	pairs, stride3 := Load(Param("pairs"), GP64()), GP64()
	IMUL3Q(U8(3), stride, stride3)
	planes := [limbs]Mem{x, x.Idx(stride, 1), x.Idx(stride, 2), x.Idx(stride3, 1), x.Idx(stride, 4)}
	digits := []VecPhysical{Y0, Y1, Y2, Y3, Y4, Y5, Y6, Y7, Y8}
	both, t, product := []VecPhysical{Y9, Y10, Y11, Y12, Y13}, Y14, Y15
	for _, d := range digits {
		VPXOR(d, d, d)
	}

	addPair := func() {
		for i, limb := range both {
			VPBROADCASTQ(planes[i], limb)
			VPADDD(a.Offset(32*i), limb, limb)
		}
		for j := range both {
			VPSHUFD(U8(0xf5), both[j], t)
			for i, s := range both { // the multiplier reads only the lower halves
				VPMULUDQ(s, t, product)
				VPADDQ(product, digits[i+j], digits[i+j])
			}
		}
		ADDQ(U32(32*limbs), a.Base)
		ADDQ(U8(8), x.Base)
		DECQ(pairs)
	}

	step := Load(Param("step"), GP64())
	TESTQ(step, step)
	JZ(LabelRef("cached"))
	ahead, quarter, quarter3 := pointer("ahead"), GP64(), GP64()
	IMUL3Q(U8(8*limbs), pairs, quarter)
	IMUL3Q(U8(3), quarter, quarter3)
	Comment("The next run is fetched meanwhile, or its first pass would wait for memory.")
	Label("distant")
	for _, address := range []Mem{ahead, ahead.Idx(quarter, 1), ahead.Idx(quarter, 2), ahead.Idx(quarter3, 1)} {
		PREFETCHT1(address)
	}
	ADDQ(step, ahead.Base)
	addPair()
	JNZ(LabelRef("distant"))
	JMP(LabelRef("reduce"))

	Label("cached")
	addPair()
	JNZ(LabelRef("cached"))

	Label("reduce")
	// A digit of sum grows by less than 2^26 + 2^38. A row has at most 2^19 / 128
	// runs, so the digits stay below 2^52.
	Comment("Move each digit's excess up by one, and add the ten digits to sum.")
	sum, mask, excess := pointer("sum"), t, product
	VPCMPEQD(mask, mask, mask)
	VPSRLQ(U8(64-radix), mask, mask)
	VPXOR(excess, excess, excess)
	for i := range len(digits) + 1 {
		VPADDQ(sum.Offset(32*i), excess, both[0])
		if i < len(digits) {
			VPSRLQ(U8(radix), digits[i], excess)
			VPAND(mask, digits[i], digits[i])
			VPADDQ(digits[i], both[0], both[0])
		}
		VMOVDQU(both[0], sum.Offset(32*i))
	}
	done()
}

func pointer(param string) Mem { return Mem{Base: Load(Param(param), GP64())} }

func done() {
	VZEROUPPER()
	RET()
}
