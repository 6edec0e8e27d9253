package workload

import (
	"testing"

	"example.com/dcled/field/u128"
	"example.com/dcled/schemes"
	"example.com/dcled/schemes/poly"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func TestTermBytesAreThoseOfTheEncoding(t *testing.T) {
	const n = 30
	m := u128.New().Modulus()
	data := must(New(m, n, 1))
	header := len(must(schemes.EncodeProgram(m, must(poly.NewBuilder(n).Build()), data.Labels)))
	for _, size := range []Size{{N: n}, {N: n, Terms: 7}, {N: n, Terms: n, Powers: true}} {
		for _, degree := range []int{2, 3} {
			encoded := must(schemes.EncodeProgram(m, must(data.Sized(size, degree, 0)), data.Labels))
			if got, want := size.TermBytes(degree, m), int64(len(encoded)-header); got != want {
				t.Errorf("%+v at degree %d: %d bytes, want %d", size, degree, got, want)
			}
		}
	}
}
