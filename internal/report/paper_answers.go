package report

import (
	"fmt"
	"slices"
	"strings"

	"example.com/dcled/internal/report/table"
	"example.com/dcled/internal/stats"
	"example.com/dcled/results"
)

// An Answer is what the run says to a question that a reader comes with.
type Answer struct {
	Question string
	Short    string // the answer in a few words
	Text     string // the numbers behind it
}

// A Name introduces a scheme.
type Name struct{ Name, Meaning string }

// answerSection opens the report. Each answer is computed from the run, and left out if the run lacks its measurements.
func (r selection) answerSection(claims []Claim) Section {
	s := Section{
		ID: "answers", Title: "The answers",
		Intro: "A client encrypts n inputs (Enc) and stores them on servers that do not collude. The servers evaluate a polynomial, called the program, " +
			"on those inputs (Eval, whose time is the sum over all servers), and the client decrypts the result (Dec).",
		Names: []Name{
			{"2S-DCLED (dcled)", "the paper's scheme, on two servers. It masks the inputs with a pseudorandom function, and needs no public key."},
			{"2S-VDCLED (vdcled)", "the same, with tags by which the client catches a wrong answer."},
			{"2S-DCED", "the paper's baseline. It needs public-key encryption: Joye-Libert, which fits the paper's description, or classic Paillier."},
		},
		Charts: r.leadChart(),
	}
	if slices.Contains(r.schemes(), oneshare) || slices.Contains(r.schemes(), voneshare) {
		s.Names = append(s.Names, Name{"oneshare, voneshare", "not from the paper. Both use Shamir's secret sharing, with the client as the last server; voneshare adds tags."})
	}
	s.Answers = slices.DeleteFunc([]Answer{r.reproductionAnswer(claims), r.stepsAnswer(), r.tunedAnswer(), r.delegationAnswer(), r.choiceAnswer()},
		func(a Answer) bool { return a.Short == "" })
	var text string
	for _, a := range s.Answers {
		text += a.Short + a.Text
	}
	s.Footnote = strings.TrimSpace(marksNote(text) + " The report's tables give the ranges.")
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
func (r selection) stepsAnswer() Answer {
	a := Answer{Question: "What do grouping and tuning add?"}
	views, n := r.steps()
	if n == 0 {
		return a
	}
	var leads []string
	for _, v := range views {
		lead := r.lead(v.find(dcled), v.find(joyeLibert), n, results.PreparedProgram)
		leads = append(leads, marked(lead, table.Times)+" "+strings.ToLower(v.title))
	}
	a.Short = fmt.Sprintf("At n = %d, 2S-DCLED leads by %s.", n, listed(leads))
	a.Text = "Grouping by rows gets the same answers from fewer products, and tuning adds our fastest arithmetic. " +
		"The baseline gets neither here, so only the printed formulas can be held against the paper."
	return a
}

// fasterTuned returns the tuned baseline with the faster Eval, at the largest n that it shares with 2S-DCLED.
func (r selection) fasterTuned() (v view, baseline subject, n int) {
	evals := r.evaluations()
	v = evals.tunedView()
	var least stats.Value
	for _, s := range v.baselines {
		own := evals.largestShared(s, v.find(dcled))
		if f := r.time(s, results.Eval, own); f.OK() && (own > n || own == n && f.Median < least.Median) {
			baseline, n, least = s, own, f
		}
	}
	return v, baseline, n
}

func (r selection) tunedAnswer() Answer {
	a := Answer{Question: "What is left of its lead against a tuned baseline?"}
	v, baseline, n := r.fasterTuned()
	first := func(scheme string, n int) stats.Value { return r.lead(v.find(scheme), baseline, n, results.NewProgram) }
	leads := func(scheme string) string {
		again := r.lead(v.find(scheme), baseline, n, results.PreparedProgram)
		switch {
		case !again.OK():
			return ""
		case !first(scheme, n).OK():
			return marked(again, table.Times) + " for a repeated request"
		}
		return marked(first(scheme, n), table.Times) + " for a first request and " + marked(again, table.Times) + " for a repeated one"
	}
	if leads(dcled) == "" {
		return a
	}
	a.Short = fmt.Sprintf("At n = %d, %s.", n, leads(dcled))
	a.Text = "That is the lead of 2S-DCLED's servers over a 2S-DCED on " + cryptosystem(baseline.scheme) + " that does one exponentiation per input " +
		"instead of one per term, which the paper does not try. A first request brings a new program, and a repeated one finds it prepared."
	if sizes := slices.DeleteFunc(r.sizes(), func(n int) bool { return !first(dcled, n).OK() }); len(sizes) == 0 {
		a.Text += " This run has no first request against that baseline."
	} else if other := slices.Max(sizes); !slices.Contains(sizes, n) {
		a.Text += fmt.Sprintf(" At n = %d, it is %s for a first request.", other, marked(first(dcled, other), table.Times))
	}
	if text := leads(vdcled); text != "" {
		a.Text += fmt.Sprintf(" At n = %d, 2S-VDCLED keeps %s.", n, text)
	}
	return a
}

func (r selection) delegationAnswer() Answer {
	a := Answer{Question: "What does delegation save the client?"}
	evals := r.evaluations()
	v := evals.fastestView()
	n := evals.largestShared(v.find(plain), v.find(dcled))
	// Dec is timed on the back end of the plaintext evaluation, or the ratio would compare back ends.
	dec := func(scheme string) stats.Value {
		return r.time(subject{scheme: scheme, backend: v.find(plain).backend}, results.Dec, n)
	}
	inClear := r.time(v.find(plain), results.Eval, n)
	ratio := dec(dcled).Over(inClear)
	switch saves := atMost(1).judge(ratio); {
	case !ratio.OK():
		return a
	case saves == Holds:
		a.Short = fmt.Sprintf("Storage, and %.0f%% of the computation.", min(100*(1-ratio.Median), 99))
	case saves == Inconclusive && ratio.Median < 1 && !ratio.Ranged:
		a.Short = "Storage; this run cannot tell whether it saves any computation."
	case saves == Inconclusive && ratio.Median < 1:
		a.Short = "Storage, and no computation that this run can measure."
	default:
		a.Short = "Storage, and no computation."
	}
	a.Text = fmt.Sprintf("The client keeps a key instead of its data. At n = %d, 2S-DCLED's Dec takes %s, which is %s as long as evaluating the program in the clear",
		n, marked(dec(dcled), table.Duration), marked(ratio, table.Times))
	if verified := dec(vdcled).Over(inClear); verified.OK() {
		a.Text += "; 2S-VDCLED's takes " + marked(verified, table.Times) + " as long"
	}
	a.Text += "."
	return a
}

// leadChart draws the lead of 2S-DCLED's servers as published, at each step, and against the tuned baseline.
func (r selection) leadChart() []*Chart {
	evals := r.evaluations()
	tuned, baseline, _ := r.fasterTuned()
	sizes := onPaperGrid(evals.of(evals.termByTermView().find(dcled), tuned.find(dcled)).sizes())
	if len(sizes) < 2 {
		return nil
	}
	line := func(look Look, name string, s, baseline subject, program string) Series {
		return series(look, name, sizes, func(n int) stats.Value { return r.lead(s, baseline, n, program) })
	}
	p := Panel{Title: "2S-DCLED's lead over 2S-DCED", X: inputsAxis, Y: Axis{Label: "speed-up of Eval"}}
	p.Series = append(p.Series, series(Muted, "the paper's Table 1", sizes, func(n int) stats.Value { return publishedLead(dcled, n) }))
	stepLooks := map[string]Look{printedID: 1, rowsID: 4, fastestID: 5}
	for _, v := range evals.termByTermViews() {
		p.Series = append(p.Series, line(stepLooks[v.id], strings.ToLower(v.title), v.find(dcled), v.find(joyeLibert), results.PreparedProgram))
	}
	p.Series = append(p.Series,
		line(2, "both tuned, repeated request", tuned.find(dcled), baseline, results.PreparedProgram),
		line(3, "both tuned, first request", tuned.find(dcled), baseline, results.NewProgram))
	return chart("lead", "How many times faster 2S-DCLED's servers are than 2S-DCED's.", p)
}
