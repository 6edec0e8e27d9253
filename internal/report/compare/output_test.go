package compare

import (
	"cmp"
	"encoding/json"
	"fmt"
	"strings"
	"testing"

	"example.com/dcled/internal/benchlog"
	"example.com/dcled/internal/finding"
	"example.com/dcled/internal/render/table"
)

const head, tail = "goos: linux\ngoarch: amd64\npkg: example.com/p\n", "PASS\nok  \texample.com/p\t0.1s\n"

func six(line string) string { return strings.Repeat(line+"\n", 6) }

var a, b, slowB = six("BenchmarkA-2   \t      10\t 100 ns/op"), six("BenchmarkB-2\t10\t200 ns/op"), six("BenchmarkB-2\t10\t600 ns/op")

func eachLine(format string) func(string) string {
	return func(text string) (out string) {
		for line := range strings.Lines(text) {
			out += fmt.Sprintf(format+"\n", strings.TrimSuffix(line, "\n"))
		}
		return out
	}
}

// events splits a line after its first tab, as go test -json does with a result.
func events(text string) (out string) {
	for line := range strings.Lines(text) {
		for _, piece := range strings.SplitAfterN(line, "\t", 2) {
			quoted, _ := json.Marshal(piece)
			out += `{"Action":"output","Package":"example.com/p","Output":` + string(quoted) + "}\n" + `{"Action":"start","Package":"example.com/other"}` + "\n"
		}
	}
	return out
}

// The forms in which CI keeps output. Each must give the verdict of the plain text.
var forms = map[string]func(string) string{
	"plain":          func(text string) string { return text },
	"JSON":           events,
	"GitHub":         eachLine("2026-01-01T00:00:00.0000000Z %s"),
	"gh run view":    eachLine("gate\tRun go test\t2026-01-01T00:00:00.0000000Z %s"),
	"GitLab":         eachLine("2026-01-01T00:00:00.123456Z 01O \x1b[32;1m%s\x1b[0m\r"),
	"Jenkins":        eachLine("[2026-01-01T00:00:00.000Z] [bench] %s"),
	"time of day":    eachLine("12:00:59  %s"),
	"Buildkite":      eachLine("\x1b_bk;t=1767225600000\x07%s"),
	"docker build":   eachLine("#12 3.141 %s"),
	"docker compose": eachLine("bench-1  | %s"),
	"indented":       eachLine("    %s"),
	"JSON on GitHub": func(text string) string { return eachLine("2026-01-01T00:00:00.0000000Z %s")(events(text)) },
}

func verdict(t *testing.T, before, after string) (status int, said string) {
	t.Helper()
	c, err := compare(t, before, after, 10)
	if err == nil {
		said, err = c.Text(table.Pipe, false)+strings.Join(c.Warnings, "\n"), c.Err()
	}
	switch {
	case finding.Is(err):
		return 1, said + err.Error()
	case err != nil:
		return 2, said + err.Error()
	}
	return 0, said
}

func TestOutputsOfGoTest(t *testing.T) {
	const failed = "exit status 1\nFAIL\texample.com/p\t0.1s\nFAIL\n"
	for name, c := range map[string]struct {
		text   string
		status int
		says   string
	}{
		"same":                  {head + a + b + tail, 0, "0 worse"},
		"slower":                {head + a + slowB + tail, 1, "+200.0%"},
		"failed":                {head + a + "--- FAIL: BenchmarkB\n    p_test.go:9: wrong\nFAIL\n" + failed, 2, "--- FAIL: BenchmarkB"},
		"failed after its name": {head + a + b + "BenchmarkC-2\t--- FAIL: BenchmarkC-2\n" + tail, 2, "--- FAIL: BenchmarkC-2"},
		"a test failed":         {"--- FAIL: TestX (0.00s)\nFAIL\n" + failed, 2, "--- FAIL: TestX"},
		"failed and slower":     {head + slowB + "--- FAIL: BenchmarkA\n" + failed, 1, "--- FAIL: BenchmarkA"},
		"panicked":              {head + a + "BenchmarkB-2\tpanic: boom\n\ngoroutine 7 [running]:\n" + failed, 2, `"panic: boom", in BenchmarkB-2`},
		"panicked, and again":   {head + a + "fatal error: out of memory\n" + head + a + b + tail, 2, "fatal error: out of memory"},
		"killed":                {head + a + b + "BenchmarkC-2\tsignal: killed\nFAIL\texample.com/p\t9s\n", 2, "signal: killed"},
		"killed with go test":   {head + a + b + "BenchmarkC-2   \t", 2, "BenchmarkC-2 started and gave no result"},
		"cut between results":   {head + a, 2, `cut short: it has no closing PASS or ok, and 0 samples of "B-2"`},
		"cut in a result":       {head + a + b + "BenchmarkB-2\t10\t20", 2, "gave no result"},
		"filtered":              {head + a + b, 0, "may have been cut short"},
		"unbuilt":               {"# example.com/q\nq.go:3:1: undefined: x\nFAIL\texample.com/q [build failed]\n" + head + a + b + tail, 2, "undefined: x"},
		"nothing built":         {"FAIL\texample.com/p [setup failed]\n", 2, "setup failed"},
		"skipped":               {head + a + "BenchmarkB-2\t--- SKIP: BenchmarkB-2\n" + tail, 1, `"BenchmarkB-2" was skipped`},
		"prose":                 {"Benchmarking with 4 workers\nBenchmark results follow\nUnit tests passed\n" + head + a + "BenchmarkB is next\n" + slowB + tail, 1, "+200.0%"},
		"logs":                  {head + a + "--- BENCH: BenchmarkA-2\n    p_test.go:5: --- FAIL: BenchmarkB-2 1 9 ns/op\n" + b + "panic: recovered\n" + tail, 0, "0 worse"},
		"verbose":               {head + "BenchmarkA\n" + a + "BenchmarkB\nwarming\n" + slowB + tail, 1, "+200.0%"},
		"printed":               {head + a + six("BenchmarkB-2\tcache warmed\nagain\n      10\t600 ns/op") + tail, 1, "+200.0%"},
		"printed numbers":       {head + a + six("BenchmarkB-2\t3 4 workers\n      10\t600 ns/op") + tail, 1, "2 numbers"},
		"printed, no newline":   {head + a + six("BenchmarkB-2\twarm      10\t600 ns/op") + tail, 1, "+200.0%"},
		"verbose, no newline":   {head + a + "BenchmarkB\n" + six("xxBenchmarkB-2\t10\t600 ns/op") + tail, 1, "+200.0%"},
		"printed its name":      {head + a + six("BenchmarkB-2\tBenchmarkB N 1\nBenchmarkB N 10\nBenchmark setup done\nok so far\n      10\t200 ns/op") + tail, 0, "0 worse"},
		"a long log":            {head + a + "    p_test.go:5: expected\n        FAIL is fine here\n" + b + tail, 0, "0 worse"},
		"an earlier step":       {"x.go:12:3: unused\ngot signal: hangup\n" + head + a + b + tail, 0, "0 worse"},
		"a lost name":           {head + a + b + "      10\t600 ns/op\n" + tail, 2, "numbers without the name"},
		"an unknown stamp":      {head + a + eachLine("runner 7> %s")(slowB) + tail, 1, "+200.0%"},
		"a negative metric":     {head + a + six("BenchmarkB-2\t10\t600 ns/op\t-48 heap-delta-B\tNaN share") + tail, 1, `"heap-delta-B" is not judged`},
		"another package":       {strings.Replace(head, "/p", "/q", 1) + b + tail, 1, "the packages differ"},
		"a unit more":           {head + a + six("BenchmarkB-2\t10\t200 ns/op\t1 allocs/op") + tail, 0, "0 better, 1 not judged"},
	} {
		for form, wrap := range forms {
			if status, said := verdict(t, head+a+b+tail, wrap(c.text)); status != c.status || !strings.Contains(said, c.says) {
				t.Errorf("%s, %s: status %d, want %d with %q:\n%s", name, form, status, c.status, c.says, said)
			}
		}
		if status, _ := verdict(t, head+a+b, c.text); status != c.status {
			t.Errorf("%s, against a file without its PASS: status %d", name, status)
		}
		if status, _ := verdict(t, c.text, head+a+b+tail); c.status == 2 && status != 2 {
			t.Errorf("%s, as the old file: status %d", name, status)
		}
	}
}

func TestDirections(t *testing.T) {
	for _, c := range []struct {
		unit, line string
		falling    Outcome
	}{
		{"ops/s", "Unit ops/s better=higher\n", Regression}, {"B/op", "", Improvement}, {"hits", "Unit hits better=higher\n", Regression},
		{"misses/s", "Unit misses/s assume=nothing better=lower\n", Improvement},
	} {
		at := func(value int) string { return six(fmt.Sprint("BenchmarkA 10 100 ns/op ", value, " ", c.unit)) }
		fell, _ := compare(t, at(9000), c.line+at(3000), 60)
		rose, _ := compare(t, c.line+at(3000), at(9000), 10)
		if down, up := fell.Rows[1].Outcome, rose.Rows[1].Outcome; down != c.falling || up == down || up == Same {
			t.Errorf("%s: falling is %q and rising is %q", c.unit, down, up)
		}
	}
}

func TestAnInterruptedBench(t *testing.T) {
	const header, line = "dcled-format: 1\ncommand: dcled bench --n 10 --count 7 --seed 1\n", "BenchmarkEval/n=10 1 5 ns/op"
	if status, said := verdict(t, header+six(line)+line, header+six(line)); status != 2 || !strings.Contains(said, "has 6 of its 7 samples") {
		t.Errorf("status %d: %s", status, said)
	}
}

func TestLongLines(t *testing.T) {
	for length, want := range map[int]string{benchlog.MaxLine: "<nil>", benchlog.MaxLine + 1: "f:4: the line is past the limit of 64 KiB"} {
		text := "a: b\n\n\nc: " + strings.Repeat("x", length-3) + "\n" + a
		_, strict := benchlog.Read(strings.NewReader(text), "f")
		_, lenient := benchlog.ParseOutput(strings.NewReader(text), "f")
		if fmt.Sprint(strict) != want || fmt.Sprint(lenient) != want {
			t.Errorf("%d bytes: %v and %v, want %s", length, strict, lenient, want)
		}
	}
}

func TestTextIsBriefAndLeadsWithTheWorst(t *testing.T) {
	var before, after string
	for i := range 100 {
		before += six(fmt.Sprint("BenchmarkN", i, " 1 100 ns/op"))
		after += six(fmt.Sprint("BenchmarkN", i, " 1 ", cmp.Or(map[int]int{40: 150, 70: 300}[i], 100-i%2*50), " ns/op"))
	}
	c, _ := compare(t, before, after, 10)
	lines := strings.Split(c.Text(table.Pipe, false), "\n")
	if len(lines) > 30 || !strings.Contains(lines[0], "2 worse, 50 better") || !strings.HasPrefix(lines[6], "N70 ") || strings.Count(c.Text(table.Pipe, true), "\nN") != 100 {
		t.Error(c.Text(table.Pipe, false))
	}
}
