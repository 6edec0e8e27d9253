package schemes_test

import (
	"errors"
	"slices"
	"testing"

	"example.com/dcled/field"
	"example.com/dcled/schemes"
)

// Bytes that a decoder ignores would give one list of labels many encodings.
func TestListOfLabelsHasOneLength(t *testing.T) {
	data := must(must(schemes.NewLabels("first", "", "last")).MarshalBinary())
	padded := slices.Concat(data, make([]byte, 8))
	for n := range len(padded) + 1 {
		_, err := schemes.DecodeLabels(padded[:n])
		if n == len(data) && err != nil || n != len(data) && !errors.Is(err, field.ErrEncoding) {
			t.Errorf("%d bytes, where the encoding has %d: %v", n, len(data), err)
		}
	}
}
