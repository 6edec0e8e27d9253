package paper

import (
	"math"
	"slices"
	"strings"
	"testing"

	"example.com/dcled/internal/render/chart"
	"example.com/dcled/internal/render/document"
	"example.com/dcled/internal/render/table"
	"example.com/dcled/internal/report"
	"example.com/dcled/internal/stats"
	"example.com/dcled/results"
)

func summarised(lo, median, hi float64, count int) stats.Value {
	return stats.Value{Summary: results.Summary{Median: median, Lo: lo, Hi: hi, Count: count}, Ranged: count >= results.MinSamples}
}

func TestRule(t *testing.T) {
	estimate := summarised(110, 115, 120, 6)
	estimate.Estimated = true
	quietEstimate := estimate
	quietEstimate.Noise = stats.Quiet
	brief := func(x float64) stats.Value {
		return stats.Value{Summary: summarised(x, x, x, 1).Summary, Brief: true}
	}
	for _, c := range []struct {
		ratio stats.Value
		want  document.Verdict
	}{
		{summarised(100, 110, 120, 6), document.Holds},
		{summarised(99, 110, 120, 6), document.Inconclusive},
		{summarised(80, 90, 100, 6), document.Inconclusive},
		{summarised(80, 90, 99, 6), document.DoesNotHold},
		{summarised(126, 126, 126, 1), document.Holds},
		{summarised(124, 124, 124, 1), document.Inconclusive},
		{summarised(81, 81, 81, 1), document.Inconclusive},
		{summarised(79, 79, 79, 1), document.DoesNotHold},
		{summarised(100, 300, 500, 2), document.Inconclusive},
		{estimate, document.Inconclusive},
		{quietEstimate, document.Holds},
		{brief(301), document.Holds},
		{brief(299), document.Inconclusive},
		{brief(34), document.Inconclusive},
		{brief(33), document.DoesNotHold},
		{stats.Value{}, document.Inconclusive},
	} {
		if got := atLeast(100).judge(c.ratio); got != c.want {
			t.Errorf("%v at least 100: %s, want %s", c.ratio, got, c.want)
		}
	}
}

func firstSamples(f *results.File) *results.File {
	f.Samples = slices.CompactFunc(f.Samples, func(a, b results.Sample) bool { return a.Key == b.Key })
	return f
}

func TestDoubtNamesTheBurst(t *testing.T) {
	// The least ratio, which is shown, passes; a larger one from one sample does not.
	once := stats.Value{Summary: summarised(2.4, 2.4, 2.4, 1).Summary, Brief: true}
	got := alwaysLonger([]chart.Point{{X: 10, Value: summarised(1.4, 1.5, 1.6, 6)}, {X: 100, Value: once}})
	if want := "at t = 100, 2.40×* could be anywhere from 0.800× to 7.20×, and the limit is 1.00×"; got.Reason != want {
		t.Errorf("got %q, want %q", got.Reason, want)
	}
}

func TestEstimatesDoNotShowThatDecIsConstant(t *testing.T) {
	for largest, want := range map[int]document.Verdict{10: document.Inconclusive, 50: document.Holds} {
		f := paperGrid()
		for i, s := range f.Samples {
			if s.Key.Op == results.Dec && slices.Contains(baselineSchemes[:], s.Key.Scheme) && s.Key.N > largest {
				f.Samples[i].Key.Estimated = true
			}
		}
		if got := allClaims(f)[4].Cases[0].Checks[0]; got.Verdict != want || strings.Contains(got.Value, table.EstimateMark) {
			t.Errorf("in full up to n = %d: got %+v, want %s", largest, got, want)
		}
	}
}

func TestAnEstimatedPaillierDoesNotShortenTheSizesThatDecide(t *testing.T) {
	f := edited(paperGrid(), func(s *results.Sample) {
		if s.Key.Op == results.Dec {
			s.Key.Estimated = s.Key.Scheme == paillier && s.Key.N > 100
		}
	})
	claim := allClaims(f)[4]
	if row := claim.Cases[0]; row.Label != "Dec from n = 10 to 1000" || row.Checks[1].Reason != "Paillier: Dec from n = 10 to 100" {
		t.Errorf("got %+v", row)
	}
	if !strings.HasSuffix(claim.Command, " --full") {
		t.Errorf("%q would estimate Dec, and so confirm the claim without measuring it", claim.Command)
	}
}

func TestFewSamplesShowNoInterval(t *testing.T) {
	text := onTerminal(t, firstSamples(paperGrid()))
	if strings.Contains(strings.ReplaceAll(text, "± gives", ""), "±") || !strings.Contains(text, "2000×*") || !strings.Contains(text, "* marks a value with too few samples") {
		t.Error(text)
	}
}

func TestASingleCallIsNamed(t *testing.T) {
	for f, want := range map[*results.File]bool{firstSamples(paperGrid()): true, paperGrid(): false} {
		if got := strings.Contains(Report(f).Outputs()[0].Content, "Eval was timed once at n "); got != want {
			t.Errorf("the note is there: %t, want %t", got, want)
		}
	}
}

func TestCrossover(t *testing.T) {
	// A time of one for each term meets a constant 20301 at n = 200.
	for _, sizes := range [][]int{{10, 100, 500}, {10, 50, 100}} {
		ratios := chart.Line("", "", sizes, func(n int) stats.Value {
			r := report.DenseTerms(n, 2) / 20301
			return summarised(r*0.9, r, r*1.1, 6)
		})
		got := crossover(ratios.Points)
		if math.Abs(got.Median-200) > 1e-6 || int(got.Lo) != 190 || int(got.Hi) != 210 || got.Estimated != (sizes[2] < 200) {
			t.Errorf("%v: got %v", sizes, got)
		}
	}
}
