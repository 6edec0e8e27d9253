package report

import (
	"flag"
	"fmt"
	"math/big"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"example.com/dcled/internal/render/document"
	"example.com/dcled/internal/render/table"
	"example.com/dcled/internal/seeded"
	"example.com/dcled/results"
)

// Each case renders a whole report, so there are fewer than usual.
func init() { _ = flag.Set("rapid.checks", "40") }

// anyRun draws a few grids, as experiments make them. Each cell has a time of its
// own, from first on, which three digits tell from all others.
func anyRun(t *rapid.T, first int) *results.File {
	f := &results.File{Header: results.Header{Auto: "u128", Against: rapid.SampledFrom([]string{"", "gmp", "mine", "n=20", "new", "1024"}).Draw(t, "against")}}
	seen := map[results.Key]bool{}
	for range rapid.IntRange(1, 3).Draw(t, "grids") {
		keys := []results.Key{{Estimated: rapid.Bool().Draw(t, "estimated")}}
		keys = vary(t, keys, []results.Op{results.Eval, results.Dec, results.Wait, results.KeyGen, results.EvalOf(2), results.Load, "Novel"}, func(k *results.Key, v results.Op) { k.Op = v })
		keys = vary(t, keys, []string{"dcled", "dced-jl-batched", "mine", "plain"}, func(k *results.Key, v string) { k.Scheme = v })
		keys = vary(t, keys, []string{"u128", "gmp", "theirs"}, func(k *results.Key, v string) { k.Backend = v })
		keys = vary(t, keys, []int{10, 20, 50, 80}, func(k *results.Key, v int) { k.N = v })
		keys = vary(t, keys, []int{0, 5, 500}, func(k *results.Key, v int) { k.Terms = v })
		keys = vary(t, keys, []int{2, 3, 4}, func(k *results.Key, v int) { k.Degree = v })
		keys = vary(t, keys, []int{3072, 1024}, func(k *results.Key, v int) { k.Bits = v })
		keys = vary(t, keys, []int{1, 2}, func(k *results.Key, v int) { k.Threads = v })
		keys = vary(t, keys, []string{"", results.NewProgram}, func(k *results.Key, v string) { k.Program = v })
		keys = vary(t, keys, []string{"", "/own=0", "/own=x", "/shape=squares"}, func(k *results.Key, v string) { k.Extra = v })
		keys = vary(t, keys, []int{10, 100}, func(k *results.Key, v int) {
			if isWaiting(*k) {
				k.Requests, k.Workers = v, 1
			}
			if k.Op == results.Load {
				k.Rate = 50
			}
		})
		for _, k := range keys {
			cell := k.Canonical()
			if cell.Estimated = false; !seen[cell] && len(seen) < 400 {
				seen[cell] = true
				f.Samples = append(f.Samples, results.Sample{Key: k.Canonical(), Iterations: 1, Values: results.Values{results.NsPerOp: float64(first+len(seen)) * 1e3}})
			}
		}
	}
	return f
}

func vary[T comparable](t *rapid.T, keys []results.Key, values []T, set func(*results.Key, T)) (all []results.Key) {
	for _, v := range rapid.SliceOfNDistinct(rapid.SampledFrom(values), 1, 2, rapid.ID).Draw(t, "values") {
		for _, k := range keys {
			set(&k, v)
			all = append(all, k)
		}
	}
	return all
}

// sweepable is written apart from the report's own list, so that a dimension missing there shows.
var sweepable = map[string]func(*results.Key){
	"n": func(k *results.Key) { k.N = 0 }, "t": func(k *results.Key) { k.Requests = 0 },
	"degree": func(k *results.Key) { k.Degree = 0 }, "bits": func(k *results.Key) { k.Bits = 0 },
	"terms": func(k *results.Key) { k.Terms = 0 }, "threads": func(k *results.Key) { k.Threads = 0 },
}

func checkComplete(t *rapid.T, r *document.Document, f *results.File) {
	shown, plotted := map[string]bool{}, map[string][]float64{}
	files := map[string]bool{}
	var all []float64
	for _, s := range r.Sections {
		for _, tab := range s.Tables {
			for _, row := range tab.Rows {
				for _, e := range row.Entries {
					shown[e.Text] = true
				}
			}
		}
		for _, c := range s.Charts {
			if files[c.Name] {
				t.Fatalf("two plots are called %s", c.Name)
			}
			files[c.Name] = true
			words := strings.Split(c.Name, "-")
			name := strings.Join(words[:min(len(words), 2)], "-")
			for _, p := range c.Panels {
				for _, line := range p.Series {
					for _, point := range line.Points {
						all = append(all, point.Median)
						plotted[name] = append(plotted[name], point.Median)
					}
				}
			}
		}
	}
	for _, s := range f.Samples {
		time := table.Duration(s.Values[results.NsPerOp]) + table.FewSamplesMark
		if s.Key.Estimated && shown[time] {
			t.Fatalf("a table has %v without the mark of an estimate", s.Key)
		}
		if s.Key.Estimated {
			time = table.EstimateMark + time
		}
		// A report on one run lists its cells in a file, and one on several in its tables.
		if len(r.Files) == 0 && !shown[time] {
			t.Fatalf("no table has %v, at %s", s.Key, time)
		}
		if len(r.Files) > 0 && !listsCell(r.Files[0].Content, s) {
			t.Fatalf("%s lacks %v", CellsFile, s.Key)
		}
		if !slices.Contains(all, s.Values[results.NsPerOp]) && !isOneServer(s.Key) && s.Key.Op != results.Load {
			t.Fatalf("no plot has %v", s.Key)
		}
	}
	for name, erase := range sweepable {
		seen := map[results.Key]bool{}
		for _, s := range f.Samples {
			k := s.Key
			k.Estimated = false
			if erase(&k); seen[k] {
				// One server's part is left out where there is the sum.
				if points := plotted["by-"+name]; len(points) == 0 || !isOneServer(k) && !slices.Contains(points, s.Values[results.NsPerOp]) {
					t.Fatalf("%v is swept over %s, but is in no plot", s.Key, name)
				}
			}
			seen[k] = true
		}
	}
}

// listsCell reports whether a row names the sample's cell, and has its time, its count and whether it is an estimate.
func listsCell(cells string, s results.Sample) bool {
	start := fmt.Sprintf("%s,%s,", s.Key.Op, s.Key.Scheme)
	figures := fmt.Sprintf(",%.0f,,,1,%t,", s.Values[results.NsPerOp], s.Key.Estimated)
	for row := range strings.Lines(cells) {
		if strings.HasPrefix(row, start) && strings.Contains(row, figures) {
			return true
		}
	}
	return false
}

func TestEveryCellIsListedAndEverySweepInAPlot(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		a, b := anyRun(t, 100), anyRun(t, 550)
		both := SideBySide([]Source{{Name: "a", File: a}, {Name: "b", File: b}})
		checkComplete(t, general(a), a)
		checkComplete(t, both, a)
		checkComplete(t, both, b)
	})
}

func TestSideBySide(t *testing.T) {
	read := func(cpu string, times ...float64) Source {
		f := &results.File{Header: results.Header{CPU: cpu, Commit: "abc"}}
		for i, ns := range times {
			key := results.Key{Op: results.Eval, Scheme: "s", Backend: "b", N: 10 * (i + 1)}
			for _, factor := range []float64{0.9, 1, 1, 1, 1, 1.1} {
				f.Samples = append(f.Samples, results.Sample{Key: key, Iterations: 1, Values: results.Values{results.NsPerOp: ns * factor}})
			}
		}
		return Source{Name: cpu, File: f}
	}
	var out strings.Builder
	r := SideBySide([]Source{read("one", 100, 200, 400), read("two", 105, 100, 500, 700)})
	if err := r.Print(&out, table.Pipe); err != nil {
		t.Fatal(err)
	}
	for _, want := range []string{
		"A: one; B: two. The machines differ (cpu). The files show no difference between the builds.",
		"cpu A one B two", "commit: abc",
		"B Eval 3 1.05× 25.0% 100.0% 1 of 3",
		"s b n = 40 – 700 ns",
	} {
		if !strings.Contains(strings.Join(strings.Fields(out.String()), " "), want) {
			t.Errorf("no %q in\n%s", want, &out)
		}
	}
	lines := r.Sections[2].Charts[0].Panels[0].Series
	if len(lines) != 2 || lines[1].Run != 1 || len(lines[0].Points) != 3 || lines[1].Points[3].X != 40 || lines[1].Points[3].Median != 700 {
		t.Errorf("the plot has %+v", lines)
	}
}

func TestSideBySideAcrossMachines(t *testing.T) {
	machine := func(auto string, modulus int64, ns float64) Source {
		f := &results.File{Header: results.Header{Auto: auto, Backends: []results.Backend{{Name: "mine", Modulus: big.NewInt(modulus)}}}}
		for _, backend := range []string{auto, "mine"} {
			key := results.Key{Op: results.Eval, Scheme: "s", Backend: backend, N: 1}
			f.Samples = append(f.Samples, results.Sample{Key: key, Iterations: 1, Values: results.Values{results.NsPerOp: ns}})
		}
		return Source{Name: auto, File: f}
	}
	text := strings.Join(strings.Fields(SideBySide([]Source{machine("ifma", 97, 100), machine("adx", 101, 600)}).Outputs()[0].Content), " ")
	for _, want := range []string{"| s | auto | n = 1 | 100 ns\\* | 600 ns\\* | 6.00×\\* |", "| back end mine | A | modulus 97 |", "| B | modulus 101 |"} {
		if !strings.Contains(text, want) {
			t.Errorf("no %q in\n%s", want, text)
		}
	}
}
