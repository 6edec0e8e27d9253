package report

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"example.com/dcled/internal/report/table"
	"example.com/dcled/internal/stats"
	"example.com/dcled/results"
)

// claims judges the paper by its own words: first those on the servers, then those on the client.
// The first is its main claim. There are none unless the run sets the paper's schemes against a baseline.
func (r selection) claims() []Claim {
	if len(r.evaluations().views())+len(r.standard().mainSweep().views()) == 0 {
		return nil
	}
	claims := []Claim{
		r.serverClaim(), r.waitingClaim(), r.verificationClaim(), r.degreeClaim(),
		r.constantClaim(), r.growthClaim(), r.winnerClaim(), r.gapClaim(), r.delegationClaim(),
	}
	for i := range claims {
		claims[i].Number = strconv.Itoa(i + 1)
	}
	return claims
}

// against makes one case for each cryptosystem, in a view that evaluates term by term.
func against(v view, fill func(baseline subject, row *Case)) (cases []Case) {
	for i, scheme := range baselineSchemes {
		baseline := v.find(scheme)
		row := Case{Label: "against " + baselineTitles[i], Scope: "against " + baselineTitles[i]}
		if baseline != (subject{}) && len(v.schemes) > 0 {
			row.Detail = fmt.Sprintf("%s, on %s; %s on %s", strings.ToLower(v.title), libraries(v.schemes), baselineTitles[i], baseline.library())
		}
		fill(baseline, &row)
		cases = append(cases, row.withheld(v.objection()))
	}
	return cases
}

// largestShared returns the largest n that all the subjects have, on the paper's grid if possible, or 0.
func (r selection) largestShared(subjects ...subject) int {
	shared := r.sizes()
	for _, s := range subjects {
		own := r.of(s).sizes()
		shared = slices.DeleteFunc(shared, func(n int) bool { return !slices.Contains(own, n) })
	}
	return slices.Max(append(onPaperGrid(shared), 0))
}

// withSize adds n to a label, if there is one.
func withSize(label string, n int) string {
	if n == 0 {
		return label
	}
	return fmt.Sprintf("%s, n = %d", label, n)
}

func (r selection) waitingClaim() Claim {
	w := r.standard().mainSweep()
	v := w.termByTermView()
	return Claim{
		Title: "Clients wait longer for 2S-DCED", Subjects: paperTitles,
		Quotes: []Quote{{"6.3", "the time that 2S-DCED responds to each request will be significantly higher than our schemes"}},
		Rule: "2S-DCED's mean wait is longer than the scheme's at every number t of simultaneous requests, and the run has at least two values of t. " +
			`The paper's text puts no number on "significantly", and our copy lacks the image of its figure. The value is the smallest ratio of the two waits.`,
		Cases: against(v, func(baseline subject, row *Case) {
			row.Label = withSize(row.Label, w.conditions.N)
			for i, scheme := range paperSchemes {
				ratios := series(AnyLook, "", w.bursts(), func(t int) stats.Value { return w.mean(baseline, t).Over(w.mean(v.find(scheme), t)) })
				row.Checks[i] = alwaysLonger(ratios.Points)
			}
		}),
	}
}

// alwaysLonger judges the ratios of waiting times at all t, and shows the least.
func alwaysLonger(ratios []Point) Check {
	longer := atLeast(1)
	var least stats.Value
	var verdicts []Verdict
	for _, ratio := range ratios {
		verdicts = append(verdicts, longer.judge(ratio.Value))
		if !least.OK() || ratio.Median < least.Median {
			least = ratio.Value
		}
	}
	c := check(missing, least, table.Times, Inconclusive)
	switch {
	case slices.Contains(verdicts, DoesNotHold):
		c.Verdict = DoesNotHold
	case len(verdicts) == 1:
		c.Reason = "only one t was measured"
	case slices.Contains(verdicts, Inconclusive):
		ratio := ratios[slices.Index(verdicts, Inconclusive)]
		c.Reason = fmt.Sprintf("at t = %.0f, %s", ratio.X, longer.doubt(ratio.Value, table.Times))
	case len(verdicts) > 1:
		c.Verdict = Holds
	}
	return c
}

// inEachView makes one case for each view that has two schemes on one back end, without repeats.
// Its checks are at the largest n at which both schemes were evaluated.
func (r selection) inEachView(views []view, schemes [2]string, checks func(subjects [2]subject, n int) [2]Check) (cases []Case) {
	var last [2]subject
	for _, v := range views {
		subjects := [2]subject{v.find(schemes[0]), v.find(schemes[1])}
		n := r.evaluations().largestShared(subjects[:]...)
		if n == 0 || subjects == last || subjects[0].backend != subjects[1].backend {
			continue
		}
		last = subjects
		scope := "on " + libraries(subjects[:])
		if v.id == printedID {
			scope = "as printed " + scope
		}
		cases = append(cases, Case{Label: withSize(scope, n), Scope: scope, Checks: checks(subjects, n)})
	}
	if cases == nil {
		return []Case{{Checks: checks(last, 0)}}
	}
	return cases
}

func (r selection) verificationClaim() Claim {
	evals := r.evaluations()
	views := []view{evals.printedView(), evals.rowsView(), evals.fastestView()}
	return Claim{
		Title: "Verification slows the servers and the client slightly", Subjects: [2]string{"servers (Eval)", "client (Dec)"},
		Quotes: []Quote{
			{"1.1", "at the price of slightly slowing the server-side computations"},
			{"1.2", "the client-side computation will be slightly slowed"},
		},
		Rule: `The paper puts no number on "slightly". The value is 2S-VDCLED's time divided by 2S-DCLED's, beside the same ratio from its Table 1.`,
		Cases: r.inEachView(views, paperSchemes, func(s [2]subject, n int) (checks [2]Check) {
			for i, op := range []results.Op{results.Eval, results.Dec} {
				paper := published(vdcled, op, n).Over(published(dcled, op, n))
				checks[i] = unjudged(entry(paper, table.Times).Text, r.time(s[1], op, n).Over(r.time(s[0], op, n)))
			}
			return checks
		}),
	}
}

func (r selection) degreeClaim() Claim {
	claim := Claim{
		Title: "2S-DCED's servers cost sharply more at degree 3 (measured on the tuned 2S-DCED only)", Subjects: baselineTitles,
		Quotes: []Quote{{"1.3", "It is possible to extend [2S-DCED] to support the computation of degree-3 polynomials. " +
			"However, the server-side computational cost will increase sharply."}},
		Rule: `The paper puts no number on "sharply", and did not measure it. The value is Eval at degree 3 divided by Eval at degree 2, on dense programs ` +
			"with the same n. Only the tuned 2S-DCED of the next section supports degree 3 here, so this says nothing of one that works term by term.",
	}
	cubic := r.op(results.Eval).where(func(k results.Key) bool { return k.Degree == 3 && isUsual(k) })
	cubic = cubic.where(func(k results.Key) bool { return r.time(subjectOf(k), results.Eval, k.N).OK() })
	v, n := cubic.tunedView(), 0
	if len(v.baselines) > 0 {
		n = slices.Max(cubic.of(v.baselines...).sizes())
		claim.Finding = fmt.Sprintf("The program itself has %s times as many terms.", table.Number(terms(n, 3)/terms(n, 2)))
	}
	row := Case{Label: withSize("tuned 2S-DCED", n)}
	for i, scheme := range baselineSchemes {
		s := v.find(scheme)
		ratio := r.cells.get(s.in(results.Key{Op: results.Eval, N: n, Degree: 3}), results.NsPerOp).Over(r.time(s, results.Eval, n))
		row.Checks[i] = unjudged(missing, ratio)
	}
	claim.Cases = []Case{row}
	return claim
}
