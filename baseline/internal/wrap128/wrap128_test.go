package wrap128

import (
	"cmp"
	"math/big"
	"math/rand/v2"
	"testing"

	"pgregory.net/rapid"

	"example.com/dcled/field"
	"example.com/dcled/internal/seeded"
)

func TestAgreesWithMathBig(t *testing.T) {
	r, half := New(), rapid.OneOf(rapid.Just(^uint64(0)), rapid.Uint64())
	seeded.Check(t, func(t *rapid.T) {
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

func TestMatricesAgreeWithMathBig(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for name, draw := range map[string]func() field.Elem{
		"random":   func() field.Elem { return field.Elem{random.Uint64(), random.Uint64()} },
		"all ones": func() field.Elem { return field.Elem{1<<64 - 1, 1<<64 - 1} },
	} {
		for _, r := range []field.Field{New(), Fastest()} {
			for _, columns := range []int{1, 7, 8, 9, 1023, 1024, 1033, 5000} {
				x := r.NewVector(columns)
				var row []byte
				want := new(big.Int)
				for j := range columns {
					entry := draw()
					x.Set(j, draw())
					row = r.Modulus().Append(row, entry)
					want.Add(want, new(big.Int).Mul(entry.Big(), x.At(j).Big()))
				}
				shape := field.Shape{Columns: columns, Starts: []int{0}}
				ys := []field.Vector{r.NewVector(1), r.NewVector(1)}
				m, err := field.DecodeMatrix(r, shape, [][]byte{row})
				if err := cmp.Or(err, field.MulEncoded(r, shape, [][]byte{row}, ys[:1], []field.Vector{x})); err != nil {
					t.Fatal(err)
				}
				m.Mul(ys[1:], []field.Vector{x})
				if want := r.Modulus().Reduce(want); ys[0].At(0) != want || ys[1].At(0) != want {
					t.Errorf("%s, %d columns: got %v encoded and %v laid out, want %v", name, columns, ys[0].At(0), ys[1].At(0), want)
				}
			}
		}
	}
}
