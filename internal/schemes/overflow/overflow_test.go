// Package overflow tests sizes that do not fit a 32-bit int. It stands apart from the tests
// that import the catalogue, which does not compile for 32 bits. On a 64-bit machine:
//
//	GOARCH=arm go test -exec qemu-arm ./internal/schemes/... ./schemes/poly ./field
package overflow

import (
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"

	"example.com/dcled/baseline/dced"
	"example.com/dcled/field"
	"example.com/dcled/field/u128"
	"example.com/dcled/schemes"
	"example.com/dcled/schemes/dsdcled"
	"example.com/dcled/schemes/poly"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func TestLengthOfSharesDoesNotWrap(t *testing.T) {
	labels := must(schemes.ColumnLabels("x", 0, poly.MaxInputs))
	for want, s := range map[string]schemes.Scheme{
		"want 4294967296": must(dsdcled.NewVerifiable(u128.New(), 8)),                   // 2^24 * 8 values * 32 bytes
		"want 4563403":    must(dced.NewPaillier(u128.New(), dced.Options{Bits: 1024})), // 2^24 * 272 bytes, and a key
	} {
		if _, err := s.DecodeShares(1, labels, nil); !errors.Is(err, field.ErrEncoding) || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got error %v, %s", s.Info().Name, err, want)
		}
	}
}

func TestProgramTooLongFor32Bits(t *testing.T) {
	if math.MaxInt > math.MaxInt32 {
		t.Skip("every program fits")
	}
	// The terms take just under 2^31 bytes, and the label takes the whole past that.
	const n = 11583
	names := []string{strings.Repeat("x", 1<<20)}
	for len(names) < n {
		names = append(names, fmt.Sprint(len(names)))
	}
	f := must(poly.Dense(n, 2, func(int) field.Elem { return field.Elem{} }))
	if _, err := schemes.EncodeProgram(field.Modulus{1, 3: 1 << 63}, f, must(schemes.NewLabels(names...))); !errors.Is(err, poly.ErrSize) {
		t.Errorf("got error %v", err)
	}
}
