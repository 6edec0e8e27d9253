package main

//nolint:revive,staticcheck // avo's idiom
import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// words is eight elements, one in each lane.
type words struct{ lo, hi VecVirtual }

// A loader reads the next eight elements. If it is given a permutation, it applies that to their bytes.
type loader func(from Mem, permutation ...VecVirtual) words

// elementwise emits the functions that set each z[i] from x[i] and y[i].
func elementwise() {
	const signature = "func(z *uint64, x *uint64, y *uint64, n int, p *uint64)"
	TEXT("differences", NOSPLIT, signature)
	x, y, p := pointer("x"), pointer("y"), broadcast("p")
	forEights(func(next loader) words { return subtractModulo(next(x), next(y), p) })

	TEXT("sums", NOSPLIT, signature)
	x, y, p = pointer("x"), pointer("y"), broadcast("p")
	forEights(func(next loader) words {
		negated, _ := subtract(p, next(y))
		return subtractModulo(next(x), negated, p)
	})

	TEXT("fromBlocks", NOSPLIT, "func(z *uint64, blocks *[16]byte, n int, p *uint64)")
	x, p = pointer("blocks"), broadcast("p")
	const low, high = 0x08090a0b0c0d0e0f, 0x0001020304050607
	reversal := indices("reversal", low, high, low, high, low, high, low, high)
	forEights(func(next loader) words { return subtractModulo(next(x, reversal), p, p) })

	TEXT("products", NOSPLIT, "func(z *uint64, x *uint64, y *uint64, n int)")
	x, y = pointer("x"), pointer("y")
	mask := splat(1<<radix - 1)
	forEights(func(next loader) words { return multiply(next(x).limbs(mask), next(y).limbs(mask), mask) })

	TEXT("multiples", NOSPLIT, "func(z *uint64, x *uint64, factor *uint64, n int)")
	x, mask = pointer("x"), splat(1<<radix-1)
	factor := broadcast("factor").limbs(mask)
	forEights(func(next loader) words { return multiply(next(x).limbs(mask), factor, mask) })
}

// forEights emits the loop that stores n >= 1 results in z, and the end of the function.
func forEights(results func(next loader) words) {
	z, n := pointer("z"), Load(Param("n"), GP64())
	Label("eight")
	first, second := elementMasks(n)
	out := results(func(from Mem, permutation ...VecVirtual) words {
		a, b, in := ZMM(), ZMM(), words{ZMM(), ZMM()}
		VMOVDQU64_Z(from, first, a)
		VMOVDQU64_Z(from.Offset(64), second, b)
		ADDQ(U32(128), from.Base)
		for _, order := range permutation {
			VPSHUFB(order, a, a)
			VPSHUFB(order, b, b)
		}
		VPUNPCKLQDQ(b, a, in.lo) // this order of lanes is undone by the same instructions below
		VPUNPCKHQDQ(b, a, in.hi)
		return in
	})
	VMOVDQU64(fresh(func(v VecVirtual) { VPUNPCKLQDQ(out.hi, out.lo, v) }), first, z)
	VMOVDQU64(fresh(func(v VecVirtual) { VPUNPCKHQDQ(out.hi, out.lo, v) }), second, z.Offset(64))
	ADDQ(U32(128), z.Base)
	SUBQ(U8(8), n)
	JG(LabelRef("eight"))
	done()
}

// broadcast returns the element that a parameter points to, in every lane.
func broadcast(param string) words {
	from, w := pointer(param), words{ZMM(), ZMM()}
	VPBROADCASTQ(from, w.lo)
	VPBROADCASTQ(from.Offset(8), w.hi)
	return w
}

func (w words) limbs(mask VecVirtual) limbs { return unpack(w.lo, w.hi, mask) }

// subtract returns x - y modulo 2^128, and words whose top bits say where that borrowed.
func subtract(x, y words) (z words, borrowed VecVirtual) {
	z = words{minus(x.lo, y.lo), minus(x.hi, y.hi)}
	z.hi = minus(z.hi, shiftRight(borrow(x.lo, y.lo, z.lo), 63))
	return z, borrow(x.hi, y.hi, z.hi)
}

// borrow has its top bit set if subtracting y from x, which gave the difference, has borrowed. That is so
// if most of the top bits of y, of the difference and of x's complement are set.
func borrow(x, y, difference VecVirtual) VecVirtual {
	const majorityWithFirstInverted = 0x8e
	return fresh(func(z VecVirtual) {
		VMOVDQA64(x, z)
		VPTERNLOGQ(U8(majorityWithFirstInverted), difference, y, z)
	})
}

// subtractModulo returns x - y, plus p where that is negative.
func subtractModulo(x, y, p words) words {
	z, borrowed := subtract(x, y)
	negative, carried := K(), K()
	VPMOVQ2M(borrowed, negative)
	VPADDQ(p.lo, z.lo, negative, z.lo)
	VPADDQ(p.hi, z.hi, negative, z.hi)
	const less = 1
	VPCMPUQ(U8(less), p.lo, z.lo, negative, carried)
	VPSUBQ(fresh(func(ones VecVirtual) { VPMOVM2Q(carried, ones) }), z.hi, z.hi)
	return z
}

// multiply is for the default prime.
func multiply(x, y limbs, mask VecVirtual) (z words) {
	p := newProducts()
	p.add(x, y)
	z.lo, z.hi = pack(limbs(p.digits(folding, mask)), mask)
	return z
}
