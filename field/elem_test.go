package field_test

import (
	"bytes"
	"errors"
	"fmt"
	"math/big"
	"testing"

	"example.com/dcled/field"
	"example.com/dcled/field/u128"
)

func Example() {
	f := u128.New()
	x := f.NewVector(2)
	x.Set(0, field.Uint64(3))
	x.Set(1, f.Modulus().Reduce(big.NewInt(-4)))
	var squares field.Elem
	x.AddDot(&squares, x)
	fmt.Println(squares)
	// Output: 25
}

func TestModulus(t *testing.T) {
	if got := field.P128().String(); got != "340282366920938463463374607431768211297" {
		t.Errorf("p = %s", got)
	}
	for m, bits := range map[field.Modulus]int{{2}: 1, {256}: 8, {257}: 9, {0, 1}: 64, field.P128(): 128, {2: 1}: 128, {1, 0, 1}: 129} {
		largest := m.Reduce(big.NewInt(-1))
		if m.Bits() != bits || !m.Contains(largest) || m.Contains(field.Elem(m)) {
			t.Errorf("modulus %v: %d bits, want %d, or a wrong range", m, m.Bits(), bits)
		}
		draws := map[field.Elem]bool{largest: true}
		for range 100 {
			draws[m.Random()] = true
		}
		for e := range draws {
			if got, err := m.Decode(m.Append(nil, e)); got != e || err != nil || len(draws) < 2 {
				t.Errorf("modulus %v: %v came back as %v, %v, among %d draws", m, e, got, err, len(draws))
			}
		}
	}
}

func TestEncodingIsCanonical(t *testing.T) {
	p := field.P128()
	if got := p.Append([]byte{9}, field.Uint64(0x0102)); !bytes.Equal(got, []byte{0: 9, 15: 1, 16: 2}) {
		t.Errorf("got %x", got)
	}
	for _, data := range [][]byte{nil, make([]byte, 15), make([]byte, 17), p.Big().Bytes(), bytes.Repeat([]byte{0xff}, 16)} {
		if _, err := p.Decode(data); !errors.Is(err, field.ErrEncoding) {
			t.Errorf("Decode(%x): %v", data, err)
		}
	}
	for _, x := range []*big.Int{big.NewInt(-1), new(big.Int).Lsh(big.NewInt(1), 256)} {
		if _, err := field.FromBig(x); !errors.Is(err, field.ErrEncoding) {
			t.Errorf("FromBig(%v): %v", x, err)
		}
	}
}
