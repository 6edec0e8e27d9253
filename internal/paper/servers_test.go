package paper

import (
	"testing"

	"example.com/dcled/internal/render/document"
	"example.com/dcled/results"
)

// withHigherDegrees adds evaluations at degrees 3, 4 and so on, each by the given number of servers.
func withHigherDegrees(scheme string, counts ...int) *results.File {
	f := asPublished()
	for i, count := range counts {
		ops := []results.Op{results.Eval}
		for server := range count {
			ops = append(ops, results.EvalOf(server+1))
		}
		for _, op := range ops {
			k := results.Key{Op: op, Scheme: scheme, Backend: "ifma", N: 10, Degree: 3 + i}
			f.Samples = append(f.Samples, results.Sample{Key: k, Iterations: 1, Values: results.Values{results.NsPerOp: 1000}})
		}
	}
	return f
}

func TestServersAreCountedFromTheRun(t *testing.T) {
	for _, c := range []struct {
		scheme  string
		servers []int // at degrees 3, 4, ...
		value   string
		want    document.Verdict
	}{
		{byElimination, []int{3, 4, 5}, "3, 4, 5 at d = 3, 4, 5", document.Holds},
		{byElimination, []int{3, 5, 5}, "3, 5, 5 at d = 3, 4, 5", document.DoesNotHold},
		{byElimination, []int{0}, "–", document.Inconclusive},
		{byElimination, nil, "–", document.Inconclusive},
		{byDifferences, []int{3, 4, 5}, "–", document.Inconclusive},
	} {
		claim := allClaims(withHigherDegrees(c.scheme, c.servers...))[9]
		if got := claim.Cases[0].Checks[0]; claim.Verdict() != c.want || got.Value != c.value {
			t.Errorf("%+v: got %+v", c, got)
		}
	}
}
