package paper

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"example.com/dcled/internal/render/chart"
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
	return document.Claim{
		Title: "The servers are about 2200 and 600 times faster than 2S-DCED's", Subjects: paperTitles, Cases: cases,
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
			wrong = append(wrong, fmt.Sprintf("at n = %d it is %s, and Table 1 has %s", n, table.Marked(lead, table.Times), table.Times(publishedLead(scheme, n).Median)))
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

// stateText says which state of the core the main ratio is for, if both its sides took turns.
func stateText(r report.Selection, scheme results.Key) string {
	const paired = "Both sides took turns on one core, and the ratios are for "
	switch lead := mainRatio(r); {
	case !lead.Paired:
		return ""
	case lead.Noise == stats.Quiet:
		return paired + "the moments when it was quiet. "
	}
	return paired + "a busy core: it was quiet for only " + r.QuietShare(scheme) + " of the time. "
}

// verdictSection opens the report with the verdict, Table 1 and the paper's figure of waiting times.
func verdictSection(r report.Selection, claims []document.Claim, waiting []*chart.Chart) document.Section {
	a := document.Section{ID: "verdict", Title: "Does the paper reproduce?", Abreast: true, Charts: waiting}
	if v := termByTermView(r.Evaluations()); v.ok() {
		t := shortTable1(r, v)
		t.Notes = []string{"2S-DCLED is the paper's scheme, 2S-VDCLED adds verification, and 2S-DCED is its baseline. Eval is the servers' time for a quadratic polynomial in n inputs, " +
			"Dec the client's, and the lead is 2S-DCED's Eval over the scheme's. Times leave out encrypting the data and preparing the polynomial. " +
			"The paper's times are from an i7-6700; our copy lacks the image of its waiting figure. table1.md has this table for every cryptosystem and way to evaluate that was run."}
		t.Notes[0] += singleCallNote(r, v)
		a.Tables = []table.Table{t}
	}
	if !isMeasured(claims[0]) {
		a.Title = "The paper's table and figure"
		return a
	}
	failures, againstOthers := failureText(claims)
	switch verdict := claims[0].Verdict(); {
	case verdict == document.DoesNotHold:
		a.Short = "Its main claim does not."
	case verdict == document.Inconclusive:
		a.Short = "This run cannot decide its main claim."
	case failures+againstOthers != "" || len(document.WithVerdict(claims, document.Inconclusive)) > 0:
		a.Short = "Its main claim does."
	default:
		a.Short = "Yes."
	}
	ratios, method := mainClaimText(r, claims[0])
	a.Text = strings.TrimSpace(ratios + strings.TrimSpace(failures))
	a.Intro = method + tallyText(claims) + againstOthers
	return a
}

// singleCallNote names the times of the baseline that rest on one call, with a space before it.
func singleCallNote(r report.Selection, v view) string {
	sizes := slices.DeleteFunc(rowSizes(r, v), func(n int) bool {
		time := r.Time(v.baselines[0], results.Eval, n)
		return time.Count != 1 || time.Estimated
	})
	if len(sizes) == 0 {
		return ""
	}
	return " 2S-DCED's Eval was timed once at " + sizeList(sizes) + "."
}

// mainClaimText returns the sentences on the main claim's ratios, and those on how they were measured. Both are empty
// if there is no lead of 2S-DCLED's to show.
func mainClaimText(r report.Selection, claim document.Claim) (ratios, method string) {
	checks := claim.Cases[asInTable1].Checks
	v := termByTermView(r.Evaluations())
	n := leadSize(r, v, v.find(joyeLibert))
	if checks[0].Reason == notMeasured || n == 0 {
		return "", ""
	}
	besidePaper := func(c document.Check) string {
		if c.Published == table.Missing {
			return ". "
		}
		return ", where the paper has " + c.Published + ". "
	}
	ratios = fmt.Sprintf("On %d inputs, the servers of the paper's scheme are %s as fast as those of its baseline", n, checks[0].Value) + besidePaper(checks[0])
	if checks[1].Reason != notMeasured {
		ratios += "With verification they are " + checks[1].Value + " as fast" + besidePaper(checks[1])
	}
	way := "the formulas " + strings.ToLower(v.title)
	if v.id == printedID {
		way += " (our reading of the paper)"
	}
	method = fmt.Sprintf("These ratios are for %s, on %s, and for a baseline that uses Joye-Libert encryption. ", way, libraries(append(slices.Clone(v.schemes), v.find(joyeLibert))))
	method += stateText(r, v.find(dcled).Key(results.Eval, n))

	switch objection := v.leadObjection(); objection {
	case "":
	case withoutGMP:
		return ratios + sentence(objection) + "To get GMP, install libgmp-dev (gmp-devel on Fedora, gmp in Homebrew) and run make reproduce again. ", method
	default:
		return ratios + sentence(objection), method
	}
	if claim.Verdict() != document.Holds {
		reason := cmp.Or(checks[0].Reason, checks[1].Reason)
		if reason == notMeasured {
			reason = "the scheme with verification was not measured"
		}
		ratios += sentence(reason)
	}
	if factor := farthestLead(r, v); factor.OK() {
		method += fmt.Sprintf("Over all n, they are up to a factor of %s from Table 1's; our tolerance is %v. ", table.Figure(factor, table.Number).Text, tolerance)
	}
	literal := claim.Cases[literally].Checks[0]
	onLiteral := fmt.Sprintf(`The literal "at least 2200" %s (%s: %s). `, verdictVerbs[literal.Verdict][0], literal.Value, literal.Interval)
	if literal.Verdict == document.DoesNotHold {
		return ratios + onLiteral, method
	}
	return ratios, method + onLiteral
}

// sentence makes a sentence of a clause that starts in ASCII, with a space after it.
func sentence(clause string) string { return strings.ToUpper(clause[:1]) + clause[1:] + ". " }

// verdictVerbs words each verdict in the singular and in the plural.
var verdictVerbs = map[document.Verdict][2]string{
	document.Holds: {"holds", "hold"}, document.DoesNotHold: {"does not hold", "do not hold"},
	document.Inconclusive: {"is inconclusive", "are inconclusive"}, document.NoThreshold: {"has no threshold", "have no threshold"},
}

func tallyText(claims []document.Claim) string {
	var counts []string
	for _, v := range document.Verdicts {
		if count := len(document.WithVerdict(measured(claims), v)); count > 0 {
			counts = append(counts, fmt.Sprintf("%d %s", count, verdictVerbs[v][min(count, 2)-1]))
		}
	}
	if count := len(claims) - len(measured(claims)); count > 0 {
		counts = append(counts, fmt.Sprintf("%d %s not measured", count, [2]string{"was", "were"}[min(count, 2)-1]))
	}
	return fmt.Sprintf("Of its %d claims (the main one is claim 1), %s.", len(claims), listed(counts))
}

const againstPaillier = "against Paillier"

// failureText names every claim that does not hold, as a whole or in a case that does not decide its verdict. It
// keeps those against Paillier apart, since the paper's figures are not for that cryptosystem.
func failureText(claims []document.Claim) (text, onPaillier string) {
	var scopes []string
	numbers := map[string][]string{} // by scope
	for i, c := range claims {
		if c.Verdict() == document.DoesNotHold && i > 0 { // the answer opens with the main claim's verdict
			text += fmt.Sprintf(" Claim %s did not reproduce: “%s”.", c.Number, c.Title)
		}
		for _, scope := range failures(c) {
			if c.Verdict() == document.DoesNotHold && scope != againstPaillier { // that has been said
				continue
			}
			if numbers[scope] == nil {
				scopes = append(scopes, scope)
			}
			numbers[scope] = append(numbers[scope], c.Number)
		}
	}
	for _, scope := range scopes {
		plural := min(len(numbers[scope]), 2) - 1
		sentence := fmt.Sprintf(" %s %s %s %s.", [2]string{"Claim", "Claims"}[plural], listed(numbers[scope]), verdictVerbs[document.DoesNotHold][plural], scope)
		if scope != againstPaillier {
			text += sentence
			continue
		}
		onPaillier = sentence
		if numbers[scope][0] == claims[0].Number { // a lead that is too large fails too, which would surprise a reader
			onPaillier += " There 2S-DCLED's lead is " + claims[0].Cases[asInTable1+1].Checks[0].Value + "."
		}
		onPaillier += " The verdicts are for Joye-Libert, which fits the paper's description."
	}
	return text, onPaillier
}
