package jobs

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math/big"
	"reflect"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"example.com/dcled/catalog"
	"example.com/dcled/internal/data/jobs/model"
	"example.com/dcled/internal/data/values/dataset"
	"example.com/dcled/internal/finding"
	"example.com/dcled/internal/seeded"
	"example.com/dcled/internal/server/cluster"
	"example.com/dcled/schemes"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// tableOf reads rows that have spaces between them and commas within.
func tableOf(rows string) *dataset.Table {
	var columns []string
	for i := range strings.Count(strings.Fields(rows)[0], ",") + 1 {
		columns = append(columns, fmt.Sprint(i+1))
	}
	text := strings.NewReader(strings.ReplaceAll(rows, " ", "\n"))
	return must(dataset.Read(text, columns, dataset.Options{Separator: dataset.Comma, Header: new(false)}))
}

func modelOf(terms string) *model.Model {
	return must(model.Read(strings.NewReader(`{"version": 1, "inputs": ["a", "b"], "polynomial": [` + terms + `]}`)))
}

var score = modelOf(`{"coefficient": -0.5}, {"coefficient": 10, "times": ["a"]}, {"coefficient": 0.25, "times": ["a", "b"]}`)

func TestSummary(t *testing.T) {
	for rows, want := range map[string]Summary{
		"-1 -2 NA -3 -6": {Counts{4, 1}, "-12", "-3", "4.66666666666666666667", "2.16024689946928674366", "0.142857142857142857143", Cost{}},
		"-2.5":           {Counts{1, 0}, "-2.5", "-2.5", "", "", "", Cost{}},
		"700 700 700":    {Counts{3, 0}, "2100", "700", "0", "0", "", Cost{}},
		"0 0":            {Counts{2, 0}, "0", "0", "0", "0", "", Cost{}},
	} {
		got := must(summarizeTable(t.Context(), tableOf(rows), Options{Catalog: catalog.Builtin()}))
		if got.Cost = (Cost{}); *got != want {
			t.Errorf("%s: got %v, want %v", rows, *got, want)
		}
	}
}

// Whatever the batches, the answers are those of the definitions.
func TestAgainstDefinitions(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		cells := rapid.SliceOfN(rapid.StringMatching(`-?[0-9]{1,3}\.[0-9]{1,2}`), 1, 9).Draw(t, "cells")
		o := Options{Catalog: catalog.Builtin(), batch: rapid.IntRange(1, 10).Draw(t, "batch")}
		var x []*big.Rat
		n, mean := whole(len(cells)), whole(0)
		for _, cell := range cells {
			value, _ := new(big.Rat).SetString(cell)
			x, mean = append(x, value), add(mean, quo(value, n))
		}
		lagged, squares, cubes := whole(0), whole(0), whole(0)
		for i := range x {
			d := sub(x[i], mean)
			squares, cubes = add(squares, mul(d, d)), add(cubes, mul(d, mul(d, d)))
			if i > 0 {
				lagged = add(lagged, mul(d, sub(x[i-1], mean)))
			}
		}
		table := tableOf(strings.Join(cells, " NA "))
		s := must(summarizeTable(t.Context(), table, o))
		if s.Mean != number(mean) || squares.Sign() > 0 && s.Autocorrelation != number(quo(lagged, squares)) {
			t.Errorf("summary %v", s)
		}
		m := must(momentsTable(t.Context(), table, 3, o))
		if m.Central[2] != number(quo(squares, n)) || m.Central[3] != number(quo(cubes, n)) {
			t.Errorf("moments %v", m)
		}
	})
}

func TestMoments(t *testing.T) {
	m := must(momentsTable(t.Context(), tableOf("0 0 0 0 -5"), 5, Options{Catalog: catalog.Builtin()}))
	want := Moments{Counts{5, 0}, "-1", map[int]Number{2: "4", 3: "-12", 4: "52", 5: "-204"}, "-1.5", "3.25", "0.25", m.Cost}
	if !reflect.DeepEqual(*m, want) || m.Cost.Servers != 5 || m.Cost.Scheme != "ds-vdcled" {
		t.Errorf("got %v, want %v", *m, want)
	}
	if m := must(momentsTable(t.Context(), tableOf("3 3"), 4, Options{Catalog: catalog.Builtin()})); m.Central[4] != "0" || m.Skewness+m.Kurtosis != "" {
		t.Errorf("constant column: %v", m)
	}
}

func TestRegress(t *testing.T) {
	for rows, want := range map[string]string{
		"-1,0 0,-3 1,0":                     "[{intercept -1 1.41421356237309504880} {column 1 0 1.73205080756887729353}] 2.44948974278317809820 0",
		"0,0,1 1,0,-1 0,10,6 1,1,-0.5 2,,9": "[{intercept 1 0} {column 1 -2 0} {column 2 0.5 0}] 0 1",
		"1,3 2,5":                           "[{intercept 1 } {column 1 2 }]  1",
		"1,4 2,4 3,4":                       "[{intercept 4 0} {column 1 0 0}] 0 ",
		"1,2":                               "2 coefficients need",
		"5,1 5,2 5,3":                       `collinear: "column 1" is constant`,
		"1,7,3,1 2,1,5,2 3,4,7,4 4,4,9,3":   `collinear: "column 3" is a linear function of "column 1", so`,
	} {
		r, err := regressTable(t.Context(), tableOf(rows), Options{Catalog: catalog.Builtin(), batch: 6})
		got := fmt.Sprint(err)
		if err == nil {
			got = fmt.Sprintf("%v %s %s", r.Coefficients, r.ResidualStddev, r.RSquared)
		}
		if got != want && (err == nil || !strings.Contains(got, want)) {
			t.Errorf("%s: got %s, want %s", rows, got, want)
		}
	}
}

func TestEveryScheme(t *testing.T) {
	for _, entry := range catalog.Builtin().Schemes {
		t.Run(entry.Name, func(t *testing.T) {
			o := Options{Catalog: catalog.Builtin(), Config: catalog.Config{Scheme: entry.Name, Bits: 1024}, batch: 4}
			if s := must(summarizeTable(t.Context(), tableOf("-1 -2 -3 -6"), o)); s.Sum != "-12" || s.Autocorrelation != "0.142857142857142857143" {
				t.Errorf("summary: %v", s)
			}
			if r := must(regressTable(t.Context(), tableOf("1,3 2,1 3,-1"), o)); r.Coefficients[1].Estimate != "-2" {
				t.Errorf("regression: %v", r)
			}
			for _, hide := range []bool{false, true} {
				p, err := predictTable(t.Context(), tableOf("1,2 NA,1 -0.5,8 0,0"), score, hide, o)
				if hide && entry.MaxDegree < 3 && err != nil {
					continue
				}
				if got := fmt.Sprint(must(p, err).Rows); got != "[{1 [10]} {2 []} {3 [-6.5]} {4 [-0.5]}]" {
					t.Errorf("predictions with hide=%v: %s", hide, got)
				}
			}
		})
	}
}

// Cells and products leave the fast paths at different sizes, and no sum may notice.
func TestSumsAroundTheSizeOfAWord(t *testing.T) {
	const cells = "999999999999999999 -999999999999999999 9223372036854775807 -9223372036854775808 9.3e18 -9.2e18 9e18 1e19 0 -7 4294967296"
	for _, more := range []string{"", " 0.1", " 1e-19"} {
		table := tableOf(cells + more)
		sums := []sum{overAll(table.Rows(), 0), overAll(table.Rows(), 0, 0), {Factors: []factor{{}, {Ahead: 1}}, To: table.Rows() - 1}}
		if more != " 1e-19" {
			sums = append(sums, overAll(table.Rows(), 0, 0, 0))
		} else {
			sums = sums[:1]
		}
		got, _, err := delegateSums(t.Context(), table, sums, Options{Catalog: catalog.Builtin(), Config: catalog.Config{Backend: "bn254"}})
		if err != nil {
			t.Fatal(err)
		}
		for k, s := range sums {
			want, values := whole(0), strings.Fields(cells+more)
			for row := s.From; row < s.To; row++ {
				product := whole(1)
				for _, f := range s.Factors {
					x, _ := new(big.Rat).SetString(values[row+f.Ahead])
					product = mul(product, x)
				}
				want = add(want, product)
			}
			if got[k].Cmp(want) != 0 {
				t.Errorf("with%s, sum %d is %v, want %v", more, k, got[k], want)
			}
		}
	}
}

// A spy is servers that keep the labels they see, and may change an answer.
type spy struct {
	cluster.Cluster
	batches []*schemes.Labels
	cheat   bool
}

func (s *spy) open(ctx context.Context, cat catalog.Catalog, c catalog.Config, o cluster.Options) (_ cluster.Cluster, err error) {
	s.Cluster, err = cluster.Open(ctx, cat, c, o)
	return s, err
}

func (s *spy) Upload(ctx context.Context, shares []schemes.Shares) error {
	if !slices.Contains(s.batches, shares[0].Labels()) {
		s.batches = append(s.batches, shares[0].Labels())
	}
	return s.Cluster.Upload(ctx, shares)
}

func (s *spy) SubmitEncoded(ctx context.Context, program []byte) (*cluster.Pending, error) {
	pending, err := s.Cluster.SubmitEncoded(ctx, program)
	if s.cheat && err == nil {
		must(pending.Wait(ctx)).Answers[0][15] ^= 1 // the next Wait returns the same bytes
	}
	return pending, err
}

func TestWrongAnswersAreFindings(t *testing.T) {
	for scheme, want := range map[string]error{"vdcled": schemes.ErrRejected, "dcled": finding.ErrWrongResult} {
		o := Options{Catalog: catalog.Builtin(), Config: catalog.Config{Scheme: scheme}, open: (&spy{cheat: true}).open}
		if s, err := summarizeTable(t.Context(), tableOf("1 2"), o); s != nil || !errors.Is(err, want) {
			t.Errorf("%s: summary %v, %v", scheme, s, err)
		}
		if p, err := predictTable(t.Context(), tableOf("1,2"), score, false, o); p != nil || !errors.Is(err, want) {
			t.Errorf("%s: predictions %v, %v", scheme, p, err)
		}
	}
}

func TestLabelsAndBytes(t *testing.T) {
	var sums, rows spy
	s := must(summarizeTable(t.Context(), tableOf("1 2 3 4 5"), Options{Catalog: catalog.Builtin(), batch: 3, open: sums.open}))
	p := must(predictTable(t.Context(), tableOf("1,2 3,4"), score, true, Options{Catalog: catalog.Builtin(), batch: 2, open: rows.open}))
	// Two values are in two batches each; the three coefficients are encrypted once.
	for seen, cost := range map[*spy]Cost{&sums: s.Cost, &rows: p.Cost} {
		var all []string
		for _, labels := range seen.batches {
			all = names(all, labels, 0, labels.Len())
		}
		if _, err := schemes.NewLabels(all...); err != nil || len(all) != 7 || cost.Values != 7 {
			t.Errorf("%s: labels %q for %d values: %v", cost.Scheme, all, cost.Values, err)
		}
	}
	// Each of two servers holds two lines a value, and answers with three coefficients.
	if c := s.Cost; c.ShareBytes != 7*2*4*16 || c.AnswerBytes != int64(c.Programs)*2*3*16 {
		t.Errorf("bytes: %+v", c)
	}
}

// BenchmarkSummary covers reading and delegating a table of a million rows.
func BenchmarkSummary(b *testing.B) {
	text := []byte("id,x\n")
	for i := range 1_000_000 {
		text = fmt.Appendf(text, "%d,%d.%02d\n", i, i%2001-1000, i%97)
	}
	b.ReportAllocs()
	for b.Loop() {
		must(summarizeTable(b.Context(), must(dataset.Read(bytes.NewReader(text), []string{"x"}, dataset.Options{})), Options{Catalog: catalog.Builtin()}))
	}
}

func summarizeTable(ctx context.Context, t *dataset.Table, o Options) (*Summary, error) {
	return InMemory(t, o).Summarize(ctx)
}

func momentsTable(ctx context.Context, t *dataset.Table, order int, o Options) (*Moments, error) {
	return InMemory(t, o).CentralMoments(ctx, order)
}

func regressTable(ctx context.Context, t *dataset.Table, o Options) (*Regression, error) {
	return InMemory(t, o).Regress(ctx, Shape{})
}

func predictTable(ctx context.Context, t *dataset.Table, m *model.Model, hide bool, o Options) (*Predictions, error) {
	return InMemory(t, o).Predict(ctx, m, hide)
}

// names appends labels lo to hi-1.
func names(dst []string, labels *schemes.Labels, lo, hi int) []string {
	for i := lo; i < hi; i++ {
		dst = append(dst, labels.At(i))
	}
	return dst
}
