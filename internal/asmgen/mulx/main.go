// Command mulx generates the scalar kernel of package field/internal/mulx. Its Go
// equivalents, with the bounds, are Dot, Mul and Reduce in field/internal/p128.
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
	dot()
	products()
	Generate()
}

func dot() {
	TEXT("dot", NOSPLIT, "func(x *uint64, y *uint64, stride int, n int) (lo uint64, hi uint64)")
	x, y := pointer("x"), pointer("y")
	end := Load(Param("n"), GP64())
	IMULQ(paramAddr("stride"), end)
	ADDQ(x.Base, end)
	sum := newSum()
	CMPQ(x.Base, end)
	JEQ(LabelRef("reduce"))

	Label("term")
	sum.add(x, y)
	ADDQ(paramAddr("stride"), x.Base)
	ADDQ(paramAddr("stride"), y.Base)
	CMPQ(x.Base, end)
	JNE(LabelRef("term"))

	Label("reduce")
	lo, hi := sum.reduce()
	Store(lo, Return("lo"))
	Store(hi, Return("hi"))
	RET()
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
}

func newSum() (s sum) {
	for _, words := range [][]GPVirtual{s.w[:], s.m[:]} {
		for i := range words {
			words[i] = GP64()
			XORL(words[i].As32(), words[i].As32())
		}
	}
	return s
}

func (s sum) add(x, y Mem) {
	l, h := GP64(), GP64()
	cross := func(factor Mem) {
		MULXQ(factor, l, h)
		ADDQ(l, s.m[0])
		ADCQ(h, s.m[1])
		ADCQ(U8(0), s.m[2])
	}
	MOVQ(x, RDX)
	cross(y.Offset(8))
	MULXQ(y, l, h)
	ADDQ(l, s.w[0])
	ADCQ(h, s.w[1])
	MOVQ(x.Offset(8), RDX)
	MULXQ(y.Offset(8), l, h) // leaves the carry flag alone
	ADCQ(l, s.w[2])
	ADCQ(h, s.w[3])
	ADCQ(U8(0), s.w[4])
	cross(y)
}

func (s sum) reduce() (lo, hi GPVirtual) {
	ADDQ(s.m[0], s.w[1])
	ADCQ(s.m[1], s.w[2])
	ADCQ(s.m[2], s.w[3])
	ADCQ(U8(0), s.w[4])
	reduce(s.w[0], s.w[1], s.w[2], s.w[3], s.w[4])
	return s.w[0], s.w[1]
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
