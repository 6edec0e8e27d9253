// Package gnark makes a back end of any prime field of gnark-crypto, or of its
// generator, that has up to 256 bits. It runs on that library's vector routines.
package gnark

import (
	"errors"
	"math/big"
	"unsafe"

	"github.com/consensys/gnark-crypto/utils/cpu"

	"example.com/dcled/field"
)

// upTo256Bits is the layouts of an Element that fits a [field.Elem].
type upTo256Bits interface {
	~[1]uint32 | ~[1]uint64 | ~[2]uint64 | ~[3]uint64 | ~[4]uint64
}

// element is the part of a gnark-crypto Element's methods that is used here.
type element[E any] interface {
	*E
	SetUint64(uint64) *E
	Uint64() uint64
	BigInt(*big.Int) *big.Int
	Add(x, y *E) *E
	Sub(x, y *E) *E
	Mul(x, y *E) *E
	Inverse(x *E) *E
}

// slice is the part of a gnark-crypto Vector's methods that is used here.
type slice[E any, V ~[]E] interface {
	*V
	Add(x, y V)
	Sub(x, y V)
	Mul(x, y V)
	ScalarMul(x V, c *E)
	InnerProduct(y V) E
}

// New returns the back end with the given name. V is the field's Vector type, and
// the other type parameters follow from it:
//
//	gnark.New[babybear.Vector]("babybear")
//
// A field of more than 256 bits does not compile.
func New[V ~[]E, E upTo256Bits, PE element[E], PV slice[E, V]](name string) (field.Field, error) {
	if name == "" {
		return nil, errors.New("a back end needs a name")
	}
	var zero, e E
	p := PE(PE(&e).Sub(&zero, PE(&e).SetUint64(1))).BigInt(new(big.Int))
	modulus, err := field.FromBig(p.Add(p, big.NewInt(1)))
	if err != nil || p.BitLen() < 16 {
		return nil, errors.New(name + ": the modulus does not have 16 to 256 bits")
	}
	f := &backend[V, E, PE, PV]{name: name, modulus: field.Modulus(modulus), lanes: lanes(unsafe.Sizeof(e), p.BitLen())}
	if f.wide() {
		// The plain words of 1 stand for 1/R, and so the words of their inverse are R^2.
		words(&f.rSquared)[0] = 1
		PE(&f.rSquared).Inverse(&f.rSquared)
	}
	f.set(&f.word, f.modulus.Reduce(new(big.Int).Lsh(big.NewInt(1), 64)))
	if largest := f.modulus.Reduce(big.NewInt(-1)); f.Mul(largest, field.Uint64(1)) != largest {
		return nil, errors.New(name + ": its elements are not in gnark-crypto's Montgomery form")
	}
	return f, nil
}

// lanes returns how many elements gnark-crypto's InnerProduct takes in one step on this
// processor. It handles the remainder of a row with slower scalar code.
func lanes(size uintptr, bits int) int {
	switch {
	case size == 4 && cpu.SupportAVX512:
		return 16
	case size == 8 && bits <= 52 && cpu.SupportAVX512IFMA:
		return 8
	}
	return 1
}

type backend[V ~[]E, E upTo256Bits, PE element[E], PV slice[E, V]] struct {
	name     string
	modulus  field.Modulus
	lanes    int
	word     E // 2^64
	rSquared E // a product with it takes plain words into Montgomery form
}

func (f *backend[V, E, PE, PV]) Name() string           { return f.name }
func (f *backend[V, E, PE, PV]) Modulus() field.Modulus { return f.modulus }

func (f *backend[V, E, PE, PV]) Add(a, b field.Elem) field.Elem { return f.apply(PE.Add, a, b) }
func (f *backend[V, E, PE, PV]) Sub(a, b field.Elem) field.Elem { return f.apply(PE.Sub, a, b) }
func (f *backend[V, E, PE, PV]) Mul(a, b field.Elem) field.Elem { return f.apply(PE.Mul, a, b) }

func (f *backend[V, E, PE, PV]) apply(op func(z PE, x, y *E) *E, a, b field.Elem) field.Elem {
	var xy [2]E
	f.set(&xy[0], a)
	f.set(&xy[1], b)
	return f.get(op(&xy[0], &xy[0], &xy[1]))
}

// The conversions work in place, because whatever a generic method is called on
// escapes: a temporary would cost an allocation for each element.

// wide reports whether an element has several words.
func (f *backend[V, E, PE, PV]) wide() bool { return len(f.word) > 1 }

// words returns the memory of a wide element. gnark-crypto has no method that
// takes words, and one that takes bytes would make them escape.
func words[E upTo256Bits](z *E) []uint64 {
	return unsafe.Slice((*uint64)(unsafe.Pointer(z)), len(*z))
}

func (f *backend[V, E, PE, PV]) set(z *E, e field.Elem) {
	switch len(*z) {
	case 1:
		PE(z).SetUint64(e[0])
		return
	case len(e):
		*(*field.Elem)(words(z)) = e // unlike copy, this needs no function call
	default:
		copy(words(z), e[:])
	}
	PE(z).Mul(z, &f.rSquared)
}

func (f *backend[V, E, PE, PV]) get(z *E) field.Elem {
	if f.wide() {
		switch z := any(z).(type) { // a constraint cannot cover results of different lengths
		case interface{ Bits() [4]uint64 }:
			return z.Bits()
		case interface{ Bits() [3]uint64 }:
			w := z.Bits()
			return field.Elem{w[0], w[1], w[2]}
		case interface{ Bits() [2]uint64 }:
			w := z.Bits()
			return field.Elem{w[0], w[1]}
		}
	}
	return field.Uint64(PE(z).Uint64())
}
