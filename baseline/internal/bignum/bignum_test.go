package bignum

import (
	"bytes"
	"errors"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"example.com/dcled/field"
	"example.com/dcled/internal/seeded"
)

func eachLibrary(t *testing.T, test func(t *testing.T, lib Library)) {
	for _, lib := range Libraries() {
		t.Run(lib.Name(), func(t *testing.T) { test(t, lib) })
	}
}

// numbers have up to the given count of words, most of them 0 or all ones, which
// is where carries go wrong.
func numbers(words int) *rapid.Generator[*big.Int] {
	word := rapid.OneOf(rapid.Just[uint](0), rapid.Just(^uint(0)), rapid.Uint())
	return rapid.Map(rapid.SliceOfN(word, 0, words), func(ws []uint) *big.Int {
		bits := make([]big.Word, len(ws))
		for i, w := range ws {
			bits[i] = big.Word(w)
		}
		return new(big.Int).SetBits(bits)
	})
}

func drawModulus(t *rapid.T, lib Library) *Modulus {
	n := numbers(6).Draw(t, "n")
	return NewModulus(lib, n.SetBit(n, 0, 1).SetBit(n, 1, 1))
}

func TestArithmeticAgreesWithMathBig(t *testing.T) {
	eachLibrary(t, func(t *testing.T, lib Library) {
		seeded.Check(t, func(t *rapid.T) {
			m := drawModulus(t, lib)
			x, y, e := numbers(8).Draw(t, "x"), numbers(8).Draw(t, "y"), numbers(3).Draw(t, "e")
			if rapid.Bool().Draw(t, "negative") { // GMP's views have no sign of their own
				x.Neg(x)
			}
			power := new(big.Int).Exp(x, e, m.n)
			for name, pair := range map[string][2]*big.Int{
				"Int":       {m.Int(m.Residue(x)), x},
				"Mul":       {m.Mul(x, y), new(big.Int).Mul(x, y)},
				"Square":    {m.Int(m.Square(m.Residue(x), 3)), new(big.Int).Exp(x, big.NewInt(8), m.n)},
				"Exp":       {m.Exp(x, e), power},
				"FixedBase": {m.NewFixedBase(x, e.BitLen()).Exp(e), power},
			} {
				if got, want := pair[0], new(big.Int).Mod(pair[1], m.n); got.Cmp(want) != 0 {
					t.Errorf("%s: got %x, want %x", name, got, want)
				}
			}
		})
	})
}

// Each size of modulus has a kernel of its own, and its last limb its own case.
func TestFullSizeModuli(t *testing.T) {
	eachLibrary(t, func(t *testing.T, lib Library) {
		for _, bits := range []int{1536, 1663, 1664, 3072, 3327, 3328, 6144, 6239} {
			allOnes := new(big.Int).Sub(PowerOfTwo(bits), big.NewInt(1))
			third := new(big.Int).Quo(allOnes, big.NewInt(3))
			for _, n := range []*big.Int{allOnes, new(big.Int).SetBit(third.SetBit(third, bits-1, 1), 0, 1)} {
				m, e := NewModulus(lib, n), new(big.Int).Rsh(third, uint(bits-520))
				for _, x := range []*big.Int{new(big.Int).Sub(n, big.NewInt(1)), new(big.Int).Quo(n, big.NewInt(1000003))} {
					want := new(big.Int).Exp(x, e, n)
					if m.Exp(x, e).Cmp(want) != 0 || m.Mul(x, want).Cmp(want.Mod(want.Mul(want, x), n)) != 0 {
						t.Errorf("wrong at %d bits", bits)
					}
				}
			}
		}
	})
}

func TestMultiExp(t *testing.T) {
	eachLibrary(t, func(t *testing.T, lib Library) {
		seeded.Check(t, func(t *rapid.T) {
			m, want := drawModulus(t, lib), big.NewInt(1)
			var bases []Residue
			var exponents []field.Elem
			for range rapid.IntRange(0, 3*minBases).Draw(t, "n") {
				x, e := numbers(6).Draw(t, "x"), numbers(4).Draw(t, "e")
				exponent, _ := field.FromBig(e)
				bases, exponents = append(bases, m.Residue(x)), append(exponents, exponent)
				want.Mul(want, x.Exp(x, e, m.n)).Mod(want, m.n)
			}
			before := slices.Concat(bases...)
			if got := m.Int(m.MultiExp(bases, exponents, rapid.IntRange(0, 3).Draw(t, "threads"))); got.Cmp(want) != 0 {
				t.Errorf("got %x, want %x", got, want)
			}
			if !slices.Equal(before, slices.Concat(bases...)) {
				t.Error("the bases changed")
			}
		})
	})
}

func TestPowers(t *testing.T) {
	prime := new(big.Int).Sub(PowerOfTwo(521), big.NewInt(1))
	eachLibrary(t, func(t *testing.T, lib Library) {
		m := NewModulus(lib, prime)
		if m.NewPowers([]Residue{m.one, m.Residue(prime)}, 128) != nil {
			t.Error("0 has an inverse")
		}
		seeded.Check(t, func(t *rapid.T) {
			words := rapid.IntRange(1, 4).Draw(t, "words")
			want := big.NewInt(1)
			var bases []Residue
			var exponents []field.Elem
			for range rapid.IntRange(1, 3*minBases).Draw(t, "n") {
				x := numbers(6).Draw(t, "x")
				x.Add(x, big.NewInt(1))
				e := numbers(words).Draw(t, "e")
				exponent, _ := field.FromBig(e)
				bases = append(bases, m.Residue(x))
				exponents = append(exponents, exponent)
				want.Mul(want, x.Exp(x, e, prime)).Mod(want, prime)
			}
			powers := m.NewPowers(bases, 64*words)
			for range 2 { // the first use must leave the table as it is
				if got := m.Int(powers.MultiExp(exponents, rapid.IntRange(0, 3).Draw(t, "threads"))); got.Cmp(want) != 0 {
					t.Errorf("got %x, want %x", got, want)
				}
			}
		})
	})
}

// Products that do not depend on each other run side by side on IFMA, in a kernel of their own.
func TestIndependentProducts(t *testing.T) {
	eachLibrary(t, func(t *testing.T, lib Library) {
		seeded.Check(t, func(t *rapid.T) {
			bits := rapid.SampledFrom([]int{64, 519, 520, 1024, 1559, 2048, 3072, 3119, 4096, 6144, 6239}).Draw(t, "bits")
			n := new(big.Int).Sub(PowerOfTwo(bits), big.NewInt(1))
			n.Xor(n, new(big.Int).Mod(numbers(bits/64).Draw(t, "n"), PowerOfTwo(bits-1))).SetBit(n, 0, 1)
			m := NewModulus(lib, n)
			count := rapid.IntRange(1, 12).Draw(t, "products")
			var table []big.Word
			var values []*big.Int
			for range count + 1 {
				x := numbers(bits/64+1).Draw(t, "x")
				if rapid.Bool().Draw(t, "negative") {
					x.Not(x)
				}
				values = append(values, m.unpack(m.pad(x)))
				table = append(table, m.pad(x)...)
			}
			var steps []step
			for i := range int32(count) {
				steps = append(steps, step{i, ^i, ^(i + 1)})
			}
			work := make([]big.Word, count*m.words)
			lib.run(m, steps, work, table)
			inverse := new(big.Int).ModInverse(PowerOfTwo(m.limbs*m.radix), n)
			for i := range count {
				want := new(big.Int).Mul(values[i], values[i+1])
				if !slices.Equal(m.at(work, i), m.pad(want.Mul(want, inverse))) {
					t.Errorf("product %d is wrong", i)
				}
			}
		})
	})
}

func TestMultiExpInParts(t *testing.T) {
	const n = 2*maxBases + 1
	m := NewModulus(General(), big.NewInt(1<<61-1))
	bases, exponents := slices.Repeat([]Residue{m.Residue(big.NewInt(3))}, n), make([]field.Elem, n)
	for i := range exponents {
		exponents[i] = field.Uint64(uint64(i))
	}
	want := new(big.Int).Exp(big.NewInt(3), big.NewInt(n*(n-1)/2), m.n)
	if got := m.Int(m.MultiExp(bases, exponents, 1)); got.Cmp(want) != 0 {
		t.Errorf("got %v, want %v", got, want)
	}
}

// The limits are what the best window size costs: Straus's method at n = 10, and
// Pippenger's at n = 1000.
func TestMultiExpMultiplications(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for n, limit := range map[int]int{10: 128 + 10*(8+26), 1000: 19 * (1000 + 128)} {
		powers := make(heap, n)
		for i := range powers {
			powers[i] = power{field.Elem{random.Uint64(), random.Uint64()}, int32(i + 1)}
		}
		got := len(bosCoster(powers))
		if t.Logf("n = %d: %d multiplications", n, got); got > limit {
			t.Errorf("that is more than %d", limit)
		}
	}
}

func TestDecode(t *testing.T) {
	m := NewModulus(General(), big.NewInt(0x1001))
	if x, err := m.Decode([]byte{0, 7}); err != nil || !bytes.Equal(m.Encode(x), []byte{0, 7}) {
		t.Errorf("got %v, %v", x, err)
	}
	for _, bad := range [][]byte{nil, {7}, {0, 0, 7}, {0, 0}, {0x10, 1}} {
		if _, err := m.Decode(bad); !errors.Is(err, field.ErrEncoding) {
			t.Errorf("value %x: got error %v", bad, err)
		}
	}
	for _, bad := range [][]byte{nil, {1}, {0x7f, 1}, {0x80, 2}} {
		if _, err := DecodeN(bad); !errors.Is(err, field.ErrEncoding) {
			t.Errorf("modulus %x: got error %v", bad, err)
		}
	}
}

func TestPrime(t *testing.T) {
	for _, lib := range Libraries() {
		p := Prime(lib, 512, 128, 1)
		if p.BitLen() != 512 || p.Bit(510) != 1 || new(big.Int).Mod(p, PowerOfTwo(128)).Cmp(big.NewInt(1)) != 0 || !p.ProbablyPrime(20) {
			t.Errorf("%s: got %v", lib.Name(), p)
		}
	}
}
