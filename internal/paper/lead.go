package paper

import (
	"fmt"

	"example.com/dcled/internal/render/document"
	"example.com/dcled/internal/render/table"
	"example.com/dcled/internal/report"
	"example.com/dcled/internal/stats"
	"example.com/dcled/results"
)

// claimedLeads are the paper's round numbers for the lead of its two schemes' servers.
var claimedLeads = [2]float64{2200, 600}

// The cases of the main claim.
const (
	asInTable1 = 0 // against Joye-Libert; the one against Paillier follows
	literally  = 2
)

// serverClaim is the paper's main claim.
func serverClaim(r report.Selection) document.Claim {
	v := termByTermView(r.Evaluations())
	cases := against(v, func(baseline report.Subject, row *document.Case) {
		row.Label = withSize(row.Label, leadSize(r, v, baseline))
		for i, scheme := range paperSchemes {
			row.Checks[i] = leadAsPublished(r, v, scheme, baseline)
		}
	})

	baseline := v.find(joyeLibert)
	n := leadSize(r, v, baseline)
	literal := document.Case{Label: withSize(`"at least", literally`, n), Detail: "against Joye-Libert"}
	for i, scheme := range paperSchemes {
		lead := leadOver(r, v.find(scheme), baseline, n, results.PreparedProgram)
		literal.Checks[i] = atLeast(claimedLeads[i]).check(table.Times(claimedLeads[i]), lead, table.Times)
	}
	cases = append(cases, literal)
	for i, row := range cases {
		cases[i] = withheld(row, v.leadObjection())
	}
	finding := ""
	if factor := farthestLead(r, v); factor.OK() && v.leadObjection() == "" {
		finding = "Over the n of this run, our ratios against Joye-Libert differ from the paper's by a factor of up to " + table.Figure(factor, table.Number).Text + "."
	}
	return document.Claim{
		Title: "The servers are about 2200 and 600 times faster than 2S-DCED's", Subjects: paperTitles, Cases: cases, Finding: finding,
		Quotes: []document.Quote{
			{Section: "1.1", Text: "the server-side computations in our first scheme is ≥ 2200 times faster"},
			{Section: "6.3", Text: "the server-side running time of 2S-DCLED and 2S-VDCLED can be 2200 and 600 times faster than 2S-DCED respectively"},
		},
		Rule: "2S-DCED's Eval divided by the scheme's, as printed and on GMP, is within a factor of 1.5 of the same ratio in Table 1, at every n. " +
			"The tolerance is ours, since another processor will not give the paper's ratio to the digit. The last row takes the paper's round numbers " +
			"as lower limits, and does not decide the verdict: at n = 1000, its own Table 1 gives 2197 and 603.",
	}
}

// leadObjection says why the view cannot judge the main claim, and is empty if it can.
func (v view) leadObjection() string {
	if v.id == rowsID {
		return notAsPrinted
	}
	return v.objection()
}

// leadSize is the n at which the main claim shows its ratios.
func leadSize(r report.Selection, v view, baseline report.Subject) int {
	return largestShared(r.Evaluations(), append([]report.Subject{baseline}, v.schemes...)...)
}

// leadAsPublished judges a scheme's lead at every n of Table 1, and shows it at the largest.
func leadAsPublished(r report.Selection, v view, scheme string, baseline report.Subject) document.Check {
	var lacking []int
	var wrong, doubts []string
	for _, n := range table1Sizes {
		lead := leadOver(r, v.find(scheme), baseline, n, results.PreparedProgram)
		want := around(publishedLead(scheme, n).Median, tolerance)
		switch verdict := want.judge(lead); {
		case !lead.OK():
			lacking = append(lacking, n)
		case verdict == document.DoesNotHold:
			wrong = append(wrong, fmt.Sprintf("at n = %d the ratio is %s, and Table 1 has %s", n, table.Marked(lead, table.Times), table.Times(publishedLead(scheme, n).Median)))
		case verdict == document.Inconclusive:
			doubts = append(doubts, fmt.Sprintf("at n = %d, %s", n, want.doubt(lead, table.Times)))
		}
	}
	n := leadSize(r, v, baseline)
	lead := leadOver(r, v.find(scheme), baseline, n, results.PreparedProgram)
	c := check(table.Figure(publishedLead(scheme, n), table.Times).Text, lead, table.Times, document.Inconclusive)
	switch {
	case len(wrong) > 0:
		c.Verdict = document.DoesNotHold
		c.Reason = wrong[len(wrong)-1]
	case !lead.OK():
	case len(lacking) > 0:
		c.Reason = "the run lacks " + sizeList(lacking)
	case len(doubts) > 0:
		c.Reason = doubts[len(doubts)-1]
	default:
		c.Verdict = document.Holds
	}
	return c
}

// farthestLead returns the largest factor between a measured lead and Table 1's. It does not exist if they
// share no n, and is an estimate if any of the leads is.
func farthestLead(r report.Selection, v view) (factor stats.Value) {
	estimated := false
	for _, scheme := range paperSchemes {
		for _, n := range table1Sizes {
			lead := leadOver(r, v.find(scheme), v.find(joyeLibert), n, results.PreparedProgram)
			if off := lead.Median / publishedLead(scheme, n).Median; off > 0 {
				factor = stats.Exact(max(factor.Median, off, 1/off))
				estimated = estimated || lead.Estimated
			}
		}
	}
	factor.Estimated = estimated
	return factor
}

// MainRatio returns the lead of 2S-DCLED's servers that the main claim shows, if the run has it.
func MainRatio(f *results.File) stats.Value { return mainRatio(report.Select(f)) }

func mainRatio(r report.Selection) stats.Value {
	v := termByTermView(r.Evaluations())
	baseline := v.find(joyeLibert)
	return leadOver(r, v.find(dcled), baseline, leadSize(r, v, baseline), results.PreparedProgram)
}
