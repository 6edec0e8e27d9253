// Command mulx generates the scalar kernel of package field/internal/mulx. Its Go
// equivalents, with the bounds, are dot, paired, Mul and Reduce in field/internal/p128.
package main

//nolint:revive,staticcheck // avo's idiom
import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

const c = 159 // 2^128 mod p

func main() {
	ConstraintExpr("!purego")
	for _, wide := range []bool{false, true} {
		dot(wide)
		paired(wide)
	}
	products()
	Generate()
}

// A wide function serves any prime. It returns the five words of its sum, where the others reduce them.
const wideResults = "(w0, w1, w2, w3, w4 uint64)"

func dot(wide bool) {
	if wide {
		TEXT("dotWide", NOSPLIT, "func(x *uint64, y *uint64, stride int, n int) "+wideResults)
	} else {
		TEXT("dot", NOSPLIT, "func(x *uint64, y *uint64, stride int, n int) (lo uint64, hi uint64)")
	}
	x, y := pointer("x"), pointer("y")
	end := Load(Param("n"), GP64())
	IMULQ(paramAddr("stride"), end)
	ADDQ(x.Base, end)
	sum := newSum()
	CMPQ(x.Base, end)
	JEQ(LabelRef("reduce"))

	Label("term")
	MOVQ(x, RDX)
	sum.add(x.Offset(8), y, y.Offset(8))
	ADDQ(paramAddr("stride"), x.Base)
	ADDQ(paramAddr("stride"), y.Base)
	CMPQ(x.Base, end)
	JNE(LabelRef("term"))

	Label("reduce")
	sum.ret(wide)
}

func paired(wide bool) {
	lazyAdd := lazyAddDefault
	if wide {
		TEXT("pairedWide", NOSPLIT, "func(a *uint64, x *uint64, n int, cLo uint64, cHi uint64) "+wideResults)
		lazyAdd = lazyAddAny
	} else {
		TEXT("paired", NOSPLIT, "func(a *uint64, x *uint64, n int) (lo uint64, hi uint64)")
	}
	// The loop needs all 15 registers, so these two stay on the stack.
	end, tHi := AllocLocal(8), AllocLocal(8)
	a, x := pointer("a"), pointer("x")
	size := Load(Param("n"), GP64())
	SHLQ(U8(4), size)
	MOVQ(a.Base, end)
	ADDQ(size, end)
	sum := newSum()

	pairs := func(count int) {
		for at := 0; at < 32*count; at += 32 {
			sLo, sHi, hi := GP64(), GP64(), GP64()
			lazyAdd(sLo, sHi, a.Offset(at), x.Offset(at+16), sum.spare)
			lazyAdd(RDX, hi, a.Offset(at+16), x.Offset(at), sum.spare)
			MOVQ(hi, tHi)
			sum.add(tHi, sLo, sHi)
		}
		ADDQ(I8(32*count), a.Base)
		ADDQ(I8(32*count), x.Base)
	}
	TESTQ(U32(32), size)
	JZ(LabelRef("check"))
	pairs(1)
	JMP(LabelRef("check"))
	Label("two")
	PREFETCHT0(a.Offset(1024))
	pairs(2)
	Label("check")
	CMPQ(a.Base, end)
	JNE(LabelRef("two"))

	sum.ret(wide)
}

// lazyAddDefault sets (lo, hi) to x + y mod p, below 2^128 though perhaps not below p.
// If the sum carries it is at most 2p - 2, so adding c cannot carry again.
func lazyAddDefault(lo, hi Register, x, y Mem, fold GPVirtual) {
	MOVQ(x, lo)
	MOVQ(x.Offset(8), hi)
	ADDQ(y, lo)
	ADCQ(y.Offset(8), hi)
	SBBL(fold.As32(), fold.As32())
	ANDL(U32(c), fold.As32())
	ADDQ(fold, lo)
	ADCQ(U8(0), hi)
}

// lazyAddAny is the same for a c of two words. It has only one spare register, so it takes
// them in turn, with instructions that leave the carry flag alone.
func lazyAddAny(lo, hi Register, x, y Mem, fold GPVirtual) {
	MOVQ(x, lo)
	MOVQ(x.Offset(8), hi)
	ADDQ(y, lo)
	ADCQ(y.Offset(8), hi)
	MOVL(U32(0), fold.As32())
	CMOVQCS(paramAddr("cHi"), fold)
	LEAQ(Mem{Base: hi, Index: fold, Scale: 1}, hi)
	CMOVQCS(paramAddr("cLo"), fold)
	ADDQ(fold, lo)
	ADCQ(U8(0), hi)
}

func products() {
	TEXT("products", NOSPLIT, "func(z *uint64, x *uint64, y *uint64, stride int, n int)")
	z, x, y := pointer("z"), pointer("x"), pointer("y")
	stride, n := Load(Param("stride"), GP64()), Load(Param("n"), GP64())

	Label("term")
	w0, w1, w2, w3, l, h := GP64(), GP64(), GP64(), GP64(), GP64(), GP64()
	MOVQ(x, RDX)
	MULXQ(y, w0, w1)
	MULXQ(y.Offset(8), l, w2)
	XORL(h.As32(), h.As32())
	ADCXQ(l, w1)
	MOVQ(x.Offset(8), RDX)
	MULXQ(y, l, h)
	ADOXQ(l, w1)
	ADCXQ(h, w2)
	MULXQ(y.Offset(8), l, w3)
	ADOXQ(l, w2)
	MOVL(U32(0), h.As32())
	ADCXQ(h, w3)
	ADOXQ(h, w3)
	reduce(w0, w1, w2, w3, h)
	MOVQ(w0, z)
	MOVQ(w1, z.Offset(8))
	ADDQ(U8(16), z.Base)
	ADDQ(U8(16), x.Base)
	ADDQ(stride, y.Base)
	DECQ(n)
	JNZ(LabelRef("term"))
	RET()
}

// A sum of products is w + 2^64 m, with the two cross products kept apart in m
// so that no carry has to run through all five words.
type sum struct {
	w [5]GPVirtual
	m [3]GPVirtual

	spare GPVirtual // free between calls of add
}

func newSum() (s sum) {
	s.spare = GP64()
	XORL(s.spare.As32(), s.spare.As32())
	for _, words := range [][]GPVirtual{s.w[:], s.m[:]} {
		for i := range words {
			words[i] = GP64()
			XORL(words[i].As32(), words[i].As32())
		}
	}
	return s
}

// add adds the product of (RDX, xHi) and (yLo, yHi).
func (s sum) add(xHi, yLo, yHi Op) {
	l, h := s.spare, GP64()
	cross := func(factor Op) {
		MULXQ(factor, l, h)
		ADDQ(l, s.m[0])
		ADCQ(h, s.m[1])
		ADCQ(U8(0), s.m[2])
	}
	cross(yHi)
	MULXQ(yLo, l, h)
	ADDQ(l, s.w[0])
	ADCQ(h, s.w[1])
	MOVQ(xHi, RDX)
	MULXQ(yHi, l, h) // leaves the carry flag alone
	ADCQ(l, s.w[2])
	ADCQ(h, s.w[3])
	ADCQ(U8(0), s.w[4])
	cross(yLo)
}

// ret returns the sum.
func (s sum) ret(wide bool) {
	ADDQ(s.m[0], s.w[1])
	ADCQ(s.m[1], s.w[2])
	ADCQ(s.m[2], s.w[3])
	ADCQ(U8(0), s.w[4])
	results := s.w[:]
	if !wide {
		reduce(s.w[0], s.w[1], s.w[2], s.w[3], s.w[4])
		results = s.w[:2]
	}
	for i, word := range results {
		Store(word, ReturnIndex(i))
	}
	RET()
}

// reduce leaves w mod p in w0 and w1, and destroys the other words.
func reduce(w0, w1, w2, w3, w4 GPVirtual) {
	h2, h3 := GP64(), GP64()
	MOVL(U32(c), EDX)
	IMULQ(RDX, w4)
	MULXQ(w2, w2, h2)
	MULXQ(w3, w3, h3)
	ADDQ(w2, w0)
	ADCQ(w3, w1)
	ADCQ(h3, w4)
	ADDQ(h2, w1)
	Comment("Fold the top word plus one: the extra c tests for a value of p or more.")
	ADCQ(U8(1), w4)
	IMULQ(RDX, w4)
	ADDQ(w4, w0)
	ADCQ(U8(0), w1)
	Comment("A carry means that p has been subtracted; without one, take the extra c back.")
	MOVL(U32(0), h2.As32())
	CMOVQCC(RDX, h2)
	SUBQ(h2, w0)
	SBBQ(U8(0), w1)
}

func pointer(param string) Mem { return Mem{Base: Load(Param(param), GP64())} }

func paramAddr(name string) Mem {
	b, err := Param(name).Resolve()
	if err != nil {
		panic(err)
	}
	return b.Addr
}
