package cell

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"example.com/dcled/catalog"
	"example.com/dcled/results"
)

// The table and the released package results must agree on every name and default.
func TestEveryDimensionSurvivesTheNameOfAResult(t *testing.T) {
	base := results.Key{Op: results.Wait, Scheme: "s", Backend: "b", N: 1}
	for _, d := range append(slices.Clone(Dimensions), Setting("own")) {
		k := d.With(base, "7")
		parsed, err := results.ParseKey(k.String())
		if err != nil || parsed != k || d.Of(parsed) != "7" || !strings.Contains(k.String(), "/"+d.Name+"=7") {
			t.Errorf("%s: %v gives %+v, %v", d.Name, k, parsed, err)
		}
		hasField := k.Extra == ""
		if spelled := d.Spelled(base, d.Default); hasField && d.Default != "" && spelled.Canonical() != base {
			t.Errorf("%s: results does not take %s for its default", d.Name, d.Default)
		}
		if d.Default != "" && d.With(k, d.Default) != base {
			t.Errorf("%s: its default stays in %v", d.Name, d.With(k, d.Default))
		}
	}
}

func TestGridCells(t *testing.T) {
	grid := Grid{"scheme": {"all"}, "n": {"20", "10"}, "own": {"1", "2"}}.WithAll([]string{"a", "b"}, nil)
	grid["backend"] = []string{"x"}
	var got []string
	for _, k := range grid.Cells() {
		got = append(got, fmt.Sprint(k.N, k.Scheme, k.Extra))
	}
	want := "20a/own=1 20a/own=2 20b/own=1 20b/own=2 10a/own=1 10a/own=2 10b/own=1 10b/own=2"
	if strings.Join(got, " ") != want || grid.Count() != 8 {
		t.Errorf("got %q", got)
	}
}

func TestASchemeKeepsOnlyItsOwnSettings(t *testing.T) {
	k := results.Key{Bits: 1024, Extra: "/mine=2/other=5/shape=squares/usual=1"}
	entry := catalog.Scheme{Settings: []catalog.Setting{{Name: "mine", Default: "1"}, {Name: "usual", Default: "1"}}}
	got := OfScheme(k, Defaults(entry))
	if got != (results.Key{Extra: "/mine=2/shape=squares"}) || Config(got).Settings != "/mine=2" {
		t.Errorf("got %+v", got)
	}
}

func TestNumbersAreOrderedByValue(t *testing.T) {
	want := []results.Key{{Bits: 1024}, {Extra: "/own=2"}, {Extra: "/own=10"}, {Bits: 4096}}
	got := slices.Clone(want)
	slices.Reverse(got)
	slices.SortFunc(got, Compare)
	if !slices.Equal(got, want) {
		t.Errorf("got %+v", got)
	}
}

func TestOnlyASparseProgramMayHaveAMillionInputs(t *testing.T) {
	for name, values := range map[string][]string{"shape": {"dense", "squares"}, "terms": {"0", "5"}} {
		grid := Grid{"n": {"1000000"}, name: values}
		if err := grid.CheckSizes(); err != nil {
			t.Errorf("%s: %v", name, err)
		}
		grid[name] = values[:1]
		if grid.CheckSizes() == nil {
			t.Errorf("%s: a dense program passes", name)
		}
	}
}
