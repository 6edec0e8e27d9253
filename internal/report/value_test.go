package report

import (
	"strings"
	"testing"

	"example.com/dcled/results"
)

func TestFullFigureWins(t *testing.T) {
	const head, cell = "dcled-format: 1\n", "BenchmarkEval/scheme=dcled/backend=u128/n=10"
	f, err := results.Read(strings.NewReader(head+
		cell+"/estimated=true 1 9 ns/op 64 answer-B\n"+cell+" 1 10 ns/op\n"+cell+"/estimated=true 1 7 ns/op\n"), "f")
	if err != nil {
		t.Fatal(err)
	}
	cells := newIndex(f)
	keys := cells.keys
	if len(keys) != 1 {
		t.Fatalf("keys: %v", keys)
	}
	full, size := cells.get(keys[0], results.NsPerOp), cells.get(keys[0], results.AnswerBytes)
	if full.Median != 10 || full.Estimated || size.Median != 64 || cells.get(keys[0], results.P99).OK() {
		t.Errorf("got %v and %v", full, size)
	}
	keys[0].Estimated = true
	if got, want := cells.exactly(keys[0], results.NsPerOp).Over(full), (Value{results.Summary{Median: 0.8, Lo: 0.7, Hi: 0.9, Count: 1}, true, true}); got != want {
		t.Errorf("got %v, want %v", got, want)
	}
}
