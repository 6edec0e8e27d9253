package wire

import (
	"math"
	"strings"
	"testing"

	"example.com/dcled/internal/schemes/codec"
	"example.com/dcled/schemes"
)

// A server reserves memory for labels from their header alone, which does not say if they are a range.
func TestListSizeBoundsTheLabels(t *testing.T) {
	for _, prefix := range []int{1, 2, codec.MaxPrefix, codec.MaxPrefix + 1} {
		for _, count := range []int{1, 1000} {
			labels, err := schemes.ColumnLabels(strings.Repeat("x", prefix-1), math.MaxInt-count, count)
			if err != nil {
				t.Fatal(err)
			}
			var asList uint64
			for i := range count {
				asList += 4 + uint64(len(labels.At(i)))
			}
			if h, _, _ := EncodeLabels(labels); h.ListSize() < asList || h.ListSize() > 2*asList {
				t.Errorf("%d labels with a prefix of %d bytes take %d, and the bound is %d", count, prefix, asList, h.ListSize())
			}
		}
	}
}
