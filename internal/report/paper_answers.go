package report

import (
	"fmt"
	"slices"
	"strings"

	"example.com/dcled/internal/report/table"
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

// answerSection opens the report. Each answer is computed, and left out if the run lacks its cells.
func (r selection) answerSection(claims []Claim) Section {
	s := Section{
		ID: "answers", Title: "The answers",
		Intro: "A client encrypts n inputs (Enc) and leaves them with servers that do not collude. The servers evaluate a polynomial, the program, " +
			"on them (Eval, all servers added up), and the client decrypts the result (Dec).",
		Names: []Name{
			{"2S-DCLED (dcled)", "the paper's scheme, on two servers. It masks the inputs with a pseudorandom function, and needs no public key."},
			{"2S-VDCLED (vdcled)", "the same, with tags by which the client catches a wrong answer."},
			{"2S-DCED", "the paper's baseline. It needs public-key encryption: Joye-Libert, which fits the paper's description, or classic Paillier."},
		},
		Charts: r.leadChart(),
	}
	if slices.Contains(r.schemes(), oneshare) || slices.Contains(r.schemes(), voneshare) {
		s.Names = append(s.Names, Name{"oneshare, voneshare", "not from the paper. Shamir's secret sharing with the client as the last server, without and with tags."})
	}
	s.Answers = slices.DeleteFunc([]Answer{reproduces(claims), r.tunedAnswer(), r.delegationAnswer(), r.choiceAnswer()},
		func(a Answer) bool { return a.Short == "" })

	var notes []string
	for _, mark := range [][2]string{{estimateMark, "an estimate"}, {fewSamplesMark, "fewer than 6 samples"}, {busyMark, "times that include moments when the core was busy"}} {
		if slices.ContainsFunc(s.Answers, func(a Answer) bool { return strings.Contains(a.Short+a.Text, mark[0]) }) {
			notes = append(notes, mark[0]+" marks "+mark[1]+".")
		}
	}
	s.Footnote = strings.Join(append(notes, "The report's tables give the intervals."), " ")
	return s
}

// said writes a value for a sentence, with its marks.
func said(f Value, format func(float64) string) string { return check("", f, format, "").Value }

// listed joins words as a sentence does.
func listed(words []string) string {
	if last := len(words) - 1; last > 0 {
		return strings.Join(words[:last], ", ") + " and " + words[last]
	}
	return strings.Join(words, "")
}

// verdictVerbs says each verdict of one claim, and of several.
var verdictVerbs = map[Verdict][2]string{
	Holds: {"holds", "hold"}, DoesNotHold: {"does not hold", "do not hold"},
	Inconclusive: {"is inconclusive", "are inconclusive"}, NoThreshold: {"has no threshold to judge by", "have no threshold to judge by"},
}

func reproduces(claims []Claim) Answer {
	a, headline := Answer{Question: "Does the paper reproduce?"}, claims[0]
	switch {
	case headline.Verdict() == DoesNotHold:
		a.Short = "Its main claim does not."
	case headline.Verdict() == Inconclusive:
		a.Short = "This run cannot decide its main claim."
	case len(withVerdict(claims, DoesNotHold))+len(withVerdict(claims, Inconclusive)) > 0:
		a.Short = "Its main claim does."
	default:
		a.Short = "Yes."
	}
	if row := headline.Cases[0]; row.Checks[0].Reason != notMeasured && row.Checks[1].Reason != notMeasured {
		a.Text = fmt.Sprintf("The servers of 2S-DCLED are %s and those of 2S-VDCLED %s as fast as 2S-DCED's (%s); the paper says %s and %s. ",
			row.Checks[0].Value, row.Checks[1].Value, row.Label, row.Checks[0].Published, row.Checks[1].Published)
	}
	var counts []string
	for _, v := range Verdicts {
		if count := len(withVerdict(claims, v)); count > 0 {
			counts = append(counts, fmt.Sprintf("%d %s", count, verdictVerbs[v][min(count, 2)-1]))
		}
	}
	a.Text += fmt.Sprintf("Of its %d claims, %s.", len(claims), listed(counts))
	for _, c := range withVerdict(claims[1:], DoesNotHold) {
		a.Text += fmt.Sprintf(" Not reproduced: %s (claim %s).", c.Title, c.Number)
	}
	return a
}

// fasterTuned returns the tuned baseline with the faster Eval, at the largest n that it shares with 2S-DCLED.
func (r selection) fasterTuned() (v view, baseline subject, n int) {
	evals := r.evaluations()
	v = evals.tunedView()
	var least Value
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
	leads := func(scheme string) string {
		again, first := r.lead(v.find(scheme), baseline, n, results.PreparedProgram), r.lead(v.find(scheme), baseline, n, results.NewProgram)
		switch {
		case !again.OK():
			return ""
		case !first.OK():
			return said(again, table.Times) + " for a repeated request"
		}
		return said(first, table.Times) + " for a first request and " + said(again, table.Times) + " for a repeated one"
	}
	if leads(dcled) == "" {
		return a
	}
	a.Short = leads(dcled) + "."
	a.Text = fmt.Sprintf("That is 2S-DCLED's Eval at n = %d, against a 2S-DCED on %s that does one exponentiation per input instead of one per term, "+
		"which the paper does not try. A first request brings its program, and a repeated one finds it prepared.", n, cryptosystem(baseline.scheme))
	if text := leads(vdcled); text != "" {
		a.Text += " 2S-VDCLED keeps " + text + "."
	}
	return a
}

func (r selection) delegationAnswer() Answer {
	a := Answer{Question: "What does delegation save the client?"}
	evals := r.evaluations()
	v := evals.fastestView()
	n := evals.largestShared(v.find(plain), v.find(dcled))
	inClear, dec := r.time(v.find(plain), results.Eval, n), r.time(v.find(dcled), results.Dec, n)
	ratio := dec.Over(inClear)
	if !ratio.OK() || v.find(plain).backend != v.find(dcled).backend {
		return a
	}
	if a.Short = "Storage, and no computation."; (target{0, 1}).judge(ratio) == Holds {
		a.Short = "Storage, and some computation."
	}
	a.Text = fmt.Sprintf("It keeps a key instead of its data. At n = %d, 2S-DCLED's Dec takes %s, which is %s as long as evaluating the program in the clear",
		n, said(dec, table.Duration), said(ratio, table.Times))
	if verified := r.time(v.find(vdcled), results.Dec, n).Over(inClear); verified.OK() {
		a.Text += "; 2S-VDCLED's takes " + said(verified, table.Times) + " as long"
	}
	a.Text += "."
	return a
}

// leadChart draws the lead of 2S-DCLED's servers as published, as measured, and against the tuned baseline.
func (r selection) leadChart() []*Chart {
	paper := r.evaluations().termByTermView()
	tuned, baseline, _ := r.fasterTuned()
	sizes := onPaperGrid(r.evaluations().of(paper.find(dcled), tuned.find(dcled)).sizes())
	if len(sizes) < 2 {
		return nil
	}
	line := func(look Look, name string, s, baseline subject, program string) Series {
		return series(look, name, sizes, func(n int) Value { return r.lead(s, baseline, n, program) })
	}
	return chart("lead", "How many times faster 2S-DCLED's servers are than 2S-DCED's.", Panel{
		Title: "2S-DCLED's lead over 2S-DCED", X: inputsAxis, Y: Axis{Label: "times faster (Eval)"},
		Series: []Series{
			line(1, "measured the paper's way", paper.find(dcled), paper.find(joyeLibert), results.PreparedProgram),
			series(Muted, "the paper's Table 1", sizes, func(n int) Value {
				return published(joyeLibert, results.Eval, n).Over(published(dcled, results.Eval, n))
			}),
			line(2, "tuned baseline, repeated request", tuned.find(dcled), baseline, results.PreparedProgram),
			line(3, "tuned baseline, first request", tuned.find(dcled), baseline, results.NewProgram),
		},
	})
}
