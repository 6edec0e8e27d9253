package prf

import (
	"math/big"
	"slices"
	"strings"
	"testing"

	"example.com/dcled/field"
	"example.com/dcled/field/bn254"
	"example.com/dcled/field/goldilocks"
	"example.com/dcled/field/koalabear"
	"example.com/dcled/field/mamabear"
	"example.com/dcled/field/u128"
	"example.com/dcled/internal/schemes/codec"
	"example.com/dcled/schemes"
)

func TestRFC4493(t *testing.T) {
	if err := SelfTest(); err != nil {
		t.Error(err)
	}
}

func TestAESMatchesTheStandardLibrary(t *testing.T) {
	blocks := [][16]byte{{}, {1}, {15: 0xff}}
	for range 100 {
		key, want := Key(blocks[0]), slices.Clone(blocks)
		newStdAES(key).encrypt(want, want, key)
		if newEncrypter(key).encrypt(blocks, blocks, key); !slices.Equal(blocks, want) {
			t.Fatalf("key %x: got %x, want %x", key, blocks, want)
		}
	}
}

// The distances, as powers of two, were worked out in Python's integers.
func TestBlocks(t *testing.T) {
	for _, c := range []struct {
		bits   uint
		offset int64
		want   int
	}{
		{128, -159, 1},       // the default prime: -120.7
		{128, 0, 1},          // Joye-Libert's ring: uniform
		{16, 1, 1},           // -128.0
		{31, -1, 1},          // -124.0
		{61, -1, 1},          // -122.0
		{127, -1, 1},         // -127.0
		{31, 1 - 1<<24, 2},   // koalabear: -99.0, and with two blocks -227.3
		{49, 1 - 1<<34, 2},   // mamabear: -90.4, then -209.1
		{64, 1 - 1<<32, 2},   // goldilocks: -96.0, then -224.0
		{89, -1, 2},          // -89.0, then -178.0
		{100, -15, 2},        // -96.1, then -192.2
		{127, 29, 1},         // -122.1
		{128, 1 - 1<<28, 1},  // just within
		{128, -1 - 1<<28, 2}, // just outside
		{130, -5, 2},         // one block cannot reach most residues
	} {
		m := new(big.Int).Lsh(big.NewInt(1), c.bits)
		e, err := field.FromBig(m.Add(m, big.NewInt(c.offset)))
		if got := blocks(field.Modulus(e)); err != nil || got != c.want {
			t.Errorf("2^%d%+d: got %d blocks, %v; want %d", c.bits, c.offset, got, err, c.want)
		}
	}
}

// The batched path must equal the definition, for every length of label and
// across a batch boundary.
func TestFillMatchesTheDefinition(t *testing.T) {
	var names []string
	for n := range batchSize + 3 {
		names = append(names, strings.Repeat("l\x80\x00", n)[:n])
	}
	labels, err := schemes.NewLabels(names...)
	if err != nil {
		t.Fatal(err)
	}
	other, err := schemes.NewLabels("other")
	if err != nil {
		t.Fatal(err)
	}
	for f, blocks := range map[field.Field]int{u128.New(): 1, goldilocks.New(): 2, koalabear.New(): 2, mamabear.New(): 2, bn254.New(): 3} {
		const first = 254
		dst := []field.Vector{f.NewVector(len(names)), f.NewVector(len(names))}
		p := New(f, Key{7})
		p.Fill([]field.Vector{f.NewVector(1)}, other, 0) // its spare vectors have another length
		p.Fill(dst[:1], labels, 0)                       // and then are too few
		p.Fill(dst, labels, first)
		for k, v := range dst {
			for j, name := range names {
				var wide []byte
				for mac := newCMAC(Key{7}); len(wide) < 16*blocks; mac = newCMAC(mac.sum(nil)) {
					tag := mac.sum(append([]byte(name), byte(first+k)))
					wide = append(wide, tag[:]...)
				}
				if want := f.Modulus().Reduce(new(big.Int).SetBytes(wide)); v.At(j) != want {
					t.Fatalf("%s: F(label of %d bytes, %d) = %v, want %v", f.Name(), j, first+k, v.At(j), want)
				}
			}
		}
	}
}

// Ranges take a quicker way. Prefixes of every length put the last digit, and the step
// to one digit more, at every place in a block.
func TestRangesEqualLists(t *testing.T) {
	f, n := u128.New(), batchSize+40
	p := New(f, Key{7})
	for length := range 16 * 5 {
		numbered, err := schemes.DecodeLabels(codec.EncodeRange(strings.Repeat("p", length), []int{0, 973, 1946, 99_800, 7}[length%5], n))
		if err != nil {
			t.Fatal(err)
		}
		names := make([]string, n)
		for i := range names {
			names[i] = numbered.At(i)
		}
		listed, err := schemes.NewLabels(names...)
		if err != nil {
			t.Fatal(err)
		}
		got, want := f.NewVector(n), f.NewVector(n)
		p.Fill([]field.Vector{got}, numbered, 3)
		p.Fill([]field.Vector{want}, listed, 3)
		for i := range n {
			if got.At(i) != want.At(i) {
				t.Fatalf("F(%q, 3) = %v in a range, and %v in a list", names[i], got.At(i), want.At(i))
			}
		}
	}
}
