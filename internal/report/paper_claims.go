package report

import (
	"fmt"
	"slices"

	"example.com/dcled/internal/report/table"
	"example.com/dcled/results"
)

// claims judges the paper, if the run sets our schemes against the baseline.
func (r selection) claims() []Claim {
	if len(r.evaluations().views())+len(r.standard().mainSweep().views()) == 0 {
		return nil
	}
	return []Claim{r.serverClaim(), r.constantClaim(), r.crossoverClaim(), r.waitingClaim(), r.cryptosystemClaim()}
}

// A match is one case of a claim: our schemes against the faster of some baselines.
type match struct {
	label     string
	view      view
	baselines []subject
	best      bool
}

func (r selection) matches() []match {
	paper, best := r.termByTermView(), r.bestView()
	return []match{
		{"against Paillier", paper, []subject{paper.find(paillier)}, false},
		{"against Joye-Libert", paper, []subject{paper.find(joyeLibert)}, false},
		{"best against best", best, best.baselines, true},
	}
}

// rival returns the baseline with the lowest time, and that time.
func (m match) rival(time func(subject) Value) (rival subject, least Value) {
	for _, s := range m.baselines {
		if f := time(s); f.OK() && (!least.OK() || f.Median < least.Median) {
			rival, least = s, f
		}
	}
	return rival, least
}

// detail says what ran on each side.
func (m match) detail(rival subject) string {
	if rival == (subject{}) || len(m.view.ours) == 0 {
		return ""
	}
	return fmt.Sprintf("ours on %s; %s %s on %s", libraries(m.view.ours), cryptosystem(rival.scheme), m.view.method, rival.library())
}

func (r selection) serverClaim() Claim {
	claimed := [2]float64{2200, 600}
	claim := Claim{
		Number: "1", Subjects: ourTitles,
		Title: "2S-DCLED's servers are about 2200 times faster than 2S-DCED's, and 2S-VDCLED's about 600 times.",
		Rule: "2S-DCED's Eval over ours is at least half the published ratio, at the largest n of Table 1 in the run. " +
			"Best against best takes the faster batched baseline, which the paper did not try, and can hold only at n = 1000.",
	}
	evals := r.evaluations()
	for _, m := range evals.matches() {
		row := Case{Label: m.label}
		ours, n := evals.of(m.view.ours...).sizes(), 0
		shared := slices.DeleteFunc(evals.of(m.baselines...).sizes(), func(n int) bool { return !slices.Contains(ours, n) })
		if len(shared) > 0 {
			n = slices.Max(onPaperGrid(shared))
			row.Label += fmt.Sprintf(", n = %d", n)
		}
		rival, theirs := m.rival(func(s subject) Value { return r.time(s, results.Eval, n) })
		row.Detail = m.detail(rival)
		for i, scheme := range ourSchemes {
			ratio := theirs.Over(r.time(m.view.find(scheme), results.Eval, n))
			row.Checks[i] = atLeast(claimed[i]/2).check(table.Times(claimed[i]), ratio, table.Times)
			if m.best && n < slices.Max(paperSizes) {
				row.Checks[i].onlyAtSmallSize()
			}
		}
		claim.Cases = append(claim.Cases, row)
	}
	return claim
}

func (r selection) waitingClaim() Claim {
	claim := Claim{
		Number: "3", Subjects: ourTitles,
		Title: "Waiting time is far lower than 2S-DCED's at every t.",
		Rule: "2S-DCED's mean wait is at least 10 times ours at every t in the run, which must have two or more. " +
			"The smallest ratio is shown. Best against best can hold only from the paper's n = 500 on.",
	}
	w := r.standard().mainSweep()
	for _, m := range w.matches() {
		row := Case{Label: m.label}
		if len(w.keys) > 0 {
			row.Label += fmt.Sprintf(", n = %d", w.conditions.N)
		}
		for i, scheme := range ourSchemes {
			var ratios []Value
			var bursts []int
			for _, t := range w.bursts() {
				rival, theirs := m.rival(func(s subject) Value { return w.mean(s, t) })
				if ratio := theirs.Over(w.mean(m.view.find(scheme), t)); ratio.OK() {
					ratios, bursts = append(ratios, ratio), append(bursts, t)
					row.Detail = fmt.Sprintf("t = %d to %d; %s", bursts[0], t, m.detail(rival))
				}
			}
			row.Checks[i] = farLower(ratios, bursts)
			if m.best && w.conditions.N < paperWaitingSize {
				row.Checks[i].onlyAtSmallSize()
			}
		}
		claim.Cases = append(claim.Cases, row)
	}
	return claim
}

// farLower judges the ratios of waiting times at all t, and shows the least.
func farLower(ratios []Value, bursts []int) Check {
	far := atLeast(10)
	var least Value
	var verdicts []Verdict
	for _, ratio := range ratios {
		verdicts = append(verdicts, far.judge(ratio))
		if !least.OK() || ratio.Median < least.Median {
			least = ratio
		}
	}
	c := check("no figure", least, table.Times, Inconclusive)
	switch {
	case slices.Contains(verdicts, DoesNotHold):
		c.Verdict = DoesNotHold
	case len(verdicts) == 1:
		c.Reason = "only one t was measured"
	case slices.Contains(verdicts, Inconclusive):
		i := slices.Index(verdicts, Inconclusive)
		c.Reason = fmt.Sprintf("at t = %d, %s", bursts[i], far.doubt(ratios[i], table.Times))
	case len(verdicts) > 1:
		c.Verdict = Holds
	}
	return c
}

func (r selection) cryptosystemClaim() Claim {
	// decInTerms is how many quadratic terms of Eval cost as much as one Dec.
	decInTerms := func(dec, eval Value, n int) Value {
		return dec.Over(eval.Per(float64(n) * float64(n+1) / 2))
	}
	top := slices.Max(paperSizes)
	paper := decInTerms(published(paillier, results.Dec, top), published(paillier, results.Eval, top), top).Median

	row := Case{Label: "Dec in terms of Eval"}
	var matching []string
	for i, scheme := range baselineSchemes {
		s, _ := r.evaluations().fastest(scheme)
		var ratio Value
		for _, n := range r.evaluations().of(s).sizes() {
			if f := decInTerms(r.time(s, results.Dec, n), r.time(s, results.Eval, n), n); f.OK() {
				ratio, row.Detail = f, fmt.Sprintf("n = %d, term by term on %s", n, s.library())
			}
		}
		row.Checks[i] = around(paper, 2).check(table.Number(paper), ratio, table.Number)
		if row.Checks[i].Verdict == Holds {
			matching = append(matching, baselineTitles[i])
		}
	}
	claim := Claim{
		Number: "4", Subjects: baselineTitles, Cases: []Case{row},
		Title: "In the paper, which names Paillier, one 2S-DCED Dec costs as much as " + table.Number(paper) + " terms of its Eval.",
		Rule:  "Dec over Eval's time for one quadratic term is within a factor of 2 of the published ratio, at the largest n in the run.",
	}
	switch verdicts := [2]Verdict{row.Checks[0].Verdict, row.Checks[1].Verdict}; {
	case len(matching) == 1 && slices.Contains(verdicts[:], DoesNotHold):
		claim.Finding = "Only " + matching[0] + " matches, so the paper probably timed it. That is an inference."
	case verdicts == [2]Verdict{DoesNotHold, DoesNotHold}:
		claim.Finding = "Neither cryptosystem matches in this run."
	}
	return claim
}
