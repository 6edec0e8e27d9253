package paper

import (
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
	a.Intro = strings.TrimSpace(method + strings.TrimSpace(againstOthers))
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

// mainClaimText returns the sentences on the main claim's ratios, and those on how they were measured. The latter is empty
// if there is no lead of 2S-DCLED's to show.
func mainClaimText(r report.Selection, claim document.Claim) (ratios, method string) {
	checks := claim.Cases[asInTable1].Checks
	v := termByTermView(r.Evaluations())
	n := leadSize(r, v, v.find(joyeLibert))
	if checks[0].Reason == notMeasured || n == 0 {
		if claim.Verdict() == document.DoesNotHold {
			return whyNot(claim), ""
		}
		return "That needs Eval of both of the paper's schemes, and of its baseline on Joye-Libert encryption, at the same n. ", ""
	}
	ratios = fmt.Sprintf("On %d inputs, the servers of the paper's scheme are %s as fast as those of its baseline", n, checks[0].Value) + besidePaper(checks[0])
	if checks[1].Reason != notMeasured {
		ratios += "With verification they are " + checks[1].Value + " as fast" + besidePaper(checks[1])
	}
	way := "the formulas " + strings.ToLower(v.title)
	if v.id == printedID {
		way += " (our reading of the paper)"
	}
	method = fmt.Sprintf("These ratios are for %s, on %s. ", way, libraries(append(slices.Clone(v.schemes), v.find(joyeLibert))))
	method += stateText(r, v.find(dcled).Key(results.Eval, n))
	const encryption = "The baseline uses Joye-Libert, the kind of encryption that fits the paper's description. "

	switch objection := v.leadObjection(); objection {
	case "":
	case withoutGMP:
		return ratios + sentence(objection) + "To get GMP, install libgmp-dev (gmp-devel on Fedora, gmp in Homebrew) and run make reproduce again. ", method + encryption
	default:
		return ratios + sentence(objection), method + encryption
	}
	if claim.Verdict() != document.Holds {
		ratios += whyNot(claim)
	} else if claim.Cases[literally].Checks[0].Verdict == document.DoesNotHold {
		ratios += `The first ratio is within our tolerance, but below the paper's "at least 2200". `
	}
	method += fmt.Sprintf("A ratio counts as reproduced if it is within a factor of %v of the paper's. ", tolerance)
	return ratios, method + encryption
}

// whyNot says why the main claim fails or is undecided, and for which of the two schemes.
func whyNot(claim document.Claim) string {
	checks := claim.Cases[asInTable1].Checks
	switch {
	case checks[0].Reason == checks[1].Reason:
		return sentence(checks[0].Reason)
	case checks[0].Verdict == claim.Verdict():
		return "Without verification, " + checks[0].Reason + ". "
	case checks[1].Reason == notMeasured:
		return "The scheme with verification was not measured. "
	}
	return "With verification, " + checks[1].Reason + ". "
}

// besidePaper ends a sentence on a measured ratio, with the paper's own if it has one.
func besidePaper(c document.Check) string {
	if c.Published == table.Missing {
		return ". "
	}
	return ", where the paper has " + c.Published + ". "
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
	return fmt.Sprintf("Of the paper's %d claims, %s. Claim 1 is the main one.", len(claims), listed(counts))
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
		onPaillier = " Paillier is another kind of encryption for the baseline." + sentence
		lead := claims[0].Cases[asInTable1+1].Checks[0]
		if lead.Verdict == document.DoesNotHold { // a lead that is too large fails too, which would surprise a reader
			onPaillier += " Against Paillier, " + lead.Reason + "."
		}
	}
	return text, onPaillier
}
