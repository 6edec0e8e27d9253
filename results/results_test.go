package results

import (
	"reflect"
	"slices"
	"strings"
	"testing"

	"golang.org/x/perf/benchfmt"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
)

const (
	head = "dcled-format: 1\ncpu: Zoë\n"
	cell = "BenchmarkEval/scheme=dcled/backend=u128/n=10"
)

func TestKeyNames(t *testing.T) {
	for name, k := range map[string]Key{
		"Eval2/scheme=dcled/backend=ifma/n=10": {
			Op: EvalOf(2), Scheme: "dcled", Backend: "ifma", N: 10, Degree: 2, Bits: 3072, Threads: 1, Transport: Local, Program: PreparedProgram,
		},
		"Load/scheme=labhe/backend=adx/n=5/terms=9/degree=3/bits=2048/threads=2/bignum=gmp/t=7/workers=1/transport=grpc/rate=0.00001/program=new/new=x/estimated=true": {
			Load, "labhe", "adx", 5, 9, 3, 2048, 2, NewProgram, "gmp", 7, 1, GRPC, 1e-5, "/new=x", true,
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

func TestPartsOfAKey(t *testing.T) {
	k := Key{Op: Wait, Scheme: "dcled", Backend: "u128", N: 10, Extra: "/shape=squares"}
	k = k.WithPart("rate", "0.5").WithPart("t", "7").WithPart("link-b", "x").WithPart("link", "wan")
	if want := "Wait/scheme=dcled/backend=u128/n=10/t=7/rate=0.5/link=wan/link-b=x/shape=squares"; k.String() != want {
		t.Errorf("got %s, want %s", k, want)
	}
	for name, want := range map[string]string{"n": "10", "t": "7", "rate": "0.5", "link": "wan", "shape": "squares", "terms": "", "ink": ""} {
		if got := k.Part(name); got != want {
			t.Errorf("%s is %q, want %q", name, got, want)
		}
		if without := k.WithPart(name, ""); without.Part(name) != "" || without.WithPart(name, want) != k {
			t.Errorf("without %s: %s", name, without)
		}
	}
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
	} {
		for _, eol := range []string{"\n", "\r\n", "\r"} {
			raw, _ := enc.NewEncoder().String(strings.ReplaceAll(text, "\n", eol))
			if got, err := Read(strings.NewReader(raw), "f"); err != nil || !reflect.DeepEqual(got, want) {
				t.Errorf("%v, %q: got %+v, %v", enc, eol, got, err)
			}
		}
	}
}

func TestACodePageInOtherLinesDoesNoHarm(t *testing.T) {
	f, err := Read(strings.NewReader(head+"Gr\xfc\xdfe\n"+cell+" 5 12.5 ns/op\n"), "f")
	if err != nil || len(f.Samples) != 1 || f.Samples[0].Values[NsPerOp] != 12.5 {
		t.Errorf("got %+v, %v", f, err)
	}
}

func TestReadErrors(t *testing.T) {
	for text, want := range map[string]string{
		"":                                         "f: not a dcled result file",
		"ELF\x00":                                  "f: it has NUL bytes",
		"d\x00c\x00l\x00e\x00d\x00":                "f: it has NUL bytes, so it is not text in UTF-8; save it as UTF-8",
		head + "BenchmarkGr\xf6\xdfe 1 4 ns/op":    "f:3: not text in UTF-8",
		head + cell + " 1 4 ns/op 2 \xb5s":         "f:3: not text in UTF-8",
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
