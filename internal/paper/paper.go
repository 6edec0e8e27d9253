// Package paper holds a run against Chen and Zhang's paper: Table 1, the claims, and the answers to a
// reader's questions. Outside the catalogue, it alone knows schemes by name.
package paper

import (
	"cmp"
	"slices"
	"strings"

	"example.com/dcled/internal/render/document"
	"example.com/dcled/internal/render/publish"
	"example.com/dcled/internal/render/table"
	"example.com/dcled/internal/report"
	"example.com/dcled/results"
)

// The schemes that the paper, or a question about it, names.
const (
	plain           = "plain"
	dcled           = "dcled"
	vdcled          = "vdcled"
	paillier        = "dced-paillier"
	joyeLibert      = "dced-jl"
	batched         = "-batched"
	printed         = "-printed"
	paillierBatched = paillier + batched
	jlBatched       = joyeLibert + batched
	fetch           = "fetch"
	gradient        = "gradient"
	oneshare        = "oneshare"
	voneshare       = "voneshare"
)

// Joye-Libert comes first, since it fits the paper's description; see [cryptosystemTable].
var (
	paperSchemes    = [2]string{dcled, vdcled}
	paperTitles     = [2]string{"2S-DCLED", "2S-VDCLED"}
	baselineSchemes = [2]string{joyeLibert, paillier}
	baselineTitles  = [2]string{"Joye-Libert", "Paillier"}
)

// family returns the scheme that another is a way to evaluate: dcled for dcled-printed.
func family(scheme string) string {
	return strings.TrimSuffix(strings.TrimSuffix(scheme, batched), printed)
}

// cryptosystem names what a variant of 2S-DCED encrypts with.
func cryptosystem(scheme string) string {
	if strings.HasPrefix(scheme, paillier) {
		return baselineTitles[1]
	}
	return baselineTitles[0]
}

// Report returns the report on a run, with as much on the paper as the run has measured. The
// warnings open it, and stand under Table 1.
func Report(f *results.File, warnings ...string) *document.Document {
	r := report.Select(f)
	claims := judgeClaims(r)
	opens := isAboutThePaper(r, claims)
	d := report.New(r, report.Focus{
		Sections: sections(r, claims), Opens: opens, Topics: []document.Section{scalingSection(r)}, Sizes: table1Sizes,
		WaitingFigure: waitingFigure(mainWaits(r)), WaitingNote: waitingNote(claims),
	})
	d.Warn(warnings...)
	d.Files = append(d.Files, table1Files(r, d.Intro)...)
	if opens {
		d.Title = cmp.Or(f.Header.Title, "Two-Server Delegation of Computation on Label-Encrypted Data, measured")
	}
	if v := printedView(r.Evaluations()); opens && v.ok() {
		d.Headline = func(screen table.Screen) string { return headline(r, screen, v, d.Sections[0].Answers) }
	}
	return d
}

// isAboutThePaper tells a reproduction from a run that has a question of its own, and measured a few
// claims in passing.
func isAboutThePaper(r report.Selection, claims []document.Claim) bool {
	const mostClaims = 7
	if r.Header.Against != "" || r.Header.Profile == "survey" || claims == nil {
		return false
	}
	return len(measured(claims)) >= mostClaims || slices.Contains([]string{"quick", "default", "full"}, r.Header.Profile)
}

func waitingNote(claims []document.Claim) string {
	if claims == nil {
		return ""
	}
	return "Our copy of the paper lacks the image of its waiting-time figure, so its curves cannot be drawn beside these."
}

// Claims returns the verdicts on those claims of the paper that a run has measured.
func Claims(f *results.File) []document.Claim { return measured(judgeClaims(report.Select(f))) }

// Names lists all that a report may consist of.
func Names() publish.Names {
	return publish.Names{
		Files: []string{report.CellsFile, "table1.md", "table1.tex", "table1.csv"},
		Plots: append([]string{"lead", "network", "scaling", "waiting"}, report.PlotNames()...),
	}
}

// sections is empty unless the run has claims to judge.
func sections(r report.Selection, claims []document.Claim) []document.Section {
	if claims == nil {
		return nil
	}
	return document.Present(answerSection(r, claims), claimSection(r, measured(claims)), tunedSection(r), networkSection(r))
}

func claimSection(r report.Selection, claims []document.Claim) document.Section {
	views := termByTermViews(r.Evaluations())
	return document.Section{
		ID: "paper", Title: "The paper's claims and Table 1",
		Intro: "Each claim is quoted with its section, and its first row decides its verdict. A back end, such as gmp or ifma, is an implementation of the arithmetic. " +
			`"As printed" means one term at a time, as the paper writes its formulas, with a reduction modulo the prime after every product. ` +
			"That is our reading: the paper's code is not public, and it does not say when it reduces. " +
			`"Grouped by rows" gets the same answers from fewer products, and "tuned" also takes the fastest back end. In all three, 2S-DCED does ` +
			"public-key operations for every term of the program. Table 1 gives the time of one request for a quadratic program that has every possible term in n inputs. " +
			"Its plaintext column is the time to evaluate that program without encryption.",
		Claims: claims, Footnote: boundsRule,
		Tables: append(table1(r, views), table.Finish(stepsTable(r), speedUps(r, views), winnerTable(r, views), cryptosystemTable(r))...),
	}
}

// tunedSection asks what the paper does not: how much of its lead is left when the baseline is tuned too.
func tunedSection(r report.Selection) document.Section {
	s := document.Section{
		ID: "tuned", Title: "Our own question: a tuned baseline",
		Intro: "The paper does not try this, so nothing here is a verdict on it. A tuned (batched) 2S-DCED server first adds up the exponents " +
			"of each ciphertext, so it needs one exponentiation per input instead of one per term. Both sides run on the fastest back end in this run. These times leave out the network.",
	}
	if v := tunedView(r.Evaluations()); v.ok() {
		s.Tables = append(table1(r, []view{v}), table.Finish(speedUps(r, []view{v}), winnerTable(r, []view{v}))...)
	}
	s.Tables = append(s.Tables, table.Finish(leadTable(r.Where(report.IsNew)), waitingLeadTable(mainWaits(r.Standard())))...)
	return s
}
