package report

import (
	"math/big"
	"strings"
	"testing"

	"example.com/dcled/internal/render/table"
	"example.com/dcled/results"
)

func TestAFullRunWinsOverAnEstimate(t *testing.T) {
	const head, cell = "dcled-format: 1\n", "BenchmarkEval/scheme=dcled/backend=u128/n=10"
	f, err := results.Read(strings.NewReader(head+
		cell+"/estimated=true 1 9 ns/op 64 answer-B\n"+cell+" 1 10 ns/op\n"+cell+"/estimated=true 1 7 ns/op\n"), "f")
	if err != nil {
		t.Fatal(err)
	}
	cells := Select(f)
	keys := cells.Keys
	if len(keys) != 1 {
		t.Fatalf("keys: %v", keys)
	}
	full, size := cells.Value(keys[0], results.NsPerOp), cells.Value(keys[0], results.AnswerBytes)
	if full.Median != 10 || full.Estimated || size.Median != 64 || cells.Value(keys[0], results.P99).OK() {
		t.Errorf("got %v and %v", full, size)
	}
	keys[0].Estimated = true
	if got, want := cells.Exactly(keys[0], results.NsPerOp).Over(full), (results.Summary{Median: 0.8, Lo: 0.7, Hi: 0.9, Count: 1}); got.Summary != want || !got.Estimated || !got.Brief {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestTermsAndForgeryBound(t *testing.T) {
	if a, b := DenseTerms(1000, 2), DenseTerms(50, 5); a != 501501 || b != 3478761 {
		t.Errorf("got %v and %v terms", a, b)
	}
	p := new(big.Int).Sub(new(big.Int).Lsh(big.NewInt(1), 128), big.NewInt(159))
	if a, b := table.Forgery(p, 2), table.Forgery(p, 5); a != "2^-127" || b != "2^-126" {
		t.Errorf("got %s and %s", a, b)
	}
}
