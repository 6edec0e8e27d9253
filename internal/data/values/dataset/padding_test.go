package dataset

import (
	"fmt"
	"regexp"
	"strings"
	"testing"
)

func TestZeroBytesAreNamedWithTheirLine(t *testing.T) {
	for _, rows := range []int{3, 5000} { // within the sample, and past it
		for _, last := range []string{"", "4,5"} {
			text := "id,v\n" + strings.Repeat("1,10\n", rows) + last + strings.Repeat("\x00", 8)
			_, err := Read(strings.NewReader(text), []string{"v"}, Options{})
			want := fmt.Sprintf(`line %d(.*\\x00| has NUL bytes)`, rows+2)
			if err == nil || !regexp.MustCompile(want).MatchString(err.Error()) {
				t.Errorf("%d rows and %q: got %v, want %q", rows, last, err, want)
			}
		}
	}
}

func TestZeroBytesInAnotherColumnDoNoHarm(t *testing.T) {
	text := "note,v,name\n" + strings.Repeat("a,1,b\n", 5000) + "\x00,2,c\x00\x00\x00\x00\n"
	if _, err := Read(strings.NewReader(text), []string{"v"}, Options{}); err != nil {
		t.Error(err)
	}
}

func TestZeroBytesAreNamedInUTF16(t *testing.T) {
	text := "\xff\xfev\x00\n\x001\x00\n\x00" + strings.Repeat("\x00", 8)
	if _, err := Read(strings.NewReader(text), []string{"v"}, Options{}); err == nil || !strings.Contains(err.Error(), "line 3 has NUL bytes") {
		t.Errorf("got %v", err)
	}
}

func TestAnIndentedTableWithBorders(t *testing.T) {
	const text = "  +----+----+\n  | id | v  |\n  +----+----+\n  |  1 | 30 |\n  |  2 | 40 |\n  +----+----+\n"
	if got, err := Read(strings.NewReader(text), []string{"v"}, Options{}); err != nil || got.Rows() != 2 {
		t.Errorf("got %v and %v", got, err)
	}
}
