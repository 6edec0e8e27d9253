package fieldtest

import (
	"bytes"
	"fmt"
	"math/big"
	"slices"

	"example.com/dcled/field"
)

// A tracked vector comes with the values that it should hold. Its parts share both with it.
type tracked struct {
	field.Vector
	want []field.Elem
}

func (s *suite) track(values []field.Elem) tracked {
	v := tracked{s.NewVector(len(values)), make([]field.Elem, len(values))}
	v.expect("NewVector")
	for i, e := range values {
		v.Set(i, e)
	}
	copy(v.want, values)
	return v
}

func (v tracked) part(lo, n int) tracked { return tracked{v.Slice(lo, lo+n), v.want[lo : lo+n]} }

func (v tracked) expect(after string) {
	if v.Len() != len(v.want) {
		failf("%s: length %d, want %d", after, v.Len(), len(v.want))
	}
	for i, want := range v.want {
		if got := v.At(i); got != want {
			failf("%s: element %d of %d is %v, want %v", after, i, len(v.want), got, want)
		}
	}
}

// guard is the number of elements on each side of a slice that a kernel must leave alone. It is also
// the most lanes that a vector register has, so offsets up to it cover every alignment.
const guard = 16

// A method applies one of a vector's methods, and updates what its receiver should hold. All three
// vectors have one length, and any of them may be the same.
type method struct {
	name  string
	apply func(s *suite, z, x, y tracked)
}

var methods = []method{
	{"Add", add.apply}, {"Sub", sub.apply}, {"Mul", mul.apply},
	{"Scale", (*suite).scale}, {"AddDot", (*suite).addDot}, {"Gather", (*suite).gather}, {"Set", (*suite).set},
	{"SetAll", (*suite).setAll}, {"EncodeVectors and DecodeVectors", (*suite).recode},
}

func (op operation) apply(s *suite, z, x, y tracked) {
	op.vector(z.Vector, x.Vector, y.Vector)
	for i := range z.want {
		z.want[i] = s.want(op, x.want[i], y.want[i])
	}
}

func (s *suite) scale(z, x, _ tracked) {
	c := s.draw()
	if s.rand.IntN(4) == 0 { // the factors that invite a short cut
		c = s.m.Reduce(big.NewInt(s.rand.Int64N(4) - 1))
	}
	z.Scale(x.Vector, c)
	for i := range z.want {
		z.want[i] = s.want(mul, x.want[i], c)
	}
}

func (s *suite) addDot(_, x, y tracked) {
	sum := s.draw()
	want := s.want(add, sum, s.dot(x.want, y.want))
	x.AddDot(&sum, y.Vector)
	if sum != want {
		failf("AddDot of length %d = %v, want %v", len(x.want), sum, want)
	}
}

// gather takes a source of its own, since Gather is never in place.
func (s *suite) gather(z, _, _ tracked) {
	whole := s.track(drawMany(2+len(z.want)/16*15+s.rand.IntN(len(z.want)+2), s.draw))
	source := whole.part(1, len(whole.want)-1)
	index := make([]int32, len(z.want))
	ascending := s.rand.IntN(3) == 0 // runs of neighbours invite a copy
	for i := range index {
		index[i] = s.rand.Int32N(int32(len(source.want)))
		if ascending && i > 0 && s.rand.IntN(8) > 0 {
			index[i] = (index[i-1] + 1) % int32(len(source.want))
		}
		z.want[i] = source.want[index[i]]
	}
	given := slices.Clone(index)
	z.Gather(source.Vector, given)
	if !slices.Equal(given, index) {
		failf("Gather changed its index")
	}
	whole.expect("the source of Gather")
	whole.Add(whole.Vector, whole.Vector) // which shows in z if the two share their numbers
}

func (s *suite) set(z, _, _ tracked) {
	for i := len(z.want) - 1; i >= 0; i -= 2 {
		z.want[i] = s.draw()
		z.Set(i, z.want[i])
	}
}

func (s *suite) setAll(z, _, _ tracked) {
	copy(z.want, drawMany(len(z.want), s.draw))
	field.SetAll(z.Vector, z.want)
}

// recode encodes x and y, and decodes the latter into z.
func (s *suite) recode(z, x, y tracked) {
	m := s.Modulus()
	var want []byte
	for i := range x.want {
		want = m.Append(m.Append(want, x.want[i]), y.want[i])
	}
	got := make([]byte, len(want))
	field.EncodeVectors(got, m, []field.Vector{x.Vector, y.Vector})
	spare := s.NewVector(len(z.want))
	if !bytes.Equal(got, want) || !field.DecodeVectors([]field.Vector{spare, z.Vector}, m, got) {
		failf("vectors of length %d have the wrong encoding, or do not decode from the right one", len(x.want))
	}
	copy(z.want, y.want)
	if len(want) > 0 && field.DecodeVectors([]field.Vector{spare}, m, m.Append(want[:len(want)/2-m.Size()], field.Elem(m))) {
		failf("DecodeVectors of length %d takes the modulus as a value", len(x.want))
	}
}

// sharings lists which of three vectors serve as the receiver and the two operands.
var sharings = [][3]int{{0, 1, 2}, {0, 0, 2}, {0, 1, 0}, {0, 1, 1}, {0, 0, 0}}

func (s *suite) lengths() []int {
	var lengths []int
	for n := range s.effort(10, 36) {
		lengths = append(lengths, n)
	}
	if s.brief {
		return append(lengths, 17, 33, 65)
	}
	return append(lengths, 47, 48, 49, 63, 64, 65, 127, 128, 129, 255, 256, 257, 1023, 1024, 1025, 4203)
}

func (s *suite) vectors() {
	for _, n := range s.lengths() {
		s.nextForm()
		s.inPlaces(n, 0, [3]int{})
		offsets := guard + 1
		if n > 2*guard+3 || s.brief {
			offsets = 1
		}
		for range offsets {
			s.inPlaces(n, guard, s.offsets())
		}
	}
}

// long tries a vector and a matrix that are too large for a counter or an index of 16 bits.
func (s *suite) long() {
	const n = 1<<16 + 4321
	if s.brief {
		return
	}
	z := s.track(make([]field.Elem, n))
	x := s.track(drawMany(n, s.draw))
	for _, m := range methods {
		m.apply(s, z, x, x)
		z.expect(m.name + " of a long vector")
	}
	s.product(field.Shape{Columns: 1, Starts: make([]int, n)}, 1, s.draw, s.draw)
}

// offsets counts through those of the receiver, and draws the others.
func (s *suite) offsets() [3]int {
	s.offset = (s.offset + 1) % (guard + 1)
	return [3]int{s.offset, s.rand.IntN(guard), s.rand.IntN(guard)}
}

// inPlaces tries every method on vectors of length n. With a margin they are slices of longer ones.
func (s *suite) inPlaces(n, margin int, offsets [3]int) {
	var wholes [3]tracked
	var fresh [3][]field.Elem
	for k := range wholes {
		fresh[k] = drawMany(offsets[k]+n+2*margin, s.draw)
		wholes[k] = s.track(fresh[k])
	}
	place := func(k int) tracked {
		if margin == 0 {
			return wholes[k]
		}
		return wholes[k].part(1, len(fresh[k])-1).part(offsets[k]+margin-1, n) // a slice of a slice
	}
	for _, m := range methods {
		for _, sharing := range sharings {
			z := place(0)
			m.apply(s, z, place(sharing[1]), place(sharing[2]))
			call := fmt.Sprintf("%s of length %d, with vectors %v at offsets %v", m.name, n, sharing, offsets)
			z.expect(call)
			for k, whole := range wholes {
				whole.expect(fmt.Sprintf("%s, in all of vector %d", call, k))
			}
			for i := range z.want { // or else x - x would leave only zeros
				z.want[i] = fresh[0][offsets[0]+margin+i]
				z.Set(i, z.want[i])
			}
		}
	}
}

// chains feeds results into further calls without reading them. A back end that reduces lazily may give
// a right value from At, and still fail on what it keeps.
func (s *suite) chains() {
	const n = 19
	for range s.effort(4, 4*len(s.forms)) {
		s.nextForm()
		var vectors [3]tracked
		for k := range vectors {
			vectors[k] = s.track(drawMany(n, s.draw))
		}
		for _, op := range []operation{add, sub} {
			for range 80 { // enough doublings to overflow a spare word
				op.apply(s, vectors[0], vectors[0], vectors[1])
				add.apply(s, vectors[1], vectors[1], vectors[1])
			}
			s.addDot(vectors[0], vectors[0], vectors[1])
			mul.apply(s, vectors[2], vectors[0], vectors[1])
		}
		for range 30 {
			k := s.rand.Perm(3)
			methods[s.rand.IntN(len(methods))].apply(s, vectors[k[0]], vectors[k[1]], vectors[k[2]])
		}
		for _, v := range vectors {
			v.expect("a chain of calls")
		}
		s.multiply(field.Shape{Columns: n, Starts: []int{0, 0, 3}}, s.draw, vectors[:])
	}
}

// blocks tries SetBlocks at every small length and offset.
func (s *suite) blocks() {
	edges := s.blockEdges()
	for _, n := range s.lengths() {
		s.nextForm()
		for range s.effort(1, 4) {
			offsets := s.offsets()
			at := offsets[0]
			whole := s.track(drawMany(offsets[1]+at+n+2*guard, s.draw))
			v := whole.part(offsets[1]+guard, at+n+offsets[2]%2)
			numbers := make([]*big.Int, n)
			for i := range numbers {
				choices := []*big.Int{edges[s.rand.IntN(len(edges))], s.draw().Big(), field.Elem{s.rand.Uint64(), s.rand.Uint64()}.Big()}
				numbers[i] = choices[s.rand.IntN(len(choices))]
			}
			s.setBlocks(v, at, numbers)
			whole.expect(fmt.Sprintf("SetBlocks of %d at %d", n, at))
		}
	}
	all := s.track(make([]field.Elem, len(edges)))
	s.setBlocks(all, 0, edges)
	all.expect("SetBlocks")
	sub.apply(s, all, s.track(make([]field.Elem, len(edges))), all) // a block that was not reduced may only show here
	mul.apply(s, all, all, all)
	all.expect("arithmetic after SetBlocks")
}

// blockEdges lists numbers near the ends of words, and near multiples of the modulus.
func (s *suite) blockEdges() (edges []*big.Int) {
	p := s.m.Big()
	centres := []*big.Int{p, new(big.Int).Lsh(p, 1), new(big.Int).Lsh(p, 64)}
	for _, bit := range []int{0, 32, 52, 64, 96, 104, 127, 128} {
		below := power(bit)
		centres = append(centres, power(bit), below.Sub(below, new(big.Int).Mod(below, p)))
	}
	for _, centre := range centres {
		for step := int64(-1); step <= 1; step++ {
			edges = append(edges, new(big.Int).Add(centre, big.NewInt(step)))
		}
	}
	return edges
}

// setBlocks passes the lowest 128 bits of each number.
func (s *suite) setBlocks(v tracked, at int, numbers []*big.Int) {
	blocks := make([][16]byte, len(numbers))
	for i, x := range numbers {
		x = new(big.Int).Mod(x, power(128))
		x.FillBytes(blocks[i][:])
		v.want[at+i] = s.m.Reduce(x)
	}
	given := slices.Clone(blocks)
	v.SetBlocks(at, given)
	if !slices.Equal(given, blocks) {
		failf("SetBlocks changed its blocks")
	}
	clear(given)
}
