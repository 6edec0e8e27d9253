package paper

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"example.com/dcled/internal/render/chart"
	"example.com/dcled/internal/render/document"
	"example.com/dcled/internal/render/table"
	"example.com/dcled/internal/report"
	"example.com/dcled/internal/stats"
	"example.com/dcled/results"
)

// judgeClaims judges the paper by its own words: first those on the servers, then those on the client,
// and last the one on more servers.
// The first is its main claim. There are none unless the run has the paper's schemes and its baseline
// with the paper's kind of arithmetic.
func judgeClaims(r report.Selection) []document.Claim {
	if !hasPapersArithmetic(r.Evaluations()) && !hasPapersArithmetic(mainWaits(r.Standard()).Selection) {
		return nil
	}
	var claims []document.Claim
	for i, judge := range []func(report.Selection) document.Claim{
		serverClaim, waitingClaim, verificationClaim, degreeClaim, constantClaim, growthClaim, winnerClaim, gapClaim, delegationClaim, manyServersClaim,
	} {
		var claim document.Claim
		cells := r.Watch(func(r report.Selection) { claim = judge(r) })
		claim.Number = strconv.Itoa(i + 1)
		claim.Cells = describeCells(cells)
		claim.Command = cmp.Or(claim.Command, commandFor(cells))
		claims = append(claims, claim)
	}
	return claims
}

func hasPapersArithmetic(r report.Selection) bool { return printedView(r).ok() || rowsView(r).ok() }

// measured keeps the claims for which the run has a value.
func measured(claims []document.Claim) []document.Claim {
	return slices.DeleteFunc(slices.Clone(claims), func(c document.Claim) bool { return !isMeasured(c) })
}

func isMeasured(claim document.Claim) bool {
	return slices.ContainsFunc(claim.Checks(), func(c document.Check) bool { return c.Reason != notMeasured && c.Reason != tooFewSizes })
}

// against makes one case for each cryptosystem, in a view that evaluates term by term.
func against(v view, fill func(baseline report.Subject, row *document.Case)) (cases []document.Case) {
	for i, scheme := range baselineSchemes {
		baseline := v.find(scheme)
		row := document.Case{Label: "against " + baselineTitles[i], Scope: "against " + baselineTitles[i]}
		if baseline != (report.Subject{}) && len(v.schemes) > 0 {
			row.Detail = fmt.Sprintf("%s, on %s; %s on %s", strings.ToLower(v.title), libraries(v.schemes), baselineTitles[i], baseline.Library())
		}
		fill(baseline, &row)
		cases = append(cases, withheld(row, v.objection()))
	}
	return cases
}

// largestShared returns the largest n that all the subjects have, on the paper's grid if possible, or 0.
func largestShared(r report.Selection, subjects ...report.Subject) int {
	shared := r.Sizes()
	for _, s := range subjects {
		own := r.Of(s).Sizes()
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

func waitingClaim(r report.Selection) document.Claim {
	w := mainWaits(r.Standard())
	v := termByTermView(w.Selection)
	return document.Claim{
		Title: "Clients wait longer for 2S-DCED", Subjects: paperTitles,
		Quotes: []document.Quote{{Section: "6.3", Text: "the time that 2S-DCED responds to each request will be significantly higher than our schemes"}},
		Rule: "2S-DCED's mean wait is longer than the scheme's at every number t of simultaneous requests, and the run has at least two values of t. " +
			`The paper's text puts no number on "significantly", and our copy lacks the image of its figure. The value is the smallest ratio of the two waits.`,
		Cases: against(v, func(baseline report.Subject, row *document.Case) {
			row.Label = withSize(row.Label, w.Conditions.N)
			for i, scheme := range paperSchemes {
				ratios := chart.Line("", "", w.Bursts(), func(t int) stats.Value { return w.Mean(baseline, t).Over(w.Mean(v.find(scheme), t)) })
				row.Checks[i] = alwaysLonger(ratios.Points)
			}
		}),
	}
}

// alwaysLonger judges the ratios of waiting times at all t, and shows the least.
func alwaysLonger(ratios []chart.Point) document.Check {
	longer := atLeast(1)
	var least stats.Value
	var verdicts []document.Verdict
	for _, ratio := range ratios {
		verdicts = append(verdicts, longer.judge(ratio.Value))
		if !least.OK() || ratio.Median < least.Median {
			least = ratio.Value
		}
	}
	c := check(table.Missing, least, table.Times, document.Inconclusive)
	switch {
	case slices.Contains(verdicts, document.DoesNotHold):
		c.Verdict = document.DoesNotHold
	case len(verdicts) == 1:
		c.Reason = "only one t was measured"
	case slices.Contains(verdicts, document.Inconclusive):
		ratio := ratios[slices.Index(verdicts, document.Inconclusive)]
		c.Reason = fmt.Sprintf("at t = %.0f, %s", ratio.X, longer.doubt(ratio.Value, table.Times))
	case len(verdicts) > 1:
		c.Verdict = document.Holds
	}
	return c
}

// inEachView makes one case for each view that has two schemes on one back end, without repeats.
// Its checks are at the largest n at which both schemes were evaluated.
func inEachView(r report.Selection, views []view, schemes [2]string, checks func(subjects [2]report.Subject, n int) [2]document.Check) (cases []document.Case) {
	var last [2]report.Subject
	for _, v := range views {
		subjects := [2]report.Subject{v.find(schemes[0]), v.find(schemes[1])}
		n := largestShared(r.Evaluations(), subjects[:]...)
		if n == 0 || subjects == last || subjects[0].Backend != subjects[1].Backend {
			continue
		}
		last = subjects
		scope := strings.ToLower(v.title) + " on " + libraries(subjects[:])
		cases = append(cases, document.Case{Label: withSize(scope, n), Scope: scope, Checks: checks(subjects, n)})
	}
	if cases == nil {
		return []document.Case{{Checks: checks(last, 0)}}
	}
	return cases
}

func verificationClaim(r report.Selection) document.Claim {
	evals := r.Evaluations()
	views := []view{printedView(evals), rowsView(evals), fastestView(evals)}
	return document.Claim{
		Title: "Verification slows the servers and the client slightly", Subjects: [2]string{"servers (Eval)", "client (Dec)"},
		Quotes: []document.Quote{
			{Section: "1.1", Text: "at the price of slightly slowing the server-side computations"},
			{Section: "1.2", Text: "the client-side computation will be slightly slowed"},
		},
		Rule: `The paper puts no number on "slightly". The value is 2S-VDCLED's time divided by 2S-DCLED's, beside the same ratio from its Table 1.`,
		Cases: inEachView(r, views, paperSchemes, func(s [2]report.Subject, n int) (checks [2]document.Check) {
			for i, op := range []results.Op{results.Eval, results.Dec} {
				paper := published(vdcled, op, n).Over(published(dcled, op, n))
				checks[i] = unjudged(table.Figure(paper, table.Times).Text, r.Time(s[1], op, n).Over(r.Time(s[0], op, n)))
			}
			return checks
		}),
	}
}

func degreeClaim(r report.Selection) document.Claim {
	claim := document.Claim{
		Title: "2S-DCED's servers cost sharply more at degree 3 (measured on the tuned 2S-DCED only)", Subjects: baselineTitles, FirstDecides: true,
		Quotes: []document.Quote{{Section: "1.3", Text: "It is possible to extend [2S-DCED] to support the computation of degree-3 polynomials. " +
			"However, the server-side computational cost will increase sharply."}},
		Rule: `The paper puts no number on "sharply", and did not measure it. The value is Eval at degree 3 divided by Eval at degree 2, on dense programs ` +
			"with the same n. Only the tuned 2S-DCED supports degree 3 here, so this says nothing of one that works term by term.",
	}
	// Look at no other scheme's times, since the claim lists every cell that it has looked at.
	cubic := r.Op(results.Eval).Where(func(k results.Key) bool {
		return k.Degree == 3 && report.IsUsual(k) && slices.Contains(baselineSchemes[:], family(k.Scheme))
	})
	cubic = cubic.Where(func(k results.Key) bool { return r.Time(report.SubjectOf(k), results.Eval, k.N).OK() })
	v := tunedView(cubic)
	n := 0
	if len(v.baselines) > 0 {
		n = slices.Max(cubic.Of(v.baselines...).Sizes())
		claim.Finding = fmt.Sprintf("The program itself has %s times as many terms.", table.Number(report.DenseTerms(n, 3)/report.DenseTerms(n, 2)))
	}
	row := document.Case{Label: withSize("tuned 2S-DCED", n)}
	for i, scheme := range baselineSchemes {
		s := v.find(scheme)
		ratio := r.Value(s.In(results.Key{Op: results.Eval, N: n, Degree: 3}), results.NsPerOp).Over(r.Time(s, results.Eval, n))
		row.Checks[i] = unjudged(table.Missing, ratio)
	}
	claim.Cases = []document.Case{row}
	return claim
}
