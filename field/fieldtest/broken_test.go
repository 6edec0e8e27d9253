// Some of these faults are data races.

//go:build !race

package fieldtest

import (
	"math/big"
	"runtime"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"example.com/dcled/field"
	"example.com/dcled/field/u128"
)

// A toy is a back end that keeps x as xR mod p, and has at most one fault.
type toy struct {
	fault   string
	r       field.Elem
	inverse field.Elem
	spare   atomic.Pointer[field.Elem] // a temporary that goroutines share, without a data race
	last    atomic.Pointer[[]field.Elem]
}

var sound = u128.New()

func newToy(fault string, radix int) *toy {
	r := sound.Modulus().Reduce(power(radix))
	return &toy{fault: fault, r: r, inverse: field.Inv(sound, r)}
}

func (f *toy) in(e field.Elem) field.Elem  { return sound.Mul(e, f.r) }
func (f *toy) out(x field.Elem) field.Elem { return sound.Mul(x, f.inverse) }

// spoilIf returns a wrong value if the toy has that fault and the input triggers it.
func (f *toy) spoilIf(fault string, triggered bool, x field.Elem) field.Elem {
	if triggered && f.fault == fault {
		return sound.Add(x, field.Elem{0, 1})
	}
	return x
}

// share passes a value through the shared temporary, if the toy has that fault.
func (f *toy) share(fault string, x field.Elem) field.Elem {
	if f.fault != fault {
		return x
	}
	f.spare.Store(new(x))
	runtime.Gosched()
	return *f.spare.Load()
}

func (f *toy) add(x, y field.Elem) field.Elem {
	sum := f.spoilIf("a carry into a word of ones", x[0]+y[0] < x[0] && x[1]+y[1] == 1<<64-1, sound.Add(x, y))
	return f.spoilIf("a sum of exactly p", sum == field.Elem{} && x != sum, sum)
}

func (f *toy) sub(x, y field.Elem) field.Elem {
	const limb = 1<<52 - 1
	second := func(e field.Elem) uint64 { return (e[0]>>52 | e[1]<<12) & limb }
	z := f.spoilIf("a borrow through equal words", x[0] < y[0] && x[1] == y[1], sound.Sub(x, y))
	return f.spoilIf("a borrow through equal limbs of 52 bits", x[0]&limb < y[0]&limb && second(x) == second(y), z)
}

func (f *toy) mul(x, y field.Elem) field.Elem {
	z := f.out(sound.Mul(f.share("a shared temporary in Mul", x), y))
	return f.spoilIf("a product that needs its last subtraction", z == field.Elem{1} && x[1] > 1 && y[1] > 1, z)
}

func (f *toy) Name() string                   { return "toy" }
func (f *toy) Modulus() field.Modulus         { return sound.Modulus() }
func (f *toy) Add(a, b field.Elem) field.Elem { return f.out(f.add(f.in(a), f.in(b))) }
func (f *toy) Sub(a, b field.Elem) field.Elem { return f.out(f.sub(f.in(a), f.in(b))) }
func (f *toy) Mul(a, b field.Elem) field.Elem { return f.out(f.mul(f.in(a), f.in(b))) }

func (f *toy) NewVector(n int) field.Vector {
	all := make([]field.Elem, n+8) // so that an overrun does not panic
	if last := f.last.Swap(&all); f.fault == "a new vector from a dirty pool" && last != nil {
		copy(all, *last)
	}
	return toyVector{f, all, 0, n}
}

type toyVector struct {
	*toy
	all      []field.Elem
	start, n int
}

func (v toyVector) data() []field.Elem  { return v.all[v.start:][:v.n] }
func (v toyVector) Len() int            { return v.n }
func (v toyVector) At(i int) field.Elem { return v.out(v.data()[i]) }
func (v toyVector) Set(i int, e field.Elem) {
	v.data()[i] = v.share("a shared temporary in Set", v.in(e))
}
func (v toyVector) Add(x, y field.Vector) { v.each(v.add, x.(toyVector), y.(toyVector)) }
func (v toyVector) Sub(x, y field.Vector) { v.each(v.sub, x.(toyVector), y.(toyVector)) }
func (v toyVector) Mul(x, y field.Vector) { v.each(v.mul, x.(toyVector), y.(toyVector)) }

func (v toyVector) Slice(lo, hi int) field.Vector {
	switch v.fault {
	case "a slice that is a copy":
		v.all = slices.Clone(v.all)
	case "a slice of a slice from the start":
		v.start = 0
	}
	return toyVector{v.toy, v.all, v.start + lo, hi - lo}
}

func (v toyVector) each(op func(x, y field.Elem) field.Elem, x, y toyVector) {
	from, to := 0, v.n
	switch {
	case v.fault == "a write past the end":
		to = (v.n + 3) &^ 3
	case v.fault == "a write before the start" && v.start%8 == 7 && min(x.start, y.start) > 0:
		from = -1
	case v.fault == "a tail that is left out" && v.n == 27:
		to--
	case v.fault == "an empty vector":
		_ = v.data()[0]
	case v.fault == "the receiver as second operand":
		copy(v.data(), x.data())
		x = v
	case v.fault == "an operand as scratch" && v.n > 16:
		defer clear(y.data())
	}
	for i := from; i < to; i++ {
		z := op(x.all[x.start+i], y.all[y.start+i])
		isSquare := &x.all[x.start] == &y.all[y.start]
		v.all[v.start+i] = v.spoilIf("a short cut for equal operands", isSquare, z)
	}
}

func (v toyVector) Scale(x field.Vector, c field.Elem) {
	if v.fault == "Scale by one, which does not copy" && c == field.Uint64(1) {
		return
	}
	for i, e := range x.(toyVector).data() {
		v.data()[i] = v.mul(e, v.in(c))
	}
}

func (v toyVector) SetBlocks(at int, blocks [][16]byte) {
	if v.fault == "SetBlocks at an odd place" && len(blocks) > 8 {
		at &^= 1
	}
	for i := range blocks {
		x := new(big.Int).SetBytes(blocks[i][:])
		v.data()[at+i] = v.spoilIf("a block that equals p", x.Cmp(v.Modulus().Big()) == 0, v.in(v.Modulus().Reduce(x)))
		if v.fault == "blocks that are swapped in place" {
			slices.Reverse(blocks[i][:])
		}
	}
}

func (v toyVector) Gather(x field.Vector, index []int32) {
	source := x.(toyVector)
	if v.fault == "Gather from a slice" {
		source.start = 0
	}
	for i, j := range index {
		v.data()[i] = source.data()[j]
	}
}

func (v toyVector) dot(x, y []field.Elem) (sum field.Elem) {
	large := 0
	for i := range x {
		sum = v.add(sum, v.mul(x[i], y[i]))
		if x[i][1]&y[i][1] == 1<<64-1 {
			large++
		}
	}
	return v.spoilIf("a sum that is reduced too late", large > field.MaxColumns/2, sum)
}

func (v toyVector) AddDot(sum *field.Elem, y field.Vector) {
	if v.fault == "AddDot of nothing, which clears the sum" && v.n == 0 {
		*sum = field.Elem{}
	}
	*sum = sound.Add(*sum, v.out(v.share("a shared temporary in AddDot", v.dot(v.data(), y.(toyVector).data()))))
}

type toyMatrix struct {
	*toy
	rows [][]field.Elem
}

func (f *toy) NewMatrix(shape field.Shape, fill func(int, []field.Elem)) field.Matrix {
	m := toyMatrix{toy: f}
	for row := range shape.Rows(fill) {
		if f.fault != "a matrix that keeps the buffer of fill" {
			row = slices.Clone(row)
		}
		for j, e := range row {
			row[j] = f.in(e)
		}
		m.rows = append(m.rows, row)
	}
	return m
}

func (m toyMatrix) Mul(ys, xs []field.Vector) {
	switch m.fault {
	case "a product with no vectors":
		_ = xs[0]
	case "at most sixteen vectors":
		xs = xs[:min(len(xs), 16)]
	case "a matrix that is used up":
		defer clear(m.rows)
	}
	for k := range xs {
		x, y := xs[k].(toyVector), ys[k].(toyVector)
		for i, row := range m.rows {
			z := m.share("a shared temporary in a matrix", x.dot(row, x.data()[x.n-len(row):]))
			if m.fault == "a product that adds to its result" {
				z = m.add(z, y.data()[i])
			}
			y.data()[i] = z
		}
		if m.fault == "padding after an operand" {
			x.all[x.start+x.n] = field.Elem{}
		}
		if m.fault == "padding after a result" {
			y.all[y.start+y.n] = field.Elem{}
		}
	}
}

func TestBrokenBackEndsFail(t *testing.T) {
	for part, faults := range map[string][]string{
		"scalars": {
			"a carry into a word of ones", "a sum of exactly p", "a borrow through equal words", "a product that needs its last subtraction",
			"a new vector from a dirty pool",
		},
		"vectors": {
			"a write past the end", "a write before the start", "a tail that is left out", "an empty vector", "the receiver as second operand",
			"an operand as scratch", "a short cut for equal operands", "a slice that is a copy", "a slice of a slice from the start",
			"Scale by one, which does not copy", "Gather from a slice", "AddDot of nothing, which clears the sum",
		},
		"blocks": {"SetBlocks at an odd place", "a block that equals p", "blocks that are swapped in place"},
		"matrices": {
			"a matrix that keeps the buffer of fill", "a product with no vectors", "at most sixteen vectors", "a matrix that is used up",
			"a product that adds to its result", "padding after an operand", "padding after a result",
		},
		"overflow":   {"a sum that is reduced too late"},
		"concurrent": {"a shared temporary in Mul", "a shared temporary in Set", "a shared temporary in AddDot", "a shared temporary in a matrix"},
	} {
		for _, fault := range faults {
			if runPart(part, newToy(fault, 128)) == nil {
				t.Errorf("the part on %s misses %s", part, fault)
			}
		}
	}
}

func runPart(name string, f field.Field) error {
	for _, part := range parts {
		if part.name == name {
			return try(func() { part.check(newSuite(f, false)) })
		}
	}
	return nil
}

func TestALostBorrowIsFoundInEveryUsualForm(t *testing.T) {
	for fault, radixes := range map[string][]int{"a borrow through equal words": {0, 128, 192, 256}, "a borrow through equal limbs of 52 bits": {0, 156}} {
		for _, radix := range radixes {
			if runPart("scalars", newToy(fault, radix)) == nil {
				t.Errorf("%s is missed with R = 2^%d", fault, radix)
			}
		}
	}
}

// Or else the tests above would pass whatever the fault.
func TestASoundToyPasses(t *testing.T) {
	if testing.Short() {
		t.Skip("the next test tries the sound toy briefly")
	}
	Run(t, newToy("", 128))
}

func TestTheBriefCheckFindsTheCommonFaults(t *testing.T) {
	for fault, want := range map[string]string{
		"a borrow through equal words": "scalars: Sub(", "a write past the end": "vectors: Add of length 1", "a shared temporary in Mul": "concurrent: Mul from",
	} {
		if err := CheckBriefly(newToy(fault, 128)); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%s: got %v", fault, err)
		}
	}
	if err := CheckBriefly(newToy("", 128)); err != nil {
		t.Error(err)
	}
	if CheckBriefly(nil) == nil {
		t.Error("nil passes")
	}
}
