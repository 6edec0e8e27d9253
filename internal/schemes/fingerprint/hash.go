package fingerprint

import (
	"math/bits"

	"github.com/zeebo/xxh3"

	"example.com/dcled/field"
	"example.com/dcled/internal/schemes/labelrun"
	"example.com/dcled/schemes/poly"
)

// Stored shares and programs hold these hashes, so none of them may ever change.

// These are the fractions of the golden ratio and of pi. Any numbers with well-mixed bits would do.
const (
	golden = 0x9e3779b97f4a7c15
	pi     = 0x243f6a8885a308d3
)

// fold multiplies two words, and folds the halves of the product into one.
func fold(a, b uint64) uint64 {
	hi, lo := bits.Mul64(a, b)
	return hi ^ lo
}

// Mix returns the hash h with one more number in it.
func Mix(h, number uint64) uint64 { return fold(h^golden, number^pi) }

// Text hashes a string, such as one that describes a scheme.
func Text(text string) uint64 { return xxh3.HashString(text) }

// Labels hashes labels in their order. It does not matter whether they are a list or a range.
func Labels(labels labelrun.Labels) uint64 {
	if whole, ok := labelrun.Whole(labels); ok { // the usual case, without the cost of a loop
		return mixRun(0, whole)
	}
	return listed(labels)
}

func listed(labels labelrun.Labels) (h uint64) {
	for run := range labelrun.All(labels) {
		h = mixRun(h, run)
	}
	return h
}

func mixRun(h uint64, run labelrun.Run) uint64 {
	h = Mix(h, Text(run.Head))
	h = Mix(h, uint64(run.First))
	return Mix(h, uint64(run.Count))
}

// The hash of a polynomial is the sum of a hash for each term. So the terms of a builder may come in
// any order, and code that reads the terms anyway can add up the hash as it goes.

// Polynomial returns the hash of f.
func Polynomial(f *poly.Polynomial) (h uint64) {
	if rows, ok := f.Rows(); ok {
		h = Mix(Polynomial(rows.Each), uint64(rows.Count))
		for _, first := range rows.First {
			h = Mix(h, uint64(first))
		}
		return h
	}
	k := 0
	for t := range f.Terms() {
		h += Term(f, k, t)
		k++
	}
	return h
}

// Term returns the hash of t, which is term k of a dense or sparse polynomial.
func Term(f *poly.Polynomial, k int, t poly.Term) uint64 {
	if f.IsDense() {
		return Coefficient(DensePlace(k), &t.Coefficient)
	}
	place := uint64(pi)
	for _, input := range t.Inputs {
		place = Mix(place, uint64(input))
	}
	return Coefficient(place, &t.Coefficient)
}

// DensePlace stands for the monomial of term k of a dense polynomial. It grows by DensePlace(0) a term.
func DensePlace(k int) uint64 { return uint64(k+1) * golden }

// Coefficient returns the hash of a term, given a number that stands for its monomial.
func Coefficient(place uint64, c *field.Elem) uint64 {
	h := Narrow(place, c[0], c[1])
	if c[2]|c[3] != 0 {
		h = fold(c[2]^h, c[3]^bits.RotateLeft64(place, 32))
	}
	return h
}

// Narrow is [Coefficient] for one of two words.
func Narrow(place, lo, hi uint64) uint64 { return fold(lo^place, hi^bits.RotateLeft64(place, 32)) }
