package paper

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"example.com/dcled/internal/render/table"
	"example.com/dcled/internal/report"
	"example.com/dcled/results"
)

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
		r := Report(f)
		if got := Claims(f)[0].Cases[0].Checks[0].Value; got != c.want {
			t.Errorf("%s: the verdict is on %s, want %s", name, got, c.want)
		}
		if ours := report.Select(f).Time(report.Subject{Scheme: dcled, Backend: "gmp"}, results.Eval, 1000); ours.Median != 100 || ours.Hi != 102 || math.Abs(ours.Lo-98.04) > 0.01 {
			t.Errorf("%s: our own time is %+v", name, ours)
		}
		text := r.Outputs()[0].Content + r.Outputs()[1].Content
		if !strings.Contains(text, ",true,150,") || strings.Count(text, table.BusyMark+" marks a value that includes moments when other work slowed") != strings.Count(c.want, table.BusyMark) {
			t.Errorf("%s: the time as it ran, or the note on the mark, is wrong in\n%s", name, text)
		}
	}
}
