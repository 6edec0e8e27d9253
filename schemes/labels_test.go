package schemes_test

import (
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"

	"example.com/dcled/internal/schemes/codec"
	"example.com/dcled/internal/schemes/fingerprint"
	"example.com/dcled/schemes"
	"example.com/dcled/schemes/poly"
)

func ExampleNewLabels() {
	_, err := schemes.NewLabels("monday", "tuesday", "monday")
	fmt.Println(err, errors.Is(err, schemes.ErrRepeatedLabel))
	// Output: repeated label "monday" at positions 0 and 2 true
}

// rangeOf returns a range with any prefix, as stored labels may have one.
func rangeOf(prefix string, first, n int) *schemes.Labels {
	return must(schemes.DecodeLabels(codec.EncodeRange(prefix, first, n)))
}

// A range must behave like the list that it stands for.
func TestRangesAreLists(t *testing.T) {
	for _, first := range []int{0, 8, 98, math.MaxInt - 6} {
		for _, prefix := range []string{"", "x", "x1", "x0", "7", strings.Repeat("p", 255)} {
			var names []string
			for i := range 6 {
				names = append(names, fmt.Sprint(prefix, first+i))
			}
			list, numbered := must(schemes.NewLabels(names...)), rangeOf(prefix, first, 6)
			for _, suffix := range []string{"", "0", "00", "09", "+9", "-0", "-1", "5", "6", "7", "9", "9 ", "13", "14", "1_0", "103", fmt.Sprint(first), "99999999999999999999"} {
				i, ok := numbered.Index(prefix + suffix)
				if j, found := list.Index(prefix + suffix); i != j || ok != found {
					t.Errorf("%.4q from %d, label %q: got %d, %v, want %d, %v", prefix, first, suffix, i, ok, j, found)
				}
			}
			if again := must(schemes.DecodeLabels(must(numbered.MarshalBinary()))); !again.Equal(list) || !list.Equal(numbered) {
				t.Errorf("%.4q from %d differs from its list", prefix, first)
			}
			if hash := fingerprint.Labels(list); hash != fingerprint.Labels(numbered) || hash == fingerprint.Labels(rangeOf(prefix, first, 5)) {
				t.Errorf("%.4q from %d: the fingerprint does not go by the labels", prefix, first)
			}
		}
	}
	tens := rangeOf("x", 10, 10)
	if !tens.Equal(rangeOf("x1", 0, 10)) || tens.Equal(rangeOf("x", 11, 10)) ||
		rangeOf("x", 10, 11).Equal(rangeOf("x1", 0, 11)) {
		t.Error("Equal goes by how ranges are written, not by their labels")
	}
}

func TestColumnsShareNoLabel(t *testing.T) {
	owners := map[string]string{}
	for _, name := range []string{"", ":", "1", ":1", "q", "q1", "q11", "q:", "q:1", "q:1:", "q1:1"} {
		labels := must(schemes.ColumnLabels(name, 0, 120))
		for i := range labels.Len() {
			if owner, taken := owners[labels.At(i)]; taken {
				t.Fatalf("columns %q and %q share %q", owner, name, labels.At(i))
			}
			owners[labels.At(i)] = name
		}
	}
}

// Stored tables rely on these very labels.
func TestColumnLabels(t *testing.T) {
	labels := must(schemes.ColumnLabels("3", 9, 2))
	if _, _, isRange := labels.Range(); !isRange || !labels.Equal(must(schemes.NewLabels("3:9", "3:10"))) {
		t.Errorf("got %q and %q; a range: %v", labels.At(0), labels.At(1), isRange)
	}
	for _, c := range [][2]int{{-1, 2}, {math.MaxInt, 1}, {0, 0}, {0, math.MinInt}, {0, poly.MaxInputs + 1}} {
		if _, err := schemes.ColumnLabels("x", c[0], c[1]); !errors.Is(err, poly.ErrSize) {
			t.Errorf("%d rows from %d on: %v", c[1], c[0], err)
		}
	}
}
