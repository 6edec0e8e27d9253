package printed

import (
	"bytes"
	"testing"

	"example.com/dcled/field"
	"example.com/dcled/field/u128"
	"example.com/dcled/internal/schemes/workload"
	"example.com/dcled/schemes"
	"example.com/dcled/schemes/dcled"
	"example.com/dcled/schemes/vdcled"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// The larger n has several chunks of terms.
func TestKeysSharesAndAnswersAreThoseOfTheGroupedSchemes(t *testing.T) {
	f := u128.New()
	for _, pair := range [][2]schemes.Scheme{{dcled.New(f), DCLED(f)}, {vdcled.New(f), VDCLED(f)}} {
		grouped, asPrinted := pair[0], pair[1]
		for _, n := range []int{1, 70} {
			data := must(workload.New(f.Modulus(), n, 1))
			polynomial := must(data.Program(2, 0))
			client := must(grouped.KeyGen())
			twin := must(schemes.DecodeKey(asPrinted, must(schemes.EncodeKey(client))))
			shares := must(client.Encrypt(data.Labels, data.Messages))
			twinShares := must(twin.Encrypt(schemes.UnsafeAllowReuse(data.Labels), data.Messages))
			program := must(grouped.Prepare(polynomial, data.Labels))
			twinProgram := must(asPrinted.Prepare(polynomial, data.Labels))

			var answers []schemes.Answer
			for j := range shares {
				answers = append(answers, must(grouped.Eval(program, shares[j])))
				if !bytes.Equal(must(shares[j].MarshalBinary()), must(twinShares[j].MarshalBinary())) {
					t.Errorf("%s, n = %d: other shares for server %d", asPrinted.Info().Name, n, j+1)
				}
				if !bytes.Equal(answers[j], must(asPrinted.Eval(twinProgram, twinShares[j]))) {
					t.Errorf("%s, n = %d: another answer from server %d", asPrinted.Info().Name, n, j+1)
				}
			}
			if got, want := must(twin.Decrypt(twinProgram, answers)), must(data.Want(polynomial)); got != want {
				t.Errorf("%s, n = %d: got %v, want %v", asPrinted.Info().Name, n, got, want)
			}
			if _, err := asPrinted.Eval(program, twinShares[0]); err == nil {
				t.Errorf("%s took a program that is grouped by rows", asPrinted.Info().Name)
			}
		}
	}
}

// counting counts the products of its vectors. It has no matrices.
type counting struct {
	field.Field
	products *int
}

type countingVector struct {
	field.Vector
	products *int
}

func (c counting) NewVector(n int) field.Vector {
	return countingVector{c.Field.NewVector(n), c.products}
}

func inner(v field.Vector) field.Vector { return v.(countingVector).Vector }

func (v countingVector) Slice(lo, hi int) field.Vector {
	return countingVector{v.Vector.Slice(lo, hi), v.products}
}

func (v countingVector) Gather(x field.Vector, index []int32) { v.Vector.Gather(inner(x), index) }
func (v countingVector) Add(x, y field.Vector)                { v.Vector.Add(inner(x), inner(y)) }
func (v countingVector) Sub(x, y field.Vector)                { v.Vector.Sub(inner(x), inner(y)) }

func (v countingVector) Scale(x field.Vector, c field.Elem) {
	*v.products += v.Len()
	v.Vector.Scale(inner(x), c)
}

func (v countingVector) Mul(x, y field.Vector) {
	*v.products += v.Len()
	v.Vector.Mul(inner(x), inner(y))
}

func (v countingVector) AddDot(sum *field.Elem, y field.Vector) {
	*v.products += v.Len()
	v.Vector.AddDot(sum, inner(y))
}

func TestProductsPerTerm(t *testing.T) {
	const n, quadraticTerms = 50, 50 * 51 / 2
	for _, c := range []struct {
		scheme    func(field.Field) schemes.Scheme
		eval, dec int
	}{
		{DCLED, 6*quadraticTerms + n, 2*quadraticTerms + n},
		{VDCLED, 22*quadraticTerms + 2*n, 8*quadraticTerms + 2*n},
	} {
		products := 0
		scheme := c.scheme(counting{u128.New(), &products})
		data := must(workload.New(scheme.Info().Modulus, n, 1))
		client := must(scheme.KeyGen())
		shares := must(client.Encrypt(data.Labels, data.Messages))
		program := must(scheme.Prepare(must(data.Program(2, 0)), data.Labels))

		products = 0
		answers := []schemes.Answer{must(scheme.Eval(program, shares[0])), must(scheme.Eval(program, shares[1]))}
		if products != c.eval {
			t.Errorf("%s: %d products in Eval, want %d", scheme.Info().Name, products, c.eval)
		}
		products = 0
		must(client.Decrypt(program, answers))
		if products != c.dec {
			t.Errorf("%s: %d products in Dec, want %d", scheme.Info().Name, products, c.dec)
		}
	}
}
