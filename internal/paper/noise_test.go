package paper

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"example.com/dcled/field"
	"example.com/dcled/internal/render/document"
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

// pairedRun has the main claim's cells in six pairs. The machine's speed doubles over the run, and each
// pair's leads are those of Table 1 times one of the factors.
func pairedRun(t *testing.T, quietSlices int, factors [6]float64) *results.File {
	text := "dcled-format: 1\nbackend-gmp: modulus=" + field.P128().Big().String() + " rank=20 textbook=true\n"
	for _, n := range table1Sizes {
		for i, factor := range factors {
			for scheme, slower := range map[string]float64{dcled + printed: 1, vdcled + printed: 1, joyeLibert: factor} {
				ns := published(scheme, results.Eval, n).Median * slower * (1 + float64(i)/5)
				text += fmt.Sprintf("BenchmarkEval/scheme=%s/backend=gmp/n=%d 1 %v ns/op %[3]v ran-ns 5 quiet-%% %d quiet-slices 2 probe-ratio %d pair 300000 power-ns\n",
					scheme, n, ns, quietSlices, 10*n+i)
			}
		}
	}
	f, err := results.Read(strings.NewReader(text), "f")
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func TestPairsDecideTheMainClaimOnAnyCore(t *testing.T) {
	const quiet, busy = 1, 0
	near := [6]float64{1.3, 1.31, 1.29, 1.3, 1.32, 1.28} // an unpaired range would cross the limit of 1.5
	for name, c := range map[string]struct {
		f       *results.File
		verdict document.Verdict
		says    string
	}{
		"quiet":                   {pairedRun(t, quiet, near), document.Holds, "the moments when it was quiet"},
		"never quiet":             {pairedRun(t, busy, near), document.Holds, "a busy core: it was quiet for only 5% of the time"},
		"a baseline that is slow": {pairedRun(t, busy, [6]float64{2, 2.1, 1.9, 2, 2, 2}), document.DoesNotHold, "took 300 µs in this run"},
		"pairs across the limit":  {pairedRun(t, busy, [6]float64{1.2, 1.3, 1.4, 1.4, 1.6, 1.7}), document.Inconclusive, "could be anywhere from"},
	} {
		var text string
		for _, out := range Report(c.f).Outputs() {
			text += out.Content
		}
		if got := Claims(c.f)[0].Verdict(); got != c.verdict || !strings.Contains(text, c.says) {
			t.Errorf("%s: the verdict is %v, and the report should say %q:\n%.1500s", name, got, c.says, text)
		}
	}
}
