package wrap128

import (
	"math/big"
	"testing"

	"pgregory.net/rapid"

	"example.com/dcled/field"
)

func TestAgreesWithMathBig(t *testing.T) {
	r, half := New(), rapid.OneOf(rapid.Just(^uint64(0)), rapid.Uint64())
	rapid.Check(t, func(t *rapid.T) {
		a := field.Elem{half.Draw(t, "a0"), half.Draw(t, "a1")}
		b := field.Elem{half.Draw(t, "b0"), half.Draw(t, "b1")}
		x := r.NewVector(2)
		x.Set(0, a)
		x.SetBlocks(1, [][16]byte{[16]byte(r.Modulus().Append(nil, b))})
		squares := new(big.Int).Mul(a.Big(), a.Big())
		var dot field.Elem
		x.AddDot(&dot, x)
		for name, c := range map[string]struct {
			got  field.Elem
			want *big.Int
		}{
			"Add": {r.Add(a, b), new(big.Int).Add(a.Big(), b.Big())},
			"Sub": {r.Sub(a, b), new(big.Int).Sub(a.Big(), b.Big())},
			"Mul": {r.Mul(a, b), new(big.Int).Mul(a.Big(), b.Big())},
			"Dot": {dot, squares.Add(squares, new(big.Int).Mul(b.Big(), b.Big()))},
		} {
			if want := r.Modulus().Reduce(c.want); c.got != want {
				t.Errorf("%s: got %v, want %v", name, c.got, want)
			}
		}
	})
}
