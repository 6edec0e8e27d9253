// Command ifma generates the AVX-512 IFMA kernel of package field/ifma, whose
// documentation explains the method. Each of the eight lanes is one matrix row, unless a function says otherwise.
package main

//nolint:revive,staticcheck // avo's idiom
import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// An element is three limbs in radix B = 2^43; the top one has 42 bits.
const (
	radix   = 43
	topBits = 128 - 2*radix
	c       = 159 // 2^128 mod p
)

type limbs [3]VecVirtual

// The kinds of function that add to a sum, by the endings of their names. One folds the sum at the
// default prime. The other leaves it as it is, and so serves any prime.
const folding, wide = "", "Wide"

func main() {
	ConstraintExpr("!purego")
	split()
	layOut()
	for _, kind := range []string{folding, wide} {
		mulPairs(kind)
		mulEights(kind)
		mulColumn(kind)
	}
	finish()
	elementwise()
	Generate()
}

func split() {
	TEXT("split", NOSPLIT, "func(planes *uint64, stride int, x *uint64, n int)")
	out, stride := pointer("planes"), Load(Param("stride"), GP64())
	x, n := pointer("x"), Load(Param("n"), GP64())
	mask := splat(1<<radix - 1)
	even, odd := indices("even", 0, 2, 4, 6, 8, 10, 12, 14), indices("odd", 1, 3, 5, 7, 9, 11, 13, 15)

	Label("eight")
	first, second := elementMasks(n)
	lo, hi, rest := ZMM(), ZMM(), ZMM()
	VMOVDQU64_Z(x, first, lo)
	VMOVDQU64_Z(x.Offset(64), second, rest)
	VMOVDQA64(lo, hi)
	VPERMT2Q(rest, even, lo)
	VPERMT2Q(rest, odd, hi)
	for i, limb := range unpack(lo, hi, mask) {
		VMOVDQU64(limb, plane(out, stride, i))
	}
	ADDQ(U32(128), x.Base)
	ADDQ(U8(64), out.Base)
	SUBQ(U8(8), n)
	JG(LabelRef("eight"))
	done()
}

// products collects the low and high halves of (s_i + s_j)(t_i + t_j) at [i][j],
// and of s_i t_i at [i][i]: Karatsuba's six products in place of nine.
type products struct{ lo, hi [3][3]VecVirtual }

func newProducts() (p products) {
	for i := range 3 {
		for j := i; j < 3; j++ {
			p.lo[i][j], p.hi[i][j] = zero(), zero()
		}
	}
	return p
}

// addPair adds s t, for s = a0 + x1 and t = a1 + x0, and moves both pointers on.
func (p products) addPair(a, x Mem, stride Register, mask VecVirtual) {
	s := unpack(load(a), load(a.Offset(64)), mask)
	t := unpack(load(a.Offset(128)), load(a.Offset(192)), mask)
	for i := range 3 {
		VPADDQ_BCST(plane(x, stride, i).Offset(8), s[i], s[i])
		VPADDQ_BCST(plane(x, stride, i), t[i], t[i])
	}
	p.add(s, t)
	ADDQ(U32(256), a.Base)
	ADDQ(U8(16), x.Base)
}

// add adds s t. Their limbs are below 2^44 and factors below 2^45, so a low half is
// below 2^52 and a high half below 2^38.
func (p products) add(s, t limbs) {
	for i := range 3 {
		for j := i; j < 3; j++ {
			u, v := s[i], t[i]
			if i != j {
				u = add(s[i], s[j])
				v = u
			}
			if i != j && s != t {
				v = add(t[i], t[j])
			}
			VPMADD52LUQ(u, v, p.lo[i][j])
			VPMADD52HUQ(u, v, p.hi[i][j])
		}
	}
}

func mulPairs(kind string) {
	TEXT("mulPairs"+kind, NOSPLIT, "func(sum *uint64, a *uint64, planes *uint64, stride int, pairs int, ahead uintptr, step int)")
	a, x, stride := pointer("a"), pointer("planes"), Load(Param("stride"), GP64())
	pairs := Load(Param("pairs"), GP64())
	mask, p := splat(1<<radix-1), newProducts()

	SHRQ(U8(1), pairs)
	JCC(LabelRef("even"))
	p.addPair(a, x, stride, mask)
	Label("even")
	TESTQ(pairs, pairs)
	JZ(LabelRef("reduce"))

	Comment("Read both halves of the run at once: two streams get more from the cache than one.")
	a2, x2, gap, gap3 := Mem{Base: GP64()}, Mem{Base: GP64()}, GP64(), GP64()
	IMUL3Q(U32(256), pairs, a2.Base)
	ADDQ(a.Base, a2.Base)
	IMUL3Q(U32(16), pairs, x2.Base)
	ADDQ(x.Base, x2.Base)
	ahead, step := pointer("ahead"), Load(Param("step"), GP64())
	IMUL3Q(U32(128), pairs, gap)
	IMUL3Q(U32(3*128), pairs, gap3)
	prefetch := func() { // in four streams, a quarter of the run apart
		for _, address := range []Mem{ahead, ahead.Idx(gap, 1), ahead.Idx(gap, 2), ahead.Idx(gap3, 1)} {
			PREFETCHT1(address)
		}
		ADDQ(step, ahead.Base)
	}
	TESTQ(step, step)
	JZ(LabelRef("cached"))
	for _, loop := range []struct {
		name     string
		prefetch func()
	}{{"distant", prefetch}, {"cached", func() {}}} {
		Label(loop.name)
		loop.prefetch()
		p.addPair(a, x, stride, mask)
		loop.prefetch()
		p.addPair(a2, x2, stride, mask)
		DECQ(pairs)
		JNZ(LabelRef(loop.name))
		JMP(LabelRef("reduce"))
	}

	Label("reduce")
	p.addToSum(kind, mask)
}

// mulEights is the loop of a dot product. Here a lane is every eighth element.
func mulEights(kind string) {
	TEXT("mulEights"+kind, NOSPLIT, "func(sum *uint64, x *uint64, y *uint64, eights int)")
	x, y, eights := pointer("x"), pointer("y"), Load(Param("eights"), GP64())
	mask, p := splat(1<<radix-1), newProducts()
	const ahead = 3 << 10       // bytes; the processor's own prefetching stops at the end of each page
	next := func(v Mem) limbs { // in an order that is the same for x and y
		first, second, lo, hi := load(v), load(v.Offset(64)), ZMM(), ZMM()
		VPUNPCKLQDQ(second, first, lo)
		VPUNPCKHQDQ(second, first, hi)
		PREFETCHT0(v.Offset(ahead))
		PREFETCHT0(v.Offset(ahead + 64))
		ADDQ(U32(128), v.Base)
		return unpack(lo, hi, mask)
	}
	CMPQ(x.Base, y.Base)
	JEQ(LabelRef("squares"))
	Label("eight")
	p.add(next(x), next(y))
	DECQ(eights)
	JNZ(LabelRef("eight"))
	JMP(LabelRef("reduce"))

	Label("squares")
	both := next(x)
	p.add(both, both)
	DECQ(eights)
	JNZ(LabelRef("squares"))
	Label("reduce")
	p.addToSum(kind, mask)
}

// mulColumn multiplies one column of several tiles by a vector. Here a lane is every eighth row.
func mulColumn(kind string) {
	TEXT("mulColumn"+kind, NOSPLIT, "func(sum *uint64, a *uint64, column int, offsets *int, planes *uint64, stride int, tiles int)")
	a, offsets, x := pointer("a"), pointer("offsets"), pointer("planes")
	stride, tiles := Load(Param("stride"), GP64()), Load(Param("tiles"), GP64())
	skipped := Load(Param("column"), GP64())
	SHLQ(U8(7), skipped) // a column has 128 bytes
	ADDQ(skipped, a.Base)
	mask, p := splat(1<<radix-1), newProducts()
	Label("tile")
	offset := GP64()
	MOVQ(offsets, offset)
	column := a.Idx(offset, 8)
	Comment("Tiles lie too far apart for the processor to foresee. Fetch the column after the next.")
	PREFETCHT1(column.Offset(256))
	PREFETCHT1(column.Offset(320))
	var t limbs
	for i := range t {
		t[i] = load(plane(x, stride, i))
	}
	p.add(unpack(load(column), load(column.Offset(64)), mask), t)
	ADDQ(U8(8), offsets.Base)
	ADDQ(U8(64), x.Base)
	DECQ(tiles)
	JNZ(LabelRef("tile"))
	p.addToSum(kind, mask)
}

// addToSum emits the end of a function, which adds the products to the parameter sum and
// returns.
func (p products) addToSum(kind string, mask VecVirtual) {
	sum := pointer("sum")
	for i, digit := range p.digits(kind, mask) {
		VPADDQ(sum.Offset(64*i), digit, digit)
		VMOVDQU64(digit, sum.Offset(64*i))
	}
	done()
}

// digits returns the sum of the products in radix B.
func (p products) digits(kind string, mask VecVirtual) []VecVirtual {
	// After at most 512 products a low accumulator is below 2^61 and a high one
	// below 2^47. A coefficient adds at most two and subtracts two, and a high
	// half weighs 2^52 = 2^9 B, so each digit fits a signed word: under 2^62 + 2^57.
	Comment("Interpolate to signed digits in radix B.")
	l, h := interpolate(p.lo), interpolate(p.hi)
	for _, v := range h {
		VPSLLQ(U8(52-radix), v, v)
	}
	d := []VecVirtual{l[0], add(l[1], h[0]), add(l[2], h[1]), add(l[3], h[2]), add(l[4], h[3]), h[4], zero()}

	// The total is non-negative and below 2^9 * 2^258, so the carries leave
	// digits in [0, B), the last below 2^9.
	carry(mask, d...)

	if kind == folding {
		// B^3 = 2c mod p. Each limb of sum grows by less than 319 B + 2^26 < 2^52.
		Comment("Fold into three limbs.")
		b3 := splat(2 * c)
		VPMADD52LUQ(splat(4*c*c), d[6], d[0])
		for i := range 3 {
			VPMADD52LUQ(b3, d[3+i], d[i])
		}
		d = d[:3]
	}
	return d
}

// interpolate turns Karatsuba's six products into the five coefficients of s t.
func interpolate(p [3][3]VecVirtual) [5]VecVirtual {
	cross := func(i, j int) VecVirtual {
		VPSUBQ(add(p[i][i], p[j][j]), p[i][j], p[i][j])
		return p[i][j]
	}
	return [5]VecVirtual{p[0][0], cross(0, 1), add(cross(0, 2), p[1][1]), cross(1, 2), p[2][2]}
}

func finish() {
	TEXT("finish", NOSPLIT, "func(y *uint64, rows int, sum *uint64, rowFix *uint64, columnFix *uint64)")
	sum, rowFix, columnFix := pointer("sum"), pointer("rowFix"), pointer("columnFix")
	mask, nothing := splat(1<<radix-1), zero()

	// A row has at most 2^20 / 2^10 + 1 runs of pairs, so limbs stay below 2^63.
	Comment("Add both corrections to sum, and clear it for the next tile.")
	e := unpack(load(rowFix), load(rowFix.Offset(64)), mask)
	lo, hi := ZMM(), ZMM()
	VPBROADCASTQ(columnFix, lo)
	VPBROADCASTQ(columnFix.Offset(8), hi)
	for i, limb := range unpack(lo, hi, mask) {
		VPADDQ(sum.Offset(64*i), add(e[i], limb), e[i])
		VMOVDQU64(nothing, sum.Offset(64*i))
	}

	lo, hi = pack(e, mask)
	y := pointer("y")
	first, second := elementMasks(Load(Param("rows"), GP64()))
	front, back := indices("front", 0, 8, 1, 9, 2, 10, 3, 11), indices("back", 4, 12, 5, 13, 6, 14, 7, 15)
	VPERMI2Q(hi, lo, front)
	VPERMI2Q(hi, lo, back)
	VMOVDQU64(front, first, y)
	VMOVDQU64(back, second, y.Offset(64))
	done()
}

// pack reduces limbs of up to 63 bits modulo the default prime, and returns the two words.
func pack(e limbs, mask VecVirtual) (lo, hi VecVirtual) {
	topMask, fold := splat(1<<topBits-1), splat(c)
	Comment("Fold what is above bit 128; the value is then below 2^128 + 2^30.")
	carry(mask, e[:]...)
	VPMADD52LUQ(fold, shiftRight(e[2], topBits), e[0])
	VPANDQ(topMask, e[2], e[2])

	Comment("If adding c would reach 2^128, subtract p by adding c and dropping that bit.")
	over := shiftRight(add(e[0], fold), radix)
	over = shiftRight(add(e[1], over), radix)
	over = shiftRight(add(e[2], over), topBits)
	VPMADD52LUQ(fold, over, e[0])
	carry(mask, e[:]...)

	Comment("Pack into two words.")
	lo = add(e[0], shiftLeft(e[1], radix))
	hi = add(shiftRight(e[1], 64-radix), shiftLeft(e[2], 2*radix-64))
	return lo, hi
}

// unpack cuts lo + 2^64 hi into limbs.
func unpack(lo, hi, mask VecVirtual) limbs {
	top := shiftRight(hi, 2*radix-64)
	VPSHRDQ(U8(radix), hi, lo, hi)
	VPANDQ(mask, lo, lo)
	VPANDQ(mask, hi, hi)
	return limbs{lo, hi, top}
}

// carry brings all digits but the last into [0, B). Digits may be negative.
func carry(mask VecVirtual, d ...VecVirtual) {
	for i := range len(d) - 1 {
		out := ZMM()
		VPSRAQ(U8(radix), d[i], out)
		VPANDQ(mask, d[i], d[i])
		VPADDQ(out, d[i+1], d[i+1])
	}
}
