package dataset

import (
	"fmt"
	"strings"
	"testing"
)

func TestZeroBytesAreNamedWithTheirLine(t *testing.T) {
	for _, rows := range []int{3, 5000} { // within the start that is looked at first, and past it
		for _, last := range []string{"", "4,5"} {
			text := "id,v\n" + strings.Repeat("1,10\n", rows) + last + strings.Repeat("\x00", 8)
			_, err := Read(strings.NewReader(text), []string{"v"}, Options{})
			if want := fmt.Sprintf("line %d has NUL bytes", rows+2); err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("%d rows and %q: got %v, want %q", rows, last, err, want)
			}
		}
	}
}
