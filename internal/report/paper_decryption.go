package report

import (
	"fmt"
	"math"
	"slices"

	"example.com/dcled/internal/report/table"
	"example.com/dcled/results"
)

// flat is the factor by which a constant time may differ between two n.
const flat = 1.5

func (r selection) decryptions() selection { return r.standard().op(results.Dec) }

// growth sets Dec at the largest n against Dec at the smallest, for two schemes.
// An estimated Dec is a stand-in that is the same at every n, so it is no evidence.
func (r selection) growth(schemes [2]string, want target) Case {
	row := Case{Label: "growth"}
	decs := r.decryptions()
	v := decs.termByTermView()
	subjects := []subject{v.find(schemes[0]), v.find(schemes[1])}
	inFull := slices.DeleteFunc(decs.of(subjects...).sizes(), func(n int) bool {
		return slices.ContainsFunc(subjects, func(s subject) bool { return r.time(s, results.Dec, n).Estimated })
	})
	var small, large int
	if sizes := onPaperGrid(inFull); len(sizes) > 0 {
		small, large = slices.Min(sizes), slices.Max(sizes)
		row.Label += fmt.Sprintf(", n = %d to %d", small, large)
		row.Detail = "on " + libraries(decs.of(subjects...).subjects())
	}
	for i, scheme := range schemes {
		ratio := r.time(subjects[i], results.Dec, large).Over(r.time(subjects[i], results.Dec, small))
		paper := published(scheme, results.Dec, large).Over(published(scheme, results.Dec, small))
		row.Checks[i] = want.check(entry(paper, table.Times).Text, ratio, table.Times)
		if ratio.OK() && large < 4*small {
			row.Checks[i].Verdict, row.Checks[i].Reason = Inconclusive, "the n that were run in full span less than a factor of 4"
		}
	}
	return row
}

func (r selection) constantClaim() Claim {
	return Claim{
		Number: "2a", Subjects: baselineTitles,
		Title: "2S-DCED's Dec is constant in n.",
		Rule:  "Dec at the largest n of Table 1 that was run in full is within a factor of 1.5 of Dec at the smallest.",
		Cases: []Case{r.growth(baselineSchemes, around(1, flat))},
	}
}

func (r selection) crossoverClaim() Claim {
	claim := Claim{
		Number: "2b", Subjects: ourTitles,
		Title: "Our Dec grows with n, and is faster than 2S-DCED's up to a crossover.",
		Rule: "Dec grows by more than a factor of 1.5, and is the faster at the smallest n. The crossover, also the " +
			"paper's, is interpolated in the number of terms; beyond the largest n measured it is extrapolated (~).",
		Cases: []Case{r.growth(ourSchemes, atLeast(flat))},
	}
	decs := r.decryptions()
	for _, m := range decs.matches() {
		rival, theirs := m.rival(func(s subject) Value {
			return r.time(s, results.Dec, slices.Max(append(decs.of(s).sizes(), 0)))
		})
		row := Case{Label: "crossover n " + m.label, Detail: m.detail(rival)}
		if m.best {
			row.Label = "crossover n, " + m.label
		}
		for i, scheme := range ourSchemes {
			s := m.view.find(scheme)
			ours := series(AnyLook, "", decs.of(s).sizes(), func(n int) Value { return r.time(s, results.Dec, n).Over(theirs) })
			row.Checks[i] = crossoverCheck(scheme, ours.Points)
		}
		claim.Cases = append(claim.Cases, row)
	}
	return claim
}

// crossoverCheck judges the ratios of our Dec to the baseline's, by rising n.
func crossoverCheck(scheme string, ratios []Point) Check {
	format := func(n float64) string { return table.Count(table.Round(n, 3)) }
	paper := series(AnyLook, "", paperSizes, func(n int) Value {
		return published(scheme, results.Dec, n).Over(published(paillier, results.Dec, slices.Max(paperSizes)))
	})
	claimed := entry(crossover(paper.Points), format).Text
	if len(ratios) == 0 {
		return check(claimed, Value{}, format, Inconclusive)
	}
	n := crossover(ratios)
	n.footing = max(n.footing, ratios[0].footing) // which the verdict rests on
	faster := target{0, 1}
	c := check(claimed, n, format, faster.judge(ratios[0].Value))
	switch c.Spread = ""; {
	case ratios[0].Median >= 1:
		c.Value, c.Reason = "none"+map[footing]string{busy: busyMark}[ratios[0].footing], fmt.Sprintf("ours is the slower at n = %.0f already", ratios[0].X)
	case !n.OK():
		c.Verdict, c.Reason = Inconclusive, "the run shows no growth to extrapolate"
	case c.Verdict == Inconclusive:
		c.Reason = fmt.Sprintf("ours over theirs at n = %.0f, %s", ratios[0].X, faster.doubt(ratios[0].Value, table.Times))
	}
	return c
}

// crossover finds the n at which a ratio that starts under 1 reaches 1. Dec is
// close to linear in the number of terms, so the line through the two nearest
// points is drawn over those. Its bounds come from the ratios' bounds there.
func crossover(ratios []Point) Value {
	if len(ratios) < 2 || ratios[0].Median >= 1 {
		return Value{}
	}
	i := slices.IndexFunc(ratios, func(p Point) bool { return p.Median >= 1 })
	extrapolated := i < 0
	if extrapolated {
		i = len(ratios) - 1
	}
	a, b := ratios[i-1], ratios[i]
	if b.Median <= a.Median {
		return Value{}
	}
	from, to := terms(int(a.X), 2), terms(int(b.X), 2)
	reach := func(level float64) float64 {
		count := from + float64((to-from)*((level-a.Median)/(b.Median-a.Median)))
		return (math.Sqrt(float64(8*max(count, 1))+1) - 3) / 2 // the inverse of terms
	}
	return Value{
		Summary: results.Summary{
			Median: reach(1),
			Lo:     reach(min(a.Median/a.Hi, b.Median/b.Hi)),
			Hi:     reach(max(a.Median/a.Lo, b.Median/b.Lo)),
			Count:  min(a.Count, b.Count),
		},
		Estimated: extrapolated || a.Estimated || b.Estimated, footing: max(a.footing, b.footing),
	}
}
