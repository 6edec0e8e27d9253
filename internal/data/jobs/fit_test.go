package jobs

import (
	"context"
	"errors"
	"math/big"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"example.com/dcled/catalog"
	"example.com/dcled/field"
	"example.com/dcled/internal/data/values/integers"
	"example.com/dcled/internal/seeded"
	"example.com/dcled/internal/server/cluster"
)

func on(backend string) Options {
	return Options{Catalog: catalog.Builtin(), Config: catalog.Config{Backend: backend}}
}

func TestWrapIsRefused(t *testing.T) {
	half := integers.NewCodec(field.P128()).Half
	identity := modelOf(`{"coefficient": 1, "times": ["a"]}`)
	for _, sign := range []string{"", "-"} {
		p := must(predictTable(t.Context(), tableOf(sign+half.String()+",0 1,0"), identity, false, on("u128")))
		if got := string(p.Rows[0].Values[0]); got != sign+half.String() {
			t.Errorf("the largest value came back as %s", got)
		}
		past := sign + new(big.Int).Add(half, big.NewInt(1)).String()
		if _, err := predictTable(t.Context(), tableOf(past+",0 1,0"), identity, false, on("u128")); !errors.Is(err, ErrTooLarge) {
			t.Errorf("one more gave %v", err)
		}
		if p := must(predictTable(t.Context(), tableOf(past+",0 1,0"), identity, false, on(""))); string(p.Rows[0].Values[0]) != past {
			t.Errorf("with no back end named, one more came back as %s", p.Rows[0].Values[0])
		}
	}

	unopened := on("u128")
	unopened.open = func(context.Context, catalog.Catalog, catalog.Config, cluster.Options) (cluster.Cluster, error) {
		return nil, errors.New("opened")
	}
	for rows, want := range map[string]string{
		"1.0000000000000000000001 -2": `with --backend bn254, or with --round 18, which changes the data: "column 1" keeps at most 19 of its 23 digits, and the answer may keep far fewer, above all a variance or a regression`,
		"1e19 1":                      "it would fit with --backend bn254", // one square fits, two might not
		"1e40 1":                      "leave out --backend, so that the job can take a wider field or encrypt its values in parts; or else try larger units, a lower degree, or --round, which changes the data and may ruin the answer",
	} {
		if _, err := summarizeTable(t.Context(), tableOf(rows), unopened); !errors.Is(err, ErrTooLarge) || !strings.HasSuffix(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", rows, err, want)
		}
	}
	// A prediction is never split into parts, so no choice of back end would help here.
	if _, err := predictTable(t.Context(), tableOf("1e90,0 1,0"), identity, false, unopened); !errors.Is(err, ErrTooLarge) || strings.Contains(err.Error(), "--backend") {
		t.Errorf("a prediction too large for any field: got %v", err)
	}
	// The decimals of a power say nothing about those that --round would have to keep.
	if _, err := InMemory(tableOf("1.23456789,1 2,2 3,5 4,4"), unopened).Regress(t.Context(), Shape{Powers: 3}); err == nil || !strings.HasSuffix(err.Error(), "fit with --backend bn254") {
		t.Errorf("with powers: got %v", err)
	}
	// The only --round that fits would turn x into zeros.
	if _, err := regressTable(t.Context(), tableOf("1e-30,1.0000000000000000000001 2e-30,2"), unopened); err == nil || strings.Contains(err.Error(), "--round") {
		t.Errorf("got %v", err)
	}
}

func TestFieldWidensAndSaysSo(t *testing.T) {
	for rows, want := range map[string]struct {
		sum   Number
		notes int
	}{
		"1.5 2": {"3.5", 0},
		"0.03999999999999915 0.030000000000001137 25.5": {"25.570000000000000287", 1},
		"1e40 -1e-5": {"9999999999999999999999999999999999999999.99999", 2},
	} {
		o, notes := on(catalog.Auto), 0
		o.Note = func(string) { notes++ }
		s := must(summarizeTable(t.Context(), tableOf(rows), o))
		if s.Sum != want.sum || notes != want.notes || (s.Cost.Backend == "bn254") != (notes > 0) {
			t.Errorf("%s: got %s on %s with %d notes", rows, s.Sum, s.Cost.Backend, notes)
		}
	}
	if _, err := InMemory(tableOf("1e300 1e-300"), on("")).CentralMoments(t.Context(), 8); !errors.Is(err, ErrTooLarge) {
		t.Errorf("too many parts gave %v", err)
	}
}

func TestSumsInPartsAreExact(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		cells := rapid.SliceOfN(rapid.StringMatching(`-?9{0,45}[0-9]{1,30}(e-[0-9])?`), 2, 5).Draw(t, "cells")
		o, n := on(""), len(cells)
		o.batch = rapid.IntRange(1, 20).Draw(t, "batch")
		got, _, err := delegateSums(t.Context(), tableOf(strings.Join(cells, " ")), []sum{overAll(n, 0), {Factors: []factor{{}, {Ahead: 1}}, To: n - 1}}, o)
		if err != nil {
			t.Fatal(err)
		}
		total, lagged, before := whole(0), whole(0), whole(0)
		for _, cell := range cells {
			x, _ := new(big.Rat).SetString(cell)
			total, lagged, before = add(total, x), add(lagged, mul(before, x)), x
		}
		if got[0].Cmp(total) != 0 || got[1].Cmp(lagged) != 0 {
			t.Errorf("got %v, want %v and %v", got, total, lagged)
		}
	})
}
