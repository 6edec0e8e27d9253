package gnark

import (
	"testing"

	"github.com/consensys/gnark-crypto/ecc/secp256k1/fp"
	"github.com/consensys/gnark-crypto/field/babybear"

	"example.com/dcled/internal/shorttest"
)

// The catalogue's test covers the built-in fields, with this processor's lanes.

func TestAllOf256Bits(t *testing.T) {
	f, err := New[fp.Vector]("secp256k1")
	if err != nil || f.Modulus().Big().Cmp(fp.Modulus()) != 0 {
		t.Fatalf("got %v, %v", f, err)
	}
	shorttest.Field(t, f)
}

func TestPaddingOnAnyProcessor(t *testing.T) {
	f, err := New[babybear.Vector]("babybear")
	if err != nil {
		t.Fatal(err)
	}
	f.(*backend[babybear.Vector, babybear.Element, *babybear.Element, *babybear.Vector]).lanes = 16
	shorttest.Field(t, f)
}

func TestNoName(t *testing.T) {
	if f, err := New[babybear.Vector](""); f != nil || err == nil {
		t.Errorf("got %v, %v", f, err)
	}
}
