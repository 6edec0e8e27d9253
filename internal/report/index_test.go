package report

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"example.com/dcled/results"
)

func TestAFullRunWinsOverAnEstimate(t *testing.T) {
	const head, cell = "dcled-format: 1\n", "BenchmarkEval/scheme=dcled/backend=u128/n=10"
	f, err := results.Read(strings.NewReader(head+
		cell+"/estimated=true 1 9 ns/op 64 answer-B\n"+cell+" 1 10 ns/op\n"+cell+"/estimated=true 1 7 ns/op\n"), "f")
	if err != nil {
		t.Fatal(err)
	}
	cells := newIndex(f)
	keys := cells.keys
	if len(keys) != 1 {
		t.Fatalf("keys: %v", keys)
	}
	full, size := cells.get(keys[0], results.NsPerOp), cells.get(keys[0], results.AnswerBytes)
	if full.Median != 10 || full.Estimated || size.Median != 64 || cells.get(keys[0], results.P99).OK() {
		t.Errorf("got %v and %v", full, size)
	}
	keys[0].Estimated = true
	if got, want := cells.exactly(keys[0], results.NsPerOp).Over(full), (results.Summary{Median: 0.8, Lo: 0.7, Hi: 0.9, Count: 1}); got.Summary != want || !got.Estimated || !got.Brief {
		t.Errorf("got %v, want %v", got, want)
	}
}

// tagged writes six samples of a cell, of which so many are quiet.
func tagged(cell string, ns, ran float64, quietOnes int, level float64) (text string) {
	for i := range 6 {
		text += fmt.Sprintf("Benchmark%s 1 %v ns/op %v ran-ns 40 quiet-%% %d quiet-slices %v probe-ratio\n", cell, ns, ran, max(quietOnes-i, 0), level)
	}
	return text
}

func TestRatiosAreLikeForLike(t *testing.T) {
	const ours, theirs = "Eval/scheme=dcled/backend=gmp/n=1000", "Eval/scheme=dced-jl/backend=gmp/n=1000"
	for name, c := range map[string]struct{ baseline, want string }{
		"both quiet":             {tagged(theirs, 400e3, 450e3, 4, 2), "4000×"},
		"a long call":            {tagged(theirs, 400e3, 450e3, 0, 2), "3000×†"},
		"only half are quiet":    {tagged(theirs, 400e3, 450e3, 3, 2), "3000×†"},
		"it only seemed quiet":   {tagged(theirs, 400e3, 450e3, 6, 2.6), "3000×†"},
		"from the first release": {strings.Repeat("Benchmark"+theirs+" 1 450000 ns/op\n", 6), "3000×†"},
	} {
		f, err := results.Read(strings.NewReader("dcled-format: 1\n"+tagged(ours, 100, 150, 6, 2)+c.baseline), "f")
		if err != nil {
			t.Fatal(err)
		}
		r := New(f)
		if got := r.Claims()[0].Cases[0].Checks[0].Value; got != c.want {
			t.Errorf("%s: the verdict is on %s, want %s", name, got, c.want)
		}
		if ours := r.selection.time(subject{dcled, "gmp", ""}, results.Eval, 1000); ours.Median != 100 || ours.Hi != 102 || math.Abs(ours.Lo-98.04) > 0.01 {
			t.Errorf("%s: our own time is %+v", name, ours)
		}
		text := r.markdown()
		if !strings.Contains(text, "| 150 ns (40%) |") || strings.Contains(text, "marks a time that may be too high") != strings.Contains(c.want, busyMark) {
			t.Errorf("%s: the time as it ran, or the note on the mark, is wrong in\n%s", name, text)
		}
	}
}
