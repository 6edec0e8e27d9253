package bignum

import (
	"math/big"
	"math/bits"
)

// A layout stores a number as limbs of radix bits, one to a word and the least
// significant first, padded with zeros to a number of words. R is 2^(radix*limbs).
// If words is 0, the library cannot take numbers of that length.
type layout struct{ radix, limbs, words int }

// Fits reports whether lib takes moduli of the given length.
func Fits(lib Library, bits int) bool { return lib.layout(bits).words != 0 }

// fullWords is the layout of GMP and math/big.
type fullWords struct{}

func (fullWords) layout(length int) layout {
	words := max(1, (length+bits.UintSize-1)/bits.UintSize)
	return layout{bits.UintSize, words, words}
}

func (l layout) pack(x *big.Int) []big.Word {
	z := make([]big.Word, l.words)
	regroup(z, l.radix, x.Bits(), bits.UintSize)
	return z
}

func (l layout) unpack(x []big.Word) *big.Int {
	z := make([]big.Word, l.words)
	regroup(z, bits.UintSize, x, l.radix)
	return new(big.Int).SetBits(z)
}

// regroup copies a number from limbs of one size to zeroed limbs of another.
func regroup(z []big.Word, to int, x []big.Word, from int) {
	mask := big.Word(1)<<to - 1
	for at, end := 0, min(len(z)*to, len(x)*from); at < end; at += min(to-at%to, from-at%from) {
		z[at/to] |= x[at/from] >> (at % from) << (at % to) & mask
	}
}
