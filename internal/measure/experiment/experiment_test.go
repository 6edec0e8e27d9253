package experiment

import (
	"bytes"
	"errors"
	"maps"
	"os"
	"reflect"
	"strings"
	"testing"
	"time"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"

	"example.com/dcled/catalog"
	"example.com/dcled/internal/cell"
	"example.com/dcled/internal/measure/plan"
	"example.com/dcled/internal/server/cluster"
	"example.com/dcled/results"
)

func load(t *testing.T, text string) (*Experiment, error) {
	t.Helper()
	t.Chdir(t.TempDir())
	if err := os.WriteFile("x.toml", []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	return Load(catalog.Builtin(), "x.toml")
}

// Users' files of format 1 must stay readable for good, however an editor saves
// them. Never edit the file: a new format gets a new one.
func TestFormat1StaysReadable(t *testing.T) {
	text, err := os.ReadFile("testdata/format1.toml")
	if err != nil {
		t.Fatal(err)
	}
	usual := func(sizes ...string) plan.Group {
		return plan.Group{Grid: cell.Grid{"scheme": {"dcled", "vdcled"}, "backend": {"auto"}, "n": sizes}}
	}
	waits := func(n string, more cell.Grid) plan.Group {
		group := usual(n)
		maps.Copy(group.Grid, more)
		return group
	}
	want := plan.Plan{
		Title: "Zoë's experiment", Seed: 7, Count: 8, Sample: 5 * time.Millisecond, Forecast: time.Second, CheckEstimates: true,
		Stages: []plan.Stage{
			{Name: "experiment", Budget: time.Minute, Operations: []plan.Operations{{
				Group: plan.Group{Count: 3, Weight: 4, Grid: cell.Grid{
					"scheme": {"all"}, "backend": {"u128", "paper"}, "n": {"20", "1000"},
					"terms": {"0", "50"}, "degree": {"2", "3"}, "bits": {"2048"}, "threads": {"1", "2"},
				}},
				Ops: []results.Op{results.Eval, results.Dec}, Limit: 2 * time.Second,
			}}, Waits: []plan.Waits{{Group: waits("500", cell.Grid{"t": {"10", "100"}, "workers": {"1"}}), Limit: 30 * time.Second}}},
			{Name: "servers", Budget: 90 * time.Second, Waits: []plan.Waits{{
				Group:   waits("40", cell.Grid{"t": {"200"}, "rate": {"500", "2500.5"}, "workers": {"2"}, "transport": {"grpc"}}),
				Cluster: cluster.Options{Timeout: 3 * time.Second}, Sweep: 250 * time.Millisecond, Limit: plan.NoLimit,
			}}},
			{Name: "inline", Operations: []plan.Operations{
				{Group: usual("10", "1000"), Limit: 5 * time.Second, AnyN: true}, {Group: usual("3"), Limit: plan.NoLimit},
			}},
		},
	}
	for _, enc := range []encoding.Encoding{unicode.UTF8, unicode.UTF8BOM, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)} {
		for _, eol := range []string{"\n", "\r\n"} {
			saved, _ := enc.NewEncoder().String(strings.ReplaceAll(string(text), "\n", eol))
			if got, err := load(t, saved); err != nil || !reflect.DeepEqual(got.Plan, want) {
				t.Fatalf("%v, %q: got %+v, %v", enc, eol, got, err)
			}
		}
	}
}

func TestErrorsNameTheLine(t *testing.T) {
	for text, want := range map[string]string{
		"":                                         "1: nothing to measure",
		"\n\ntitel = 'x'":                          `3: unknown key "titel" at the top of the file; the known ones are against, bench, budget,`,
		"[[bench]]\n\nschemes = 'dcled'":           `3: unknown key "schemes" in bench`,
		"[[bench]]\nrequests = 1":                  `2: unknown key "requests" in bench`,
		"[[bench]]\n[[waits]]":                     `2: unknown key "waits"`,
		"[[bench]]\nn.x = 1":                       "2: n needs a whole number, not a table",
		"[[bench]]\nn = [\n1,\n'2']":               `4: n needs a whole number, not the text "2"`,
		"[[bench]]\nn = 1.5":                       "2: n needs a whole number, not 1.5",
		"[[bench]]\nn = [[1]]":                     "2: n needs a whole number, not a list",
		"[[bench]]\nn = []":                        "2: n is an empty list",
		"[[bench]]\nn = [5,\n0]":                   "3: unsupported size: 0 inputs",
		"[[bench]]\nn = 1_000_000":                 "2: unsupported size: a dense polynomial",
		"[[bench]]\nterms = -1":                    "2: unsupported size: -1 terms",
		"[[bench]]\ndegree = 9":                    "2: unsupported degree 9",
		"[[bench]]\nbits = 2000":                   "2: a key of 2000 bits",
		"[[bench]]\nthreads = 0":                   "2: 0 threads",
		"[[bench]]\ncount = 0":                     "2: a count of 0",
		"[[bench]]\nlimit = 5":                     "2: limit needs a time in quotes",
		"[[bench]]\nfull = 'yes'":                  "2: full needs true or false",
		"[[bench]]\nop = 'Wait'":                   `2: unknown operation "Wait"`,
		"[[bench]]\nscheme = [\n'dcled',\n'dcld']": `4: unknown scheme "dcld"`,
		"[[bench]]\r\n\r\nbackend = 'avx'\r\n":     `3: unknown back end "avx"`,
		"[[bench]]\nscheme = dcled":                `2: not valid TOML: text and times need quotes, as in "dcled"`,
		"[[bench]]\nscheme = ['a', vdcled] # x":    `2: not valid TOML: text and times need quotes, as in "vdcled"`,
		"title = first try":                        `1: not valid TOML: text and times need quotes, as in "first try"`,
		"count = 6 samples":                        `1: not valid TOML: "6 samples" is no number`,
		"check-estimates = True":                   "1: not valid TOML: write true and false in lower case",
		"budget = 15s":                             `1: not valid TOML: text and times need quotes, as in "15s"`,
		"title = “Mine”":                           "1: not valid TOML: it has the character U+201C '“' (left double quotation mark); type a straight",
		"title = \"Mine”\n":                        "1: not valid TOML: it has the character U+201D",
		"[[bench]]\n\u00a0n = 1":                   "2: not valid TOML: it has the character U+00A0 (no-break space); type an ordinary space",
		"[[bench]]\nn\u200b = 1":                   "2: not valid TOML: it has the character U+200B (zero width space)",
		"[[wait]]\ntls-ca = \"C:\\Users\\ca\"":     `2: not valid TOML: a backslash in double quotes starts an escape; put a Windows path in single quotes, as in 'C:\Users\ca'`,
		"[[wait]]\ntls-ca = \"C:\\tls\\new\"":      `2: tls-ca is "C:\tls\new": a backslash`,
		"[[bench]]\n[bench.set]\n\nown = 1":        `4: unknown setting "own" for dcled, vdcled`,
		"[[bench]]\nset = { n = 1 }":               `2: "n" cannot be the name of a setting`,
		"[[bench]]\nshape = 'round'":               `2: unknown shape "round"; the known ones are dense, squares`,
		"[[bench]]\nn = 1\nn = 2":                  "3: not valid TOML",
		"bench = [\n{},\n{ n = 'x' }]":             "3: n needs a whole number",
		"bench = 5":                                "1: bench needs a table",
		"[[wait]]\nrate = [1, nan]":                "2: a rate of NaN",
		"[[wait]]\nrequests = 0":                   "2: 0 requests",
		"[[wait]]\nworkers = 0":                    "2: 0 workers",
		"[[wait]]\ntransport = 'pigeon'":           `2: unknown transport "pigeon"`,
		"count = 3\nleast = 6\n[[bench]]":          "2: least is 6, which is more than the count of 3",
		"seed = -1\n[[bench]]":                     "1: seed needs a whole number of 0 or more",
		"[[stage]]\n[[bench]]":                     "1: this stage measures nothing",
		"budget = '1m'\n[[stage]]\n[[stage.wait]]": "1: this budget is for",
		"novelty = 1\nformat = 2":                  "2: format 2 is not one that this dcled reads",
		strings.Repeat("#", maxFileSize+1):         " larger than the limit of 64 KiB",
	} {
		if _, err := load(t, text); err == nil || !strings.HasPrefix(err.Error(), "x.toml:"+want) {
			t.Errorf("%.80q: got %v, want %s", text, err, want)
		}
	}
}

func FuzzParse(f *testing.F) {
	text, err := os.ReadFile("testdata/format1.toml")
	if err != nil {
		f.Fatal(err)
	}
	f.Add(text)
	f.Fuzz(func(t *testing.T, text []byte) {
		if bytes.Contains(text, []byte("tls-")) { // those keys make it read other files
			return
		}
		_, err := parse(checker{catalog: catalog.Builtin()}, text)
		at, ok := errors.AsType[*lineError](err)
		if err != nil && (!ok || at.line < 1 || at.line > 1+bytes.Count(text, []byte("\n"))) {
			t.Errorf("an error without a line of the file: %v", err)
		}
	})
}
