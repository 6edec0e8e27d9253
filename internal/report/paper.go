package report

import (
	"strings"

	"example.com/dcled/internal/report/table"
)

// The files named paper*.go make the sections on the paper: the answers, its claims and
// Table 1, and the tuned baseline. They alone know schemes by name.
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
	oneshare        = "oneshare"
	voneshare       = "voneshare"
)

// Joye-Libert comes first, since it fits the paper's description; see [selection.cryptosystemTable].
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

// paperSections is empty unless the run has claims to judge.
func (r selection) paperSections() []Section {
	claims := r.claims()
	if claims == nil {
		return nil
	}
	return present(r.answerSection(claims), r.claimSection(claims), r.tunedSection())
}

func (r selection) claimSection(claims []Claim) Section {
	views := r.evaluations().termByTermViews()
	return Section{
		ID: "paper", Title: "The paper's claims and Table 1",
		Intro: "Each claim is quoted with its section, and its first row decides its verdict. A back end, such as gmp or ifma, is an implementation of the arithmetic. " +
			`"As printed" means one term at a time, as the paper writes its formulas, with a reduction modulo the prime after every product. ` +
			"That is our reading: the paper's code is not public, and it does not say when it reduces. " +
			`"Grouped by rows" gets the same answers from fewer products, and "tuned" also takes the fastest back end. In all three, 2S-DCED does ` +
			"public-key operations for every term of the program. Table 1 gives the time of one request for a quadratic program that has every possible term in n inputs. " +
			"Its plaintext column is the time to evaluate that program without encryption.",
		Claims: claims,
		Tables: append(r.table1(views), finish(r.stepsTable(), r.speedUps(views), r.winnerTable(views), r.cryptosystemTable())...),
	}
}

// tunedSection asks what the paper does not: how much of its lead is left when the baseline is tuned too.
func (r selection) tunedSection() Section {
	s := Section{
		ID: "tuned", Title: "Our own question: a tuned baseline",
		Intro: "The paper does not try this, so nothing here is a verdict on it. A tuned (batched) 2S-DCED server first adds up the exponents " +
			"of each ciphertext, so it needs one exponentiation per input instead of one per term. Both sides run on the fastest back end in this run.",
	}
	if v := r.evaluations().tunedView(); v.ok() {
		s.Tables = append(r.table1([]view{v}), finish(r.speedUps([]view{v}), r.winnerTable([]view{v}))...)
	}
	s.Tables = append(s.Tables, finish(r.where(isNew).leadTable(), r.standard().mainSweep().waitingLeadTable())...)
	return s
}

// waitingLeadTable divides the tuned baselines' mean waits by those of the paper's schemes.
func (w sweep) waitingLeadTable() table.Table {
	v, bursts := w.tunedView(), w.bursts()
	t := table.Table{
		Title:   "How many times longer a client waits for the tuned baseline (" + describe(w.conditions) + ")",
		Columns: append([]table.Column{table.Label("scheme"), table.Label("against")}, columns("", "t", bursts)...),
		Notes:   []string{"t is the number of requests that arrive at once."},
	}
	for _, s := range v.schemes {
		for _, baseline := range v.baselines {
			row := []table.Entry{table.Plain(w.title(s.scheme)), table.Plain(cryptosystem(baseline.scheme))}
			for _, requests := range bursts {
				row = append(row, entry(w.mean(baseline, requests).Over(w.mean(s, requests)), table.Times))
			}
			t.Add(row...)
		}
	}
	return t
}
