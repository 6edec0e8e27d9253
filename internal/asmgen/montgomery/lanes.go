package main

//nolint:revive,staticcheck // avo's idiom
import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// Here a register holds the same limb of eight different numbers, so that eight products run side by
// side and no lane waits for another.

// block is the number of limbs of one factor that stay in registers. The limbs of a number are a multiple of it.
const block = 10

const vectorSize = 64

// A window is the sums of block + 1 neighbouring columns, which slides along t.
type window struct {
	t    Mem // at the lowest of them
	sums [block + 1]VecVirtual
}

func newWindow(t Register) *window {
	w := &window{t: Mem{Base: copyOf(t)}}
	for i := range w.sums {
		w.sums[i] = ZMM()
	}
	for i := range block {
		VMOVDQU64(w.t.Offset(vectorSize*i), w.sums[i])
	}
	return w
}

// add adds a block times one limb.
func (w *window) add(a [block]VecVirtual, b VecVirtual) {
	VMOVDQU64(w.t.Offset(vectorSize*block), w.sums[block])
	for i := range block {
		VPMADD52LUQ(a[i], b, w.sums[i])
		VPMADD52HUQ(a[i], b, w.sums[i+1])
	}
}

// slide stores a value in the place of the lowest column, and moves on by one.
func (w *window) slide(value VecVirtual) {
	VMOVDQU64(value, w.t)
	for i := range block {
		VMOVDQA64(w.sums[i+1], w.sums[i])
	}
	ADDQ(U8(vectorSize), w.t.Base)
}

func (w *window) close() {
	for i := range block {
		VMOVDQU64(w.sums[i], w.t.Offset(vectorSize*i))
	}
}

// repeat emits a loop that runs for count, which may be 0, in steps of the given size.
func repeat(label string, count Register, step uint8, body func()) {
	left := copyOf(count)
	TESTQ(left, left)
	JZ(LabelRef(label + "Done"))
	Label(label)
	body()
	SUBQ(U8(step), left)
	JNZ(LabelRef(label))
	Label(label + "Done")
}

func copyOf(r Register) Register {
	c := GP64()
	MOVQ(r, c)
	return c
}

func loadBlock(from Mem) (a [block]VecVirtual) {
	for i := range a {
		a[i] = ZMM()
		VMOVDQU64(from.Offset(vectorSize*i), a[i])
	}
	return a
}

// nextLimb returns a limb of the modulus in every lane, and moves the pointer on.
func nextLimb(n Mem) VecVirtual {
	limb := ZMM()
	VPBROADCASTQ(n, limb)
	ADDQ(U8(8), n.Base)
	return limb
}

// multiplyLanes sets z to x y / 2^(52 limbs) mod n in each lane. t has room for twice the limbs. A column
// adds up at most 4 * 120 halves of products, so it stays below 2^61.
func multiplyLanes() {
	TEXT("multiplyLanes", NOSPLIT, "func(z *uint, x *uint, y *uint, t *uint, n *uint, inv uint, limbs int)")
	limbs := Load(Param("limbs"), GP64())
	product(limbs)
	reduce(limbs)
	finish(limbs)
	VZEROUPPER()
	RET()
}

func product(limbs Register) {
	t := pointer("t")
	nothing := zero()
	repeat("clear", limbs, 1, func() {
		VMOVDQU64(nothing, t)
		VMOVDQU64(nothing, t.Offset(vectorSize))
		ADDQ(U32(2*vectorSize), t.Base)
	})
	t = pointer("t")
	x := pointer("x")
	repeat("productBlock", limbs, block, func() {
		a := loadBlock(x)
		w := newWindow(t.Base)
		y := pointer("y")
		repeat("productLimb", limbs, 1, func() {
			b := ZMM()
			VMOVDQU64(y, b)
			ADDQ(U8(vectorSize), y.Base)
			w.add(a, b)
			w.slide(w.sums[0])
		})
		w.close()
		ADDQ(U32(block*vectorSize), x.Base)
		ADDQ(U32(block*vectorSize), t.Base)
	})
}

// reduce adds the multiple q n that makes the lower half of t vanish. It finds a block of q from the lowest
// block of n, and then multiplies it by the rest of n.
func reduce(limbs Register) {
	t := pointer("t")
	inv := ZMM()
	VPBROADCASTQ(Load(Param("inv"), GP64()), inv)
	blockLimbs := GP64()
	MOVQ(U32(block), blockLimbs)
	rest := copyOf(limbs)
	SUBQ(blockLimbs, rest)
	repeat("reduceBlock", limbs, block, func() {
		n := pointer("n")
		var lowest [block]VecVirtual
		for i := range lowest {
			lowest[i] = nextLimb(n)
		}
		w := newWindow(t.Base)
		repeat("quotientLimb", blockLimbs, 1, func() {
			q := zero()
			VPMADD52LUQ(inv, w.sums[0], q)
			w.add(lowest, q)
			VPSRLQ(U8(52), w.sums[0], w.sums[0])
			VPADDQ(w.sums[0], w.sums[1], w.sums[1])
			w.slide(q)
		})
		q := loadBlock(t)
		repeat("modulusLimb", rest, 1, func() {
			w.add(q, nextLimb(n))
			w.slide(w.sums[0])
		})
		w.close()
		ADDQ(U32(block*vectorSize), t.Base)
	})
}

// finish carries the upper half of t, which is below 2n, into z. It keeps z - n in t, and takes that in the
// lanes where it is not negative.
func finish(limbs Register) {
	upper := copyOf(limbs)
	SHLQ(U8(6), upper)
	ADDQ(pointer("t").Base, upper)
	bits := GP64()
	MOVQ(U64(1<<52-1), bits)
	mask := ZMM()
	VPBROADCASTQ(bits, mask)
	carry := zero()
	borrow := zero()

	t := Mem{Base: copyOf(upper)}
	z := pointer("z")
	n := pointer("n")
	repeat("carry", limbs, 1, func() {
		limb := ZMM()
		VPADDQ(t, carry, limb)
		VPSRLQ(U8(52), limb, carry)
		VPANDQ(mask, limb, limb)
		VMOVDQU64(limb, z)
		VPSUBQ(nextLimb(n), limb, limb)
		VPADDQ(borrow, limb, limb)
		VPSRAQ(U8(52), limb, borrow)
		VPANDQ(mask, limb, limb)
		VMOVDQU64(limb, t)
		ADDQ(U8(vectorSize), t.Base)
		ADDQ(U8(vectorSize), z.Base)
	})

	tooLarge := K()
	VPTESTNMQ(borrow, borrow, tooLarge)
	t = Mem{Base: upper}
	z = pointer("z")
	repeat("choose", limbs, 1, func() {
		limb := ZMM()
		VMOVDQU64(z, limb)
		VPBLENDMQ(t, limb, tooLarge, limb)
		VMOVDQU64(limb, z)
		ADDQ(U8(vectorSize), t.Base)
		ADDQ(U8(vectorSize), z.Base)
	})
}

// transpose swaps the rows and columns of squares of 8 by 8 words. From one square to the next, the rows
// move on by the given steps, in bytes. That takes numbers into lanes, and out again.
func transpose() {
	TEXT("transpose", NOSPLIT, "func(to *[8]*uint, toStep int, from *[8]*uint, fromStep int, squares int)")
	to := pointer("to")
	from := pointer("from")
	toStep := Load(Param("toStep"), GP64())
	fromStep := Load(Param("fromStep"), GP64())
	toOffset := GP64()
	fromOffset := GP64()
	XORQ(toOffset, toOffset)
	XORQ(fromOffset, fromOffset)
	row := func(rows Mem, i int, offset Register) Mem {
		start := GP64()
		MOVQ(rows.Offset(8*i), start)
		return Mem{Base: start, Index: offset, Scale: 1}
	}
	repeat("square", Load(Param("squares"), GP64()), 1, func() {
		var rows [8]VecVirtual
		for i := range rows {
			rows[i] = ZMM()
			VMOVDQU64(row(from, i, fromOffset), rows[i])
		}
		for _, distance := range []int{1, 2, 4} {
			for i := range rows {
				if i&distance == 0 {
					rows[i], rows[i+distance] = exchange(rows[i], rows[i+distance], distance)
				}
			}
		}
		for i := range rows {
			VMOVDQU64(rows[i], row(to, i, toOffset))
		}
		ADDQ(fromStep, fromOffset)
		ADDQ(toStep, toOffset)
	})
	VZEROUPPER()
	RET()
}

// exchange returns the even and the odd words of two rows, or from a distance of 2 on their even and odd pairs of words.
func exchange(first, second VecVirtual, distance int) (even, odd VecVirtual) {
	even = ZMM()
	odd = ZMM()
	if distance == 1 {
		VPUNPCKLQDQ(second, first, even)
		VPUNPCKHQDQ(second, first, odd)
	} else {
		VSHUFI64X2(U8(0x88), second, first, even)
		VSHUFI64X2(U8(0xdd), second, first, odd)
	}
	return even, odd
}
