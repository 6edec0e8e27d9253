package prf

import (
	"math/big"
	"slices"
	"strings"
	"testing"

	"example.com/dcled/field"
	"example.com/dcled/field/bn254"
	"example.com/dcled/field/goldilocks"
	"example.com/dcled/field/u128"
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
		newStdAES(key).encrypt(want)
		if newEncrypter(key).encrypt(blocks); !slices.Equal(blocks, want) {
			t.Fatalf("key %x: got %x, want %x", key, blocks, want)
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
	for f, blocks := range map[field.Field]int{u128.New(): 1, goldilocks.New(): 1, bn254.New(): 3} {
		const first = 254
		dst := []field.Vector{f.NewVector(len(names)), f.NewVector(len(names))}
		New(f, Key{7}).Fill(dst, labels, first)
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
