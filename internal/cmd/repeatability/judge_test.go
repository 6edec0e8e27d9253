package main

import (
	"strings"
	"testing"

	"example.com/dcled/internal/report/synthetic"
	"example.com/dcled/results"
)

// invented returns a run with the times of some cells multiplied by a factor.
func invented(factor float64, which func(results.Key) bool) run {
	f := synthetic.File(500, 10, 1000)
	for _, s := range f.Samples {
		if which(s.Key) {
			s.Values[results.NsPerOp] *= factor
		}
	}
	return run{File: f}
}

func TestEachTargetCanBeMissed(t *testing.T) {
	op := func(op results.Op) func(results.Key) bool { return func(k results.Key) bool { return k.Op == op } }
	all := func(results.Key) bool { return true }
	same := invented(1, all)
	if text, met := judge([]run{same, same}, []run{same, same}); !met {
		t.Fatalf("equal runs miss a target:\n%s", text)
	}
	for row, other := range map[string]run{
		"Enc, Eval and Dec: median gap": invented(1.04, all),
		"90th percentile":               invented(1.09, op(results.Dec)),
		"inside the earlier":            invented(1.025, all),
		"mean waits":                    invented(1.11, op(results.Wait)),
		"Prepare of":                    invented(1.11, func(k results.Key) bool { return k.Op == results.Prepare && k.Scheme == "plain" }),
		"verdicts":                      invented(100, func(k results.Key) bool { return k.Op == results.Eval && k.Scheme == "dcled" }),
		"bench,":                        {File: new(results.File)},
	} {
		text, met := judge([]run{same, same, other}, []run{same, other})
		_, rest, _ := strings.Cut(text, row)
		if line, _, _ := strings.Cut(rest, "\n"); met || !strings.HasSuffix(line, "MISSED") {
			t.Errorf("%q is not missed in\n%s", row, text)
		}
	}
}
