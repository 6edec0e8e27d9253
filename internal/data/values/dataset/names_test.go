package dataset

import (
	"slices"
	"strings"
	"testing"
)

func TestDownloadsKeepTheirColumns(t *testing.T) {
	for text, want := range map[string][]string{
		"\"\",\n1,2\n": {"column 1", "column 2"},
		HeaderLine([]string{"1,5", "2,500"}) + "3,4\n5,7\n": {"1,5", "2,500"},
	} {
		if in, err := Open(strings.NewReader(text), nil, auto); err != nil || !slices.Equal(in.Names, want) {
			t.Errorf("%q: got %+v, %v; want the columns %q", text, in, err, want)
		}
	}
}

func TestEmptyFirstColumnIsNoDecimalComma(t *testing.T) {
	if _, err := Open(strings.NewReader(",1\n,2\n"), nil, auto); err == nil || !strings.Contains(err.Error(), "--separator") {
		t.Errorf("got %v; want an error that names --separator", err)
	}
}
