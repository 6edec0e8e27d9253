package paper

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"example.com/dcled/internal/render/document"
	"example.com/dcled/internal/render/table"
	"example.com/dcled/internal/report"
	"example.com/dcled/results"
)

func manyServersClaim(r report.Selection) document.Claim {
	evals := r.Op(results.Eval).Where(func(k results.Key) bool { return k.Degree > 2 && report.IsUsual(k) })
	row := document.Case{Label: "servers that gave the right result"}
	for i, scheme := range []string{byElimination, byDifferences} {
		row.Checks[i] = serversByDegree(evals.Where(func(k results.Key) bool { return k.Scheme == scheme }))
	}
	return document.Claim{
		Title: "d servers compute degree d", Subjects: [2]string{"Theorem 5, corrected", "with the client's speed-up"}, FirstDecides: true,
		Quotes: []document.Quote{{Section: "5", Text: "we show how to delegate any degree-d computations using d non-communicating servers"}},
		Rule: "At each degree d above 2 that was run, a dense program was evaluated by at most d servers. They are counted from the run's times for single servers. " +
			"A run stops at a wrong result, so every result here was right. Theorem 5 as printed gives wrong results from d = 3 on, so we run it corrected (" +
			byElimination + "), and that decides. The speed-up, which the paper only sketches, is " + byDifferences + ".",
		Cases: []document.Case{row},
	}
}

// serversByDegree judges the evaluations of one scheme by the most servers that any took at each degree.
func serversByDegree(evals report.Selection) document.Check {
	most := map[int]int{}
	for _, k := range evals.Keys {
		for server := 1; ; server++ {
			k.Op = results.EvalOf(server)
			if !evals.Exactly(k, results.NsPerOp).OK() {
				break
			}
			most[k.Degree] = max(most[k.Degree], server)
		}
	}
	if len(most) == 0 {
		return document.Check{Published: "d", Value: table.Missing, Verdict: document.Inconclusive, Reason: notMeasured}
	}
	c := document.Check{Published: "d", Verdict: document.Holds}
	var degrees, servers []string
	for _, degree := range slices.Sorted(maps.Keys(most)) {
		degrees = append(degrees, strconv.Itoa(degree))
		servers = append(servers, strconv.Itoa(most[degree]))
		if most[degree] > degree {
			c.Verdict = document.DoesNotHold
		}
	}
	c.Value = fmt.Sprintf("%s at d = %s", strings.Join(servers, ", "), strings.Join(degrees, ", "))
	return c
}
