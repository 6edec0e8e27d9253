package report

import (
	"math"
	"slices"
	"strings"
	"testing"

	"example.com/dcled/internal/report/synthetic"
	"example.com/dcled/results"
)

func figure(lo, median, hi float64, count int) Value {
	return Value{Summary: results.Summary{Median: median, Lo: lo, Hi: hi, Count: count}}
}

func TestRule(t *testing.T) {
	estimate := figure(110, 115, 120, 6)
	estimate.Estimated = true
	brief := func(x float64) Value {
		return Value{Summary: figure(x, x, x, 1).Summary, Brief: true}
	}
	for _, c := range []struct {
		ratio Value
		want  Verdict
	}{
		{figure(100, 110, 120, 6), Holds},
		{figure(99, 110, 120, 6), Inconclusive},
		{figure(80, 90, 100, 6), Inconclusive},
		{figure(80, 90, 99, 6), DoesNotHold},
		{figure(126, 126, 126, 1), Holds},
		{figure(124, 124, 124, 1), Inconclusive},
		{figure(81, 81, 81, 1), Inconclusive},
		{figure(79, 79, 79, 1), DoesNotHold},
		{figure(100, 300, 500, 2), Inconclusive},
		{estimate, Inconclusive},
		{brief(301), Holds},
		{brief(299), Inconclusive},
		{brief(34), Inconclusive},
		{brief(33), DoesNotHold},
		{Value{}, Inconclusive},
	} {
		if got := atLeast(100).judge(c.ratio); got != c.want {
			t.Errorf("%v at least 100: %s, want %s", c.ratio, got, c.want)
		}
	}
}

// verdicts spells a report's verdicts as + (holds), - (does not) and ?, by claim.
func verdicts(f *results.File) string {
	var b strings.Builder
	for _, claim := range New(f).Claims() {
		for _, c := range claim.checks() {
			b.WriteString(map[Verdict]string{Holds: "+", DoesNotHold: "-", Inconclusive: "?"}[c.Verdict])
		}
		b.WriteString(" ")
	}
	return strings.TrimSpace(b.String())
}

// slowed multiplies the times of some cells of the synthetic file.
func slowed(factor float64, which func(results.Key) bool) *results.File {
	f := paperGrid()
	for _, s := range f.Samples {
		if which(s.Key) {
			s.Values[results.NsPerOp] *= factor
		}
	}
	return f
}

func firstSamples(f *results.File) *results.File {
	f.Samples = slices.CompactFunc(f.Samples, func(a, b results.Sample) bool { return a.Key == b.Key })
	return f
}

func onceIfSlow(f *results.File) *results.File {
	f.Samples = slices.CompactFunc(f.Samples, func(a, b results.Sample) bool { return a.Key == b.Key && a.Values[results.NsPerOp] > 20e9 })
	return f
}

func TestVerdictsFollowTheData(t *testing.T) {
	keep := func(keep func(results.Key) bool) *results.File { return synthetic.Keep(paperGrid(), keep) }
	for _, c := range []struct {
		name string
		file *results.File
		want string
	}{
		{"the model", paperGrid(), "++++-- ++ ++++++++ ++++++ -+"},
		{"one sample of each slow cell", onceIfSlow(paperGrid()), "++++-- ++ ++++++++ ++++++ -+"},
		{"one sample of every cell", firstSamples(paperGrid()), "++?+-- ?? ++++++++ ++++++ -?"},
		{"small n only", synthetic.File(50, 10, 50), "++++?? ++ ++++++++ ++++?? -+"},
		{"one n", synthetic.File(500, 1000), "++++-- ?? ???-?-?? ++++++ -+"},
		{"no waiting", keep(func(k results.Key) bool { return k.Op != results.Wait }), "++++-- ++ ++++++++ ?????? -+"},
		{"one t", keep(func(k results.Key) bool { return k.Requests <= 10 }), "++++-- ++ ++++++++ ?????? -+"},
		{"no Joye-Libert", keep(func(k results.Key) bool { return k.Scheme != joyeLibert }), "++??-- +? ++++??++ ++??++ -?"},
		{"no baseline", keep(func(k results.Key) bool { return !strings.HasPrefix(k.Scheme, "dced") }), ""},
		{"slow servers", slowed(4, func(k results.Key) bool { return k.Scheme == dcled && k.Op == results.Eval }),
			"++-+-- ++ ++++++++ ++++++ -+"},
		{"a slow client", slowed(1e6, func(k results.Key) bool { return k.Scheme == vdcled && k.Op == results.Dec }),
			"++++-- ++ +++-+-+- ++++++ -+"},
		{"one slow burst", slowed(20, func(k results.Key) bool { return k.Scheme == dcled && k.Requests == 100 }),
			"++++-- ++ ++++++++ ++++-+ -+"},
		{"Paillier's Dec grows", slowed(16, func(k results.Key) bool { return k.Scheme == paillier && k.Op == results.Dec && k.N == 1000 }),
			"++++-- -+ ++++++++ ++++++ ++"},
	} {
		if got := verdicts(c.file); got != c.want {
			t.Errorf("%s:\n got %s\nwant %s", c.name, got, c.want)
		}
		for _, claim := range New(c.file).Claims() {
			if slices.ContainsFunc(claim.checks(), func(c Check) bool { return c.Verdict == Inconclusive && c.Reason == "" }) {
				t.Errorf("%s: claim %s is inconclusive without a reason", c.name, claim.Number)
			}
		}
	}
}

func TestDoubtNamesTheBurst(t *testing.T) {
	// The least ratio, which is shown, passes; a larger one from one sample does not.
	once := Value{Summary: figure(24, 24, 24, 1).Summary, Brief: true}
	got := farLower([]Value{figure(14, 15, 16, 6), once}, []int{10, 100})
	if want := "at t = 100, 24.0× is judged as 8.00× to 72.0×, which crosses the limit of 10.0×"; got.Reason != want {
		t.Errorf("got %q, want %q", got.Reason, want)
	}
}

func TestEstimatesDoNotShowThatDecIsConstant(t *testing.T) {
	for largest, want := range map[int]Verdict{10: Inconclusive, 50: Holds} {
		f := paperGrid()
		for i, s := range f.Samples {
			if s.Key.Op == results.Dec && slices.Contains(baselineSchemes[:], s.Key.Scheme) && s.Key.N > largest {
				f.Samples[i].Key.Estimated = true
			}
		}
		if got := New(f).Claims()[1].Cases[0].Checks[0]; got.Verdict != want || strings.Contains(got.Value, estimateMark) {
			t.Errorf("in full up to n = %d: got %+v, want %s", largest, got, want)
		}
	}
}

func TestFewSamplesShowNoInterval(t *testing.T) {
	text := printed(t, firstSamples(paperGrid()))
	if strings.Contains(strings.ReplaceAll(text, "± is", ""), "±") || !strings.Contains(text, "2500×*") || !strings.Contains(text, "* under 6 samples") {
		t.Error(text)
	}
}

func TestCrossover(t *testing.T) {
	// A time of one for each term meets a constant 20301 at n = 200.
	for _, sizes := range [][]int{{10, 100, 500}, {10, 50, 100}} {
		ratios := series(AnyLook, "", sizes, func(n int) Value {
			r := terms(n, 2) / 20301
			return figure(r*0.9, r, r*1.1, 6)
		})
		got := crossover(ratios.Points)
		if math.Abs(got.Median-200) > 1e-6 || int(got.Lo) != 190 || int(got.Hi) != 210 || got.Estimated != (sizes[2] < 200) {
			t.Errorf("%v: got %v", sizes, got)
		}
	}
}
