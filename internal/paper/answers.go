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

// answerSection opens the report. Each answer is computed from the run, and left out if the run lacks its measurements.
func answerSection(r report.Selection, claims []document.Claim) document.Section {
	s := document.Section{
		ID: "answers", Title: "The answers",
		Intro: "A client encrypts n inputs (Enc) and stores them on servers that do not collude. The servers evaluate a polynomial, called the program, " +
			"on those inputs (Eval, whose time is the sum over all servers), and the client decrypts the result (Dec).",
		Names: []document.Name{
			{Name: "2S-DCLED (dcled)", Meaning: "the paper's scheme, on two servers. It masks the inputs with a pseudorandom function, and needs no public key."},
			{Name: "2S-VDCLED (vdcled)", Meaning: "the same, with tags by which the client catches a wrong answer."},
			{Name: "2S-DCED", Meaning: "the paper's baseline. It needs public-key encryption: Joye-Libert, which fits the paper's description, or classic Paillier."},
		},
		Charts: leadChart(r),
	}
	if slices.Contains(r.Schemes(), oneshare) || slices.Contains(r.Schemes(), voneshare) {
		s.Names = append(s.Names, document.Name{Name: "oneshare, voneshare", Meaning: "not from the paper. Both use Shamir's secret sharing, with the client as the last server; voneshare adds tags."})
	}
	s.Answers = slices.DeleteFunc([]document.Answer{reproductionAnswer(r, claims), stepsAnswer(r), tunedAnswer(r), networkAnswer(r), delegationAnswer(r), choiceAnswer(r)},
		func(a document.Answer) bool { return a.Short == "" })
	var text string
	for _, a := range s.Answers {
		text += a.Short + a.Text
	}
	s.Footnote = strings.TrimSpace(table.MarksNote(text) + " The report's tables give the ranges.")
	return s
}

// listed joins words as a sentence does.
func listed(words []string) string {
	if last := len(words) - 1; last > 0 {
		return strings.Join(words[:last], ", ") + " and " + words[last]
	}
	return strings.Join(words, "")
}

// stepsAnswer shows how much of the lead comes from our own work on the paper's schemes.
func stepsAnswer(r report.Selection) document.Answer {
	a := document.Answer{Question: "What do grouping and tuning add?"}
	views, n := stepViews(r)
	if n == 0 {
		return a
	}
	var leads []string
	for _, v := range views {
		lead := leadOver(r, v.find(dcled), v.find(joyeLibert), n, results.PreparedProgram)
		leads = append(leads, table.Marked(lead, table.Times)+" "+strings.ToLower(v.title))
	}
	a.Short = fmt.Sprintf("At n = %d, 2S-DCLED leads by %s.", n, listed(leads))
	a.Text = "Grouping by rows gets the same answers from fewer products, and tuning adds our fastest arithmetic. " +
		"The baseline gets neither here, so only the printed formulas can be held against the paper."
	return a
}

// fasterTuned returns the tuned baseline with the faster Eval, at the largest n that it shares with 2S-DCLED.
func fasterTuned(r report.Selection) (v view, baseline report.Subject) {
	evals := r.Evaluations()
	v = tunedView(evals)
	var n int
	var least stats.Value
	for _, s := range v.baselines {
		own := largestShared(evals, s, v.find(dcled))
		if f := r.Time(s, results.Eval, own); f.OK() && (own > n || own == n && f.Median < least.Median) {
			baseline = s
			n = own
			least = f
		}
	}
	return v, baseline
}

// laterProgram returns the kind of program that stands for a request after the first, and words for it. That
// is a reused one, unless the run has only asked the same question of the same data again.
func laterProgram(r report.Selection) (program, words string) {
	if len(r.Op(results.Eval).Where(report.IsReused).Keys) > 0 {
		return results.ReusedProgram, "a reused program"
	}
	return results.PreparedProgram, "a repeated request"
}

func tunedAnswer(r report.Selection) document.Answer {
	a := document.Answer{Question: "What is left of its lead against a tuned baseline?"}
	v, baseline := fasterTuned(r)
	later, laterWords := laterProgram(r)
	leads := func(scheme string, n int) (parts []string) {
		if lead := leadOver(r, v.find(scheme), baseline, n, results.NewProgram); lead.OK() {
			parts = append(parts, table.Marked(lead, table.Times)+" for a first request")
		}
		if lead := leadOver(r, v.find(scheme), baseline, n, later); lead.OK() {
			parts = append(parts, table.Marked(lead, table.Times)+" for "+laterWords)
		}
		return parts
	}
	sizes := slices.DeleteFunc(r.Sizes(), func(n int) bool { return leads(dcled, n) == nil })
	if len(sizes) == 0 {
		return a
	}
	n := report.MostOf(sizes, func(size int) int {
		if size > slices.Max(table1Sizes) {
			return 0
		}
		return len(leads(dcled, size))
	})
	a.Short = fmt.Sprintf("At n = %d and without a network, %s.", n, listed(leads(dcled, n)))
	a.Text = "That is the lead of 2S-DCLED's servers over a 2S-DCED on " + cryptosystem(baseline.Scheme) + " that does one exponentiation per input " +
		"instead of one per term, which the paper does not try. A first request brings a new program, and a later one finds it prepared"
	if later == results.ReusedProgram {
		a.Text += " and binds it to new data"
	}
	a.Text += "."
	if verified := leads(vdcled, n); verified != nil {
		a.Text += fmt.Sprintf(" 2S-VDCLED keeps %s.", listed(verified))
	}
	if largest := slices.Max(sizes); largest > n {
		a.Text += fmt.Sprintf(" At n = %d, 2S-DCLED keeps %s.", largest, listed(leads(dcled, largest)))
	}
	tables := baseline.Key(results.Tabulate, n)
	if time := r.Value(tables, results.NsPerOp); time.OK() {
		a.Text += fmt.Sprintf(" At n = %d this leaves out Enc, and the tables that the baseline's server makes for each batch: %s and %s. "+
			"That favours the baseline unless a batch serves many requests.",
			n, table.Marked(time, table.Duration), table.Bytes(r.Value(tables, results.TableBytes).Median))
	}
	return a
}

func delegationAnswer(r report.Selection) document.Answer {
	a := document.Answer{Question: "What does delegation save the client?"}
	evals := r.Evaluations()
	v := fastestView(evals)
	n := largestShared(evals, v.find(plain), v.find(dcled))
	// Dec is timed on the back end of the plaintext evaluation, or the ratio would compare back ends.
	dec := func(scheme string) stats.Value {
		return r.Time(report.Subject{Scheme: scheme, Backend: v.find(plain).Backend}, results.Dec, n)
	}
	inClear := r.Time(v.find(plain), results.Eval, n)
	ratio := dec(dcled).Over(inClear)
	if !ratio.OK() {
		return a
	}
	storage, keeps := storageSaved(r, v.find(dcled), n)
	switch saves := atMost(1).judge(ratio); {
	case saves == document.Holds:
		a.Short = fmt.Sprintf("%s, and %.0f%% of the computation.", storage, min(100*(1-ratio.Median), 99))
	case saves == document.Inconclusive && ratio.Median < 1 && !ratio.Ranged:
		a.Short = storage + "; this run cannot tell whether it saves any computation."
	case saves == document.Inconclusive && ratio.Median < 1:
		a.Short = storage + ", and no computation that this run can measure."
	default:
		a.Short = storage + ", and no computation."
	}
	a.Text = fmt.Sprintf("%s At n = %d, 2S-DCLED's Dec takes %s, which is %s as long as evaluating the program in the clear",
		keeps, n, table.Marked(dec(dcled), table.Duration), table.Marked(ratio, table.Times))
	if verified := dec(vdcled).Over(inClear); verified.OK() {
		a.Text += "; 2S-VDCLED's takes " + table.Marked(verified, table.Times) + " as long"
	}
	a.Text += "."
	return a
}

// storageSaved holds what the client of s must keep against the data that it gives away. It returns the
// start of a short answer, and a sentence.
func storageSaved(r report.Selection, s report.Subject, n int) (short, text string) {
	kept := r.Value(s.Key(results.Eval, n), results.KeptBytes)
	bits, _ := r.MessageSpace(s)
	if !kept.OK() || bits == 0 {
		return "Storage, if the program is shorter than the data", "The client keeps a key and the program instead of its data."
	}
	data := float64(n * ((bits + 7) / 8))
	text = fmt.Sprintf("To decrypt, the client keeps a key and a program of %s, instead of %s of data.", table.Bytes(kept.Median), table.Bytes(data))
	if kept.Median >= data {
		return "No storage for a program this large", text
	}
	return "Storage", text
}

// leadChart draws the lead of 2S-DCLED's servers as published, at each step, and against the tuned baseline.
func leadChart(r report.Selection) []*chart.Chart {
	evals := r.Evaluations()
	tuned, baseline := fasterTuned(r)
	sizes := onPaperGrid(evals.Of(termByTermView(evals).find(dcled), tuned.find(dcled)).Sizes())
	if len(sizes) < 2 {
		return nil
	}
	line := func(look chart.Look, name string, s, baseline report.Subject, program string) chart.Series {
		return chart.Line(look, name, sizes, func(n int) stats.Value { return leadOver(r, s, baseline, n, program) })
	}
	p := chart.Panel{Title: "2S-DCLED's lead over 2S-DCED", X: chart.InputsAxis, Y: chart.Axis{Label: "speed-up of Eval"}}
	p.Series = append(p.Series, chart.Line(chart.Muted, "the paper's Table 1", sizes, func(n int) stats.Value { return publishedLead(dcled, n) }))
	stepLooks := map[string]chart.Look{printedID: 1, rowsID: 4, fastestID: 5}
	for _, v := range termByTermViews(evals) {
		p.Series = append(p.Series, line(stepLooks[v.id], strings.ToLower(v.title), v.find(dcled), v.find(joyeLibert), results.PreparedProgram))
	}
	later, laterWords := laterProgram(r)
	p.Series = append(p.Series,
		line(2, "both tuned, "+strings.TrimPrefix(laterWords, "a "), tuned.find(dcled), baseline, later),
		line(3, "both tuned, first request", tuned.find(dcled), baseline, results.NewProgram))
	return chart.New("lead", "How many times faster 2S-DCLED's servers are than 2S-DCED's.", p)
}
