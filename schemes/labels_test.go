package schemes_test

import (
	"errors"
	"fmt"
	"math"
	"testing"

	"example.com/dcled/schemes"
	"example.com/dcled/schemes/poly"
)

func ExampleNewLabels() {
	_, err := schemes.NewLabels("monday", "tuesday", "monday")
	fmt.Println(err, errors.Is(err, schemes.ErrRepeatedLabel))
	// Output: repeated label "monday" at positions 0 and 2 true
}

func TestNumberedLabels(t *testing.T) {
	got, _ := schemes.NumberedLabels("x", 9, 2)
	want, _ := schemes.NewLabels("x9", "x10")
	if i, ok := got.Index("x10"); !got.Equal(want) || i != 1 || !ok {
		t.Errorf("got %q and %q", got.At(0), got.At(1))
	}
	for _, n := range []int{-1, 0, poly.MaxInputs + 1, math.MaxInt} {
		if _, err := schemes.NumberedLabels("x", 0, n); !errors.Is(err, poly.ErrSize) {
			t.Errorf("%d labels: %v", n, err)
		}
	}
}
