package main

import (
	"slices"
	"strings"
	"testing"

	"example.com/dcled/internal/paper/synthetic"
	"example.com/dcled/results"
)

// invented returns a run with the times of some cells multiplied by a factor.
func invented(factor float64, which func(results.Key) bool) run {
	f := synthetic.File(500, 10, 50, 100, 500, 1000)
	for _, s := range f.Samples {
		if which(s.Key) {
			s.Values[results.NsPerOp] *= factor
		}
	}
	return run{File: f}
}

func TestEachTargetCanBeMissed(t *testing.T) {
	all := func(results.Key) bool { return true }
	same := invented(1, all)
	if text, met := judge([]run{same, same}, []run{same, same}); !met {
		t.Fatalf("equal runs miss a target:\n%s", text)
	}
	printedEval := func(k results.Key) bool { return k.Op == results.Eval && k.Scheme == "dcled-printed" }
	sameKey := func(a, b results.Sample) bool { return a.Key == b.Key }
	scattered := invented(1, all)
	for i, s := range scattered.Samples {
		s.Values[results.NsPerOp] *= 1 + float64(i%2)/5
	}
	for row, other := range map[string]run{
		"decide the main claim": invented(100, printedEval),
		"main ratio":            invented(1.07, printedEval),
		"without a range":       {File: &results.File{Header: same.Header, Samples: slices.CompactFunc(slices.Clone(same.Samples), sameKey)}},
		"half-width":            scattered,
		"Eval and Dec":          invented(1.06, isOneOf(results.Dec)),
		"Enc and Prepare":       invented(1.05, isOneOf(results.Enc, results.Prepare)),
		"two schemes' waits":    invented(1.16, func(k results.Key) bool { return k.Op == results.Wait && k.Scheme == "dcled" }),
		"inside another":        invented(1.025, all),
		"bench,":                {File: new(results.File)},
	} {
		text, met := judge([]run{same, same, other}, []run{same, other})
		_, rest, _ := strings.Cut(text, row)
		if line, _, _ := strings.Cut(rest, "\n"); met || !strings.HasSuffix(line, "MISSED") {
			t.Errorf("%q is not missed in\n%s", row, text)
		}
	}
}
