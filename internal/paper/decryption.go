package paper

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"example.com/dcled/internal/render/document"
	"example.com/dcled/internal/render/table"
	"example.com/dcled/internal/report"
	"example.com/dcled/internal/stats"
	"example.com/dcled/results"
)

func decryptions(r report.Selection) report.Selection { return r.Standard().Op(results.Dec) }

const tooFewSizes = "Dec was run in full at fewer than two n"

// growth sets Dec at the largest n against Dec at the smallest, for two schemes.
// An estimated Dec is assumed to be the same at every n, so it is no evidence.
func growth(r report.Selection, schemes, titles [2]string, want target) document.Case {
	row := document.Case{Label: "growth of Dec"}
	decs := decryptions(r)
	v := termByTermView(decs)
	var shown []report.Subject
	for i, scheme := range schemes {
		s := v.find(scheme)
		sizes := onPaperGrid(slices.DeleteFunc(decs.Of(s).Sizes(), func(n int) bool { return r.Time(s, results.Dec, n).Estimated }))
		if len(sizes) < 2 {
			row.Checks[i] = document.Check{Published: table.Missing, Value: table.Missing, Verdict: document.Inconclusive, Reason: tooFewSizes}
			continue
		}
		small, large := slices.Min(sizes), slices.Max(sizes)
		ratio := r.Time(s, results.Dec, large).Over(r.Time(s, results.Dec, small))
		paper := published(scheme, results.Dec, large).Over(published(scheme, results.Dec, small))
		check := want.check(table.Figure(paper, table.Times).Text, ratio, table.Times)
		if ratio.OK() && large < 4*small {
			check.Verdict = document.Inconclusive
			check.Reason = "the largest n that was run in full is less than 4 times the smallest"
		}

		// The first scheme's sizes label the row. A slower one may have run in full at fewer.
		span := fmt.Sprintf("Dec from n = %d to %d", small, large)
		if i == 0 {
			row.Label = span
		} else if span != row.Label {
			check.Reason = strings.TrimSuffix(titles[i]+": "+span+"; "+check.Reason, "; ")
		}
		shown = append(shown, s)
		row.Detail = "on " + libraries(shown)
		row.Checks[i] = check
	}
	return row
}

func constantClaim(r report.Selection) document.Claim {
	return document.Claim{
		Title: "2S-DCED's client takes the same time at every n", Subjects: baselineTitles, FirstDecides: true,
		Quotes: []document.Quote{{Section: "6.3", Text: "the client-side running time of 2S-DCED is fixed"}},
		Rule: "Dec at the largest n of Table 1 that was run in full is within a factor of 1.5 of Dec at the smallest. " +
			"No two measurements are exactly equal, so this report allows that tolerance; the paper gives none. " +
			"An estimate of Dec is no evidence, so the command turns estimates off. It stops at n = 100, since Dec needs the answers of a whole Eval.",
		Cases:   []document.Case{growth(r, baselineSchemes, baselineTitles, around(1, tolerance))},
		Command: "dcled bench --scheme " + strings.Join(baselineSchemes[:], ",") + " --backend paper --n 10,100 --op Dec --full",
	}
}

func growthClaim(r report.Selection) document.Claim {
	return document.Claim{
		Title: "The client of the paper's schemes takes longer as n grows", Subjects: paperTitles,
		Quotes: []document.Quote{{Section: "6.3", Text: "the client-side running time of our schemes become longer as the amount of data increases"}},
		Rule:   "Dec at the largest n of Table 1 in the run exceeds Dec at the smallest by more than a factor of 1.5, which is what this report still counts as a fixed time.",
		Cases:  []document.Case{growth(r, paperSchemes, paperTitles, atLeast(tolerance))},
	}
}

func winnerClaim(r report.Selection) document.Claim {
	v := termByTermView(decryptions(r))
	return document.Claim{
		Title: "The client is faster than 2S-DCED's at moderate n", Subjects: paperTitles,
		Quotes: []document.Quote{{Section: "7", Text: "The client-side computations in both schemes are faster than [2S-DCED] when the size of the data is moderate."}},
		Rule: `The paper's Table 1 says what "moderate" means: the scheme must have the faster Dec at every n at which it does there. ` +
			"Being faster at a larger n too does not count against it. The value lists the n at which the scheme is faster.",
		Cases: against(v, func(baseline report.Subject, row *document.Case) {
			for i, scheme := range paperSchemes {
				row.Checks[i] = winsAsPublished(scheme, func(n int) stats.Value {
					return r.Time(v.find(scheme), results.Dec, n).Over(r.Time(baseline, results.Dec, n))
				})
			}
		}),
	}
}

// winsAsPublished judges the ratio of a scheme's Dec to the baseline's at each n at which Table 1
// has the scheme ahead. A win at another n is shown, and does not contradict the paper.
func winsAsPublished(scheme string, ratioAt func(n int) stats.Value) document.Check {
	var paperWins, wins, lacking []int
	var wrong, doubts []string
	var marks stats.Value // has the marks of all ratios
	faster := atMost(1)
	for _, n := range table1Sizes {
		ratio := ratioAt(n)
		if ratio.OK() {
			if ratio.Median < 1 {
				wins = append(wins, n)
			}
			marks = stats.Derived(0, 0, 0, cmp.Or(marks, ratio), ratio)
		}
		if published(scheme, results.Dec, n).Median >= published(joyeLibert, results.Dec, n).Median {
			continue
		}
		paperWins = append(paperWins, n)
		switch verdict := faster.judge(ratio); {
		case !ratio.OK():
			lacking = append(lacking, n)
		case verdict == document.DoesNotHold:
			wrong = append(wrong, fmt.Sprintf("at n = %d its Dec takes %s as long as 2S-DCED's", n, table.Marked(ratio, table.Times)))
		case verdict == document.Inconclusive:
			doubts = append(doubts, fmt.Sprintf("at n = %d, %s", n, faster.doubt(ratio, table.Times)))
		}
	}
	c := document.Check{Published: sizeList(paperWins), Value: table.Marked(marks, func(float64) string { return sizeList(wins) }), Verdict: document.Inconclusive}
	switch {
	case len(wrong) > 0:
		c.Verdict = document.DoesNotHold
		c.Reason = strings.Join(wrong, "; ")
	case !marks.OK():
		c.Reason = notMeasured
	case len(lacking) > 0:
		c.Reason = "the run lacks " + sizeList(lacking)
	case len(doubts) > 0:
		c.Reason = strings.Join(doubts, "; ")
	default:
		c.Verdict = document.Holds
	}
	return c
}

// sizeList names some of the n of Table 1.
func sizeList(sizes []int) string {
	switch {
	case len(sizes) == 0:
		return "no n"
	case len(sizes) > 1 && slices.Equal(sizes, table1Sizes[:len(sizes)]):
		return fmt.Sprintf("n ≤ %d", sizes[len(sizes)-1])
	}
	return "n = " + strings.ReplaceAll(strings.Trim(fmt.Sprint(sizes), "[]"), " ", ", ")
}

func gapClaim(r report.Selection) document.Claim {
	// The paper rounds its own 0.042 s down, so anything that rounds to 0.04 s passes.
	const limit, n = 45e6, 1000
	signed := func(ns float64) string {
		if ns < 0 {
			return "-" + table.Duration(-ns)
		}
		return table.Duration(ns)
	}
	v := termByTermView(decryptions(r))
	row := document.Case{Label: withSize("2S-VDCLED's extra time", n), Detail: strings.ToLower(v.title)}
	for i, scheme := range baselineSchemes {
		own, theirs := stats.LikeForLike(r.Time(v.find(vdcled), results.Dec, n), r.Time(v.find(scheme), results.Dec, n))
		gap := own.Minus(theirs)
		verdict := document.Inconclusive
		ownLo, ownHi := bounds(own)
		theirLo, theirHi := bounds(theirs)
		if gap.OK() {
			verdict = atMost(limit).judgeRange(ownLo-theirHi, ownHi-theirLo)
		}
		row.Checks[i] = check("0.04 s", gap, signed, verdict)
		row.Checks[i].Spread = ""
		if gap.OK() && verdict == document.Inconclusive {
			row.Checks[i].Reason = fmt.Sprintf("it could be anywhere from %s to %s, and the limit is %s", signed(ownLo-theirHi), signed(ownHi-theirLo), signed(limit))
		}
	}
	return document.Claim{
		Title: "At n = 1000, 2S-DCED's client is only 0.04 s faster than 2S-VDCLED's", Subjects: baselineTitles, FirstDecides: true, Cases: []document.Case{withheld(row, v.objection())},
		Quotes: []document.Quote{{Section: "6.3", Text: "When n = 1000, 2S-DCED is only 0.04 second faster than 2S-VDCLED"}},
		Rule: "2S-VDCLED's Dec minus 2S-DCED's rounds to 0.04 s or less; below 0, 2S-VDCLED is the faster. " +
			"Unlike a ratio, this depends on how fast the machine is.",
	}
}

func delegationClaim(r report.Selection) document.Claim {
	return document.Claim{
		Title: "The client is slower than the computation that it delegates", Subjects: paperTitles,
		Quotes: []document.Quote{{Section: "1.2", Text: "the client-side computation is even slower than the delegated computation"}},
		Rule:   "Dec takes longer than evaluating the program in the clear, on the same back end and both grouped by rows. The paper did not measure that.",
		Cases: inEachView(r, []view{rowsView(r.Evaluations()), fastestView(r.Evaluations())}, [2]string{plain, dcled}, func(s [2]report.Subject, n int) (checks [2]document.Check) {
			for i, scheme := range paperSchemes {
				s[1].Scheme = scheme
				checks[i] = atLeast(1).check(table.Missing, r.Time(s[1], results.Dec, n).Over(r.Time(s[0], results.Eval, n)), table.Times)
			}
			return checks
		}),
	}
}
