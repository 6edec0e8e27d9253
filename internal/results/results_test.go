package results

import (
	"bytes"
	"math"
	"math/big"
	"reflect"
	"slices"
	"strings"
	"testing"

	"golang.org/x/perf/benchfmt"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"pgregory.net/rapid"
)

const (
	head = "dcled-format: 1\ncpu: Zoë\n"
	cell = "BenchmarkEval/scheme=dcled/backend=u128/n=10"
)

func TestKeyNames(t *testing.T) {
	for name, k := range map[string]Key{
		"Eval2/scheme=dcled/backend=ifma/n=10": {
			Op: EvalOf(2), Scheme: "dcled", Backend: "ifma", N: 10, Degree: 2, Threads: 1, Transport: Local,
		},
		"Load/scheme=labhe/backend=adx/n=5/degree=3/threads=2/bignum=gmp/t=7/workers=1/transport=grpc/rate=0.00001/new=x/estimated=true": {
			Load, "labhe", "adx", 5, 3, 2, "gmp", 7, 1, GRPC, 1e-5, "/new=x", true,
		},
	} {
		if got, err := ParseKey(name); err != nil || got != k.Canonical() || k.String() != name {
			t.Errorf("%s: parsed as %#v, %v; written as %s", name, got, err, k)
		}
		if _, parts := benchfmt.Name(name).Parts(); parts[len(parts)-1][0] == '-' {
			t.Errorf("%s: benchstat takes the end for GOMAXPROCS", name)
		}
	}
}

func TestAnyTextRoundTrips(t *testing.T) {
	hostile := rapid.SampledFrom([]string{"a\n" + cell + " 1 1 ns/op", `"quoted"`, " x ", "\xff", "a\rb", "\uFEFF"})
	rapid.Check(t, func(t *rapid.T) {
		text := rapid.OneOf(hostile, rapid.String()).Draw(t, "text")
		want := &File{
			Header: Header{
				CPU: text, Extra: []Setting{{"note", text}},
				Schemes:  []Scheme{{"dced-jl", 2, true, 3, text, text}},
				Backends: []Backend{{"tiny", big.NewInt(97)}},
			},
			Samples: []Sample{{Key{Op: Wait, Scheme: "s", Backend: "b", N: 1}, 3, Values{NsPerOp: 100, P50: 0, Throughput: 1e-7}}},
		}
		var buf bytes.Buffer
		if err := WriteHeader(&buf, want.Header); err != nil {
			t.Fatal(err)
		}
		if err := Append(&buf, want.Samples[0]); err != nil {
			t.Fatal(err)
		}
		if got, err := Read(&buf, "f"); err != nil || !reflect.DeepEqual(got, want) {
			t.Fatalf("got %+v, %v; want %+v", got, err, want)
		}
	})
}

func TestHeaderAlone(t *testing.T) {
	if f, err := Read(strings.NewReader(head), "f"); err != nil || f.Header.CPU != "Zoë" || len(f.Samples) != 0 {
		t.Errorf("got %+v, %v", f, err)
	}
}

func TestEncodings(t *testing.T) {
	text := head + cell + " 5 12.5 ns/op\n"
	want, err := Read(strings.NewReader(text), "f")
	if err != nil {
		t.Fatal(err)
	}
	for _, enc := range []encoding.Encoding{
		unicode.UTF8, unicode.UTF8BOM,
		unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
		unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
	} {
		for _, eol := range []string{"\n", "\r\n", "\r"} {
			raw, _ := enc.NewEncoder().String(strings.ReplaceAll(text, "\n", eol))
			if got, err := Read(strings.NewReader(raw), "f"); err != nil || !reflect.DeepEqual(got, want) {
				t.Errorf("%v, %q: got %+v, %v", enc, eol, got, err)
			}
		}
	}
}

func TestReadErrors(t *testing.T) {
	for text, want := range map[string]string{
		"":                                         "f: not a dcled result file",
		"ELF\x00":                                  "f: not a text file",
		"\ndcled-format: 2\nBenchmarkX y":          "f:2: format 2 is newer",
		"dcled-format: one":                        `f:1: "one" is not a format version`,
		head + "scheme-x: servers=two":             "f: bad header line scheme-x",
		head + "backend-x: modulus=1":              "f: bad header line backend-x",
		head + cell + " 1 NaN ns/op":               "f:3: NaN ns/op",
		head + cell + " 1 -4 ns/op":                "f:3: -4 ns/op",
		head + cell + " 1 Inf ns/op":               "f:3: +Inf ns/op",
		head + cell + " 1 4":                       "f:3: malformed line: missing units",
		head + cell + " 1 4 ns/":                   "f:3: malformed line: no ns/op",
		head + cell + " 1 4 ns/op 5 ns/op":         "f:3: malformed line: two values",
		head + cell + " 0 4 ns/op":                 "f:3: malformed line: 0 iterations",
		head + cell + "/t=-1 1 4 ns/op":            `f:3: malformed line: bad part "t=-1"`,
		head + "BenchmarkEval 1 4 ns/op":           "f:3: malformed line: the name",
		head + cell + " 1 4 ns/op\ncpu: another\n": "f:3: the header changes",
	} {
		if _, err := Read(strings.NewReader(text), "f"); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}

func TestAppendRefuses(t *testing.T) {
	good := Key{Op: Eval, Scheme: "s", Backend: "b", N: 1}
	for _, s := range []Sample{
		{Key{Op: Eval, Scheme: "a b", Backend: "b"}, 1, Values{NsPerOp: 1}},
		{Key{Op: Eval, Scheme: "a/t=1", Backend: "b"}, 1, Values{NsPerOp: 1}},
		{good, 1, Values{NsPerOp: math.NaN()}},
		{good, 1, Values{NsPerOp: 1, "a\nb": 1}},
		{good, 1, nil},
	} {
		var buf bytes.Buffer
		if err := Append(&buf, s); err == nil || buf.Len() > 0 {
			t.Errorf("%v: wrote %q", s, &buf)
		}
	}
}

func TestSummarize(t *testing.T) {
	values := []float64{5, 1, 4, 2, 3, 6, 9, 8, 7, 100}
	before := slices.Clone(values)
	for _, want := range []Summary{{}, {5, 5, 5, 1}, {3, 1, 5, 5}, {3.5, 1, 6, 6}, {5.5, 2, 9, 10}} {
		if got := Summarize(values[:want.Count]); got != want || got.HasInterval() != (want.Count > 5) {
			t.Errorf("got %v, want %v", got, want)
		}
	}
	if !slices.Equal(values, before) {
		t.Error("Summarize reordered its argument")
	}
}

func TestFullFigureWins(t *testing.T) {
	f, err := Read(strings.NewReader(head+
		cell+"/estimated=true 1 9 ns/op 64 answer-B\n"+cell+" 1 10 ns/op\n"+cell+"/estimated=true 1 7 ns/op\n"), "f")
	if err != nil {
		t.Fatal(err)
	}
	cells := f.Cells()
	keys := cells.Keys()
	if len(keys) != 1 {
		t.Fatalf("keys: %v", keys)
	}
	full, size := cells.Get(keys[0], NsPerOp), cells.Get(keys[0], AnswerBytes)
	if full.Median != 10 || full.Estimated || size.Median != 64 || cells.Get(keys[0], P99).OK() {
		t.Errorf("got %v and %v", full, size)
	}
	keys[0].Estimated = true
	if got, want := cells.Exactly(keys[0], NsPerOp).Over(full), (Figure{Summary{0.8, 0.7, 0.9, 1}, true, true}); got != want {
		t.Errorf("got %v, want %v", got, want)
	}
}
