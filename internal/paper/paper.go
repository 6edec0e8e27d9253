// Package paper holds a run against Chen and Zhang's paper: Table 1, the claims, and the answers to a
// reader's questions. Outside the catalogue, it alone knows schemes by name.
package paper

import (
	"cmp"
	"slices"
	"strings"

	"example.com/dcled/internal/cell"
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
	byElimination   = "ds-dcled-elim"
	byDifferences   = "ds-dcled"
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

// The built-in profiles that reproduce the paper, and those that only compare schemes and back ends.
var reproductions = []string{"quick", "default", "full"}

const survey, backends = "survey", "backends"

// Report returns the report on a run, with as much on the paper as the run has measured. The
// warnings open it, and stand under Table 1.
func Report(f *results.File, warnings ...string) *document.Document {
	r := report.Select(f)
	var claims []document.Claim
	if r.Header.Profile != survey && r.Header.Profile != backends {
		claims = judgeClaims(r)
	}
	focus := report.Focus{Opens: isAboutThePaper(r, claims), Sizes: table1Sizes, Brief: isBrief(r.Header)}
	switch r.Header.Profile {
	case survey:
		focus.Sections = []document.Section{choiceSection(r)}
	case backends:
		focus.Sections = []document.Section{r.BackendSection()}
	default: // a run with nothing of the paper may still show when delegating pays
		if newRace(r).payoffs() != nil {
			focus.Sections = []document.Section{networkSection(r)}
		}
	}
	if claims != nil {
		waiting := waitingFigure(r)
		focus.DrawsWaiting = waiting != nil
		focus.Sections = []document.Section{
			verdictSection(r, claims, waiting),
			stepsSection(r), tunedSection(r), networkSection(r), clientSection(r), choiceSection(r),
		}
		focus.Claims = claimSection(claims)
		noteSpaces(r, focus.Sections[:4], &focus.Claims)
		focus.Method = document.Section{Tables: []table.Table{cryptosystemTable(r)}, Terms: slices.Concat(terms, powerTerm(r))}
	}
	d := report.New(r, focus)
	d.Warn(warnings...)
	d.Files = append(d.Files, table1Files(r, d)...)
	if focus.Opens {
		d.Title = cmp.Or(f.Header.Title, "Two-Server Delegation of Computation on Label-Encrypted Data, measured")
	}
	if v := printedView(r.Evaluations()); focus.Opens && v.ok() {
		d.Headline = func(screen table.Screen) string { return headline(r, screen, v, focus.Sections) }
	}
	if r.Header.Profile == backends && focus.Brief && focus.Sections[0].Short != "" {
		d.Headline = func(screen table.Screen) string { return backendsHeadline(screen, focus.Sections[0]) }
	}
	return d
}

// noteSpaces adds a sentence to the sections that set the paper's schemes against a baseline, if their
// messages differ in size.
func noteSpaces(r report.Selection, sections []document.Section, claims *document.Section) {
	usual := r.Where(func(k results.Key) bool { return cell.Prime.Of(k) == "" })
	var compared []results.Key
	for _, s := range report.Picks(usual.Fastest, usual.Schemes()...) {
		if slices.Contains([]string{dcled, vdcled, joyeLibert, paillier, fetch}, family(s.Scheme)) {
			compared = append(compared, s.In(results.Key{}))
		}
	}
	note := r.SpacesNote(compared, func(k results.Key) string { return family(k.Scheme) })
	for i := range sections {
		if sections[i].Short != "" {
			sections[i].Short += note
		}
	}
	claims.Intro += note
}

// isAboutThePaper tells a reproduction from a run that has a question of its own, and measured a few
// claims in passing.
func isAboutThePaper(r report.Selection, claims []document.Claim) bool {
	const mostClaims = 7
	if r.Header.Against != "" || claims == nil {
		return false
	}
	return len(measured(claims)) >= mostClaims || slices.Contains(reproductions, r.Header.Profile)
}

// isBrief reports whether a run was designed for the report's questions; see [report.Focus].
func isBrief(h results.Header) bool {
	return h.Against == "" && (h.Profile == survey || h.Profile == backends || slices.Contains(reproductions, h.Profile))
}

// Source returns a run for [report.SideBySide].
func Source(name string, f *results.File) report.Source {
	return report.Source{Name: name, File: f, Claims: Claims(f), Brief: isBrief(f.Header)}
}

// Claims returns the verdicts on those claims of the paper that a run has measured.
func Claims(f *results.File) []document.Claim { return measured(judgeClaims(report.Select(f))) }

// Names lists all that a report may consist of.
func Names() publish.Names {
	return publish.Names{
		Files: []string{report.CellsFile, "table1.md", "table1.tex", "table1.csv", document.LaTeXFolder + "/table1-*.tex"},
		// Only earlier releases write scaling.
		Plots: append([]string{"lead", "tuned-baseline", "network", "payoff", "client", "scaling"}, report.PlotNames()...),
	}
}

func claimSection(claims []document.Claim) document.Section {
	return document.Section{
		ID: "claims", Title: "The paper's claims",
		Intro: tallyText(claims) + " Each claim is quoted with its section. Its first case decides its verdict. " +
			"Where a case sets the two cryptosystems side by side, Joye-Libert decides. " +
			"To check a claim, run the command under it, and apply the rule to the times that it prints.",
		Claims: measured(claims), Footnote: boundsRule,
	}
}

// terms are the words that only the sections on the paper use.
var terms = []document.Term{
	{Name: "the paper", Meaning: "Xin Chen and Liang Feng Zhang, Two-Server Delegation of Computation on Label-Encrypted Data. A client stores shares of its inputs at two servers that do not collude, and has them evaluate polynomials."},
	{Name: "2S-DCLED, 2S-VDCLED", Meaning: "The paper's schemes. They hide each input under a mask from a pseudorandom function. The second adds tags, with which the client catches a wrong answer."},
	{Name: "2S-DCED", Meaning: "The paper's baseline. It needs public-key encryption: Joye-Libert, which fits the paper's description, or classic Paillier. Term by term, as the paper has it, " +
		"it does public-key operations for every term of the program. Tuned, or batched, it first adds up the exponents, and does one exponentiation per input."},
	{Name: "as printed", Meaning: "One term at a time, as the paper writes its formulas, with a reduction modulo the prime after every product. That is our reading: the paper's code is not public, and it does not say when it reduces."},
	{Name: "grouped by rows, tuned", Meaning: "Grouping takes one inner product for each row of the matrix of coefficients, and so gets the same answers from fewer products. Tuning also takes the fastest back end."},
	{Name: "lead", Meaning: "2S-DCED's Eval divided by a scheme's."},
}
