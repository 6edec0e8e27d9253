package compare

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"example.com/dcled/internal/benchlog"
	"example.com/dcled/internal/finding"
	"example.com/dcled/internal/render/table"
	"example.com/dcled/internal/stats"
	"example.com/dcled/results"
)

func TestJudge(t *testing.T) {
	around := func(x float64) []float64 { return []float64{x + 1, x - 1, x, x, x - 2, x + 2} }
	same := func(x float64) []float64 { return slices.Repeat([]float64{x}, 6) }
	of := func(samples []float64) figure {
		return figure{stats.Value{Summary: results.Summarize(samples)}, samples}
	}
	for _, c := range []struct {
		unit          results.Unit
		before, after []float64
		want          Outcome
	}{
		{results.NsPerOp, around(100), around(100), Same},
		{results.NsPerOp, around(100), around(110), Same},
		{results.NsPerOp, around(100), around(111), Regression},
		{results.NsPerOp, around(100), around(89), Improvement},
		{results.NsPerOp, same(100), same(100), Same},
		{results.NsPerOp, same(0), same(1), Regression},
		{results.NsPerOp, around(100), []float64{100, 100, 101, 99, 100, 900}, Same},
		{results.NsPerOp, around(100), []float64{60, 90, 120, 130, 150, 200}, TooNoisy},
		{results.NsPerOp, around(100), around(500)[:5], TooFew},
		{"B/op", same(100), same(101), Same},
		{results.AllocsPerOp, same(100), same(101), Regression},
		{results.AllocsPerOp, around(100), around(101), Same},
		{results.AllocsPerOp, same(100)[:1], same(101)[:1], TooFew},
		{results.AnswerBytes, same(32)[:1], same(33)[:1], Regression},
		{results.ShareBytes, same(64), same(63), Improvement},
	} {
		if got := judge(c.unit, lowerIsBetter, of(c.before), of(c.after), 10).Outcome; got != c.want {
			t.Errorf("%s from %v to %v: %s, want %s", c.unit, c.before, c.after, got, c.want)
		}
	}
}

func lines(name string, ns int) string {
	return strings.Repeat(fmt.Sprintf("Benchmark%s 1 %d ns/op %d MB/s\n", name, ns, 1000/ns), 6)
}

func compare(t *testing.T, before, after string, threshold float64) (*Comparison, error) {
	a, errA := benchlog.ParseOutput(strings.NewReader(before), "old")
	b, errB := benchlog.ParseOutput(strings.NewReader(after), "new")
	if err := errors.Join(errA, errB); err != nil {
		t.Fatal(err)
	}
	return Logs(a, b, Options{Threshold: threshold})
}

func TestPairing(t *testing.T) {
	for _, c := range []struct {
		name, before, after string
		rows                []string
		warnings            int
	}{
		{"packages", "pkg: a\n" + lines("X", 1) + "pkg: b\n" + lines("X", 9) + "PASS\n", "pkg: b\n" + lines("X", 9) + "PASS\n", []string{"b.X"}, 0},
		{"GOMAXPROCS", lines("X-8", 1), lines("X-2", 1), []string{"X"}, 1},
		{"sizes in names", lines("X/n-8", 1) + lines("X/n-16", 9), lines("X/n-16", 9), []string{"X/n-16"}, 0},
		{"an older file's step", lines("Read/scheme=none/backend=none/n=1", 1), lines("Read/n=1", 1), []string{"Read/n=1"}, 0},
		{"machines", "cpu: a\n" + lines("X", 1), "cpu: b\n" + lines("X", 1), []string{"X"}, 1},
		{"an unknown unit", lines("X", 1) + "BenchmarkY 1 1 hits\n", lines("X", 1) + "BenchmarkY 1 2 hits\n", []string{"X"}, 1},
		{"a higher throughput", lines("X", 100), lines("X", 10), []string{"X"}, 0},
	} {
		got, err := compare(t, c.before, c.after, 10)
		if err != nil {
			t.Fatal(err)
		}
		var names []string
		for _, r := range got.Rows {
			names = append(names, r.Name)
		}
		if !slices.Equal(names, c.rows) || len(got.Warnings) != c.warnings || (got.Err() != nil) != (len(got.OnlyOld) > 0) {
			t.Errorf("%s: rows %v, warnings %q, %v", c.name, names, got.Warnings, got.Err())
		}
	}
}

func TestRegressionOutranksTooFewSamples(t *testing.T) {
	const single = "BenchmarkSlow 1 5 ns/op\n"
	if c, _ := compare(t, single+lines("X", 10), single+lines("X", 20), 10); !errors.Is(c.Err(), finding.ErrRegression) {
		t.Error(c.Err())
	}
}

func TestBadThreshold(t *testing.T) {
	for _, threshold := range []float64{-1, math.NaN(), math.Inf(1)} {
		if _, err := compare(t, lines("X", 1), lines("X", 1), threshold); err == nil {
			t.Errorf("accepted %v", threshold)
		}
	}
}

func TestDifferentClockSpeedsAreNoticed(t *testing.T) {
	read := func(mhz string) *benchlog.Log {
		log, err := benchlog.ParseOutput(strings.NewReader("dcled-format: 1\nBenchmarkA 1 10 ns/op "+mhz+" clock-MHz\n"), mhz)
		if err != nil {
			t.Fatal(err)
		}
		return log
	}
	c, err := Logs(read("3300"), read("3000"), Options{Threshold: 10})
	if err != nil || len(c.Warnings) != 1 || !strings.Contains(c.Warnings[0], "by +10.0%") {
		t.Errorf("got %+v, %v", c, err)
	}
}

func TestTimesAreComparedLikeForLike(t *testing.T) {
	const quiet, busy, old = "100 ns/op 150 ran-ns 9 quiet-slices", "145 ns/op 150 ran-ns 0 quiet-slices", "150 ns/op"
	read := func(values string) *benchlog.Log {
		log, err := benchlog.ParseOutput(strings.NewReader(strings.Repeat("BenchmarkA 1 "+values+"\n", 8)), "f")
		if err != nil {
			t.Fatal(err)
		}
		return log
	}
	for _, pair := range [][2]string{{quiet, busy}, {busy, quiet}, {old, quiet}, {quiet, old}} {
		if c, err := Logs(read(pair[0]), read(pair[1]), Options{Threshold: 10}); err != nil || c.Rows[0].Outcome != Same || !strings.Contains(c.Text(table.Pipe, false), "A †") {
			t.Errorf("%q: got %+v, %v", pair, c, err)
		}
	}
	if c, _ := Logs(read(quiet), read("120 ns/op 150 ran-ns 9 quiet-slices"), Options{Threshold: 10}); c.Rows[0].Outcome != Regression || c.Rows[0].AsRan {
		t.Errorf("two quiet times: got %+v", c.Rows[0])
	}
}

// A run that later finds a lower probe reading shows that its earlier samples were not quiet.
func TestTimesThatOnlySeemedQuietAreComparedAsTheyRan(t *testing.T) {
	read := func(a string) *benchlog.Log {
		text := strings.Repeat("BenchmarkA 1 "+a+"\nBenchmarkB 1 50 ns/op 60 ran-ns 9 quiet-slices 2 probe-ratio\n", 8)
		log, err := benchlog.ParseOutput(strings.NewReader(text), "f")
		if err != nil {
			t.Fatal(err)
		}
		return log
	}
	before, after := read("100 ns/op 150 ran-ns 9 quiet-slices 2 probe-ratio"), read("145 ns/op 150 ran-ns 9 quiet-slices 2.9 probe-ratio")
	if c, err := Logs(before, after, Options{Threshold: 10}); err != nil || c.Rows[0].Outcome != Same || !c.Rows[0].AsRan || c.Rows[1].AsRan {
		t.Errorf("got %+v, %v", c, err)
	}
}

func TestNoSilentPassAndNoFalseBlame(t *testing.T) {
	of := func(values string) string { return strings.Repeat("BenchmarkX 1 "+values+"\n", 6) }
	for _, c := range []struct {
		before, after string
		fails         bool
	}{
		{lines("X", 1) + lines("Y", 1), lines("X", 1), true},
		{lines("Y", 1), lines("X", 1), true},
		{lines("X", 1), lines("X", 1) + lines("Y", 1), false},
		{of("990 us/op"), of("3 ms/op"), true},
		{of("3 ms/op"), of("990 us/op"), false},
		{of("990000000 ns/op"), of("3 sec/op"), true},
		{of("5 ns/op 1 ms/op"), of("5 ns/op 3 ms/op"), true},
		{of("5 ns/op 250 errors/sec"), of("5 ns/op 0 errors/sec"), false},
	} {
		got, err := compare(t, c.before, c.after, 10)
		if err != nil || finding.Is(got.Err()) != c.fails {
			t.Errorf("%+v: got %+v, %v", c, got, err)
		}
	}
}
