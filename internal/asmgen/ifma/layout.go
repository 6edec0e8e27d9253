package main

//nolint:revive,staticcheck // avo's idiom
import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// layOut turns eight rows of big-endian entries into columns: eight low words and
// then eight high words. Inserting from memory does most of the transposing, and
// spares the one port that can shuffle.
func layOut() {
	TEXT("layOut", NOSPLIT, "func(a *uint64, rows *[8]*byte, pairs int) bool")
	a, table, pairs := pointer("a"), pointer("rows"), Load(Param("pairs"), GP64())
	offset := GP64()
	XORL(offset.As32(), offset.As32())
	var rows [8]Mem
	for i := range rows {
		rows[i] = Mem{Base: GP64(), Index: offset, Scale: 1}
		MOVQ(table.Offset(8*i), rows[i].Base)
	}
	const low, high = 0x0001020304050607, 0x08090a0b0c0d0e0f
	swap := indices("swap", low, high, low, high, low, high, low, high)
	// An entry is p or more only if its high word is all ones. worst keeps the
	// largest low word among such entries.
	ones, worst := splat(1<<64-1), zero()

	// everyOther returns one entry from every second row, with the bytes of each word swapped.
	everyOther := func(first, column int) VecVirtual {
		return fresh(func(z VecVirtual) {
			VMOVDQU(rows[first].Offset(16*column), z.AsX())
			for i := 1; i < 4; i++ {
				VINSERTI32X4(U8(i), rows[first+2*i].Offset(16*column), z, z)
			}
			VPSHUFB(swap, z, z)
		})
	}
	Label("pair")
	for column := range 2 {
		even, odd := everyOther(0, column), everyOther(1, column)
		lo, hi, suspect := ZMM(), ZMM(), K()
		VPUNPCKHQDQ(odd, even, lo)
		VPUNPCKLQDQ(odd, even, hi)
		VMOVDQU64(lo, a.Offset(128*column))
		VMOVDQU64(hi, a.Offset(128*column+64))
		VPCMPEQQ(ones, hi, suspect)
		VPMAXUQ(lo, worst, suspect, worst)
	}
	ADDQ(U32(256), a.Base)
	ADDQ(U8(32), offset)
	DECQ(pairs)
	JNZ(LabelRef("pair"))

	const notLess = 5
	bad, ok := K(), GP8()
	VPCMPUQ(U8(notLess), splat(1<<64-c), worst, bad)
	KORTESTW(bad, bad)
	SETEQ(ok)
	Store(ok, ReturnIndex(0))
	done()
}
