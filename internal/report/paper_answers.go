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
	s.Answers = slices.DeleteFunc([]Answer{r.reproductionAnswer(claims), r.tunedAnswer(), r.delegationAnswer(), r.choiceAnswer()},
		func(a Answer) bool { return a.Short == "" })
	var text string
	for _, a := range s.Answers {
		text += a.Short + a.Text
	}
	s.Footnote = strings.TrimSpace(marksNote(text) + " The report's tables give the intervals.")
	return s
}

// listed joins words as a sentence does.
func listed(words []string) string {
	if last := len(words) - 1; last > 0 {
		return strings.Join(words[:last], ", ") + " and " + words[last]
	}
	return strings.Join(words, "")
}

// verdictVerbs words each verdict in the singular and in the plural.
var verdictVerbs = map[Verdict][2]string{
	Holds: {"holds", "hold"}, DoesNotHold: {"does not hold", "do not hold"},
	Inconclusive: {"is inconclusive", "are inconclusive"}, NoThreshold: {"has no threshold to judge by", "have no threshold to judge by"},
}

func (r selection) reproductionAnswer(claims []Claim) Answer {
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
	a.Text = r.headlineText(headline.Cases[0].Checks)
	var counts []string
	for _, v := range Verdicts {
		if count := len(withVerdict(claims, v)); count > 0 {
			counts = append(counts, fmt.Sprintf("%d %s", count, verdictVerbs[v][min(count, 2)-1]))
		}
	}
	a.Text += fmt.Sprintf("Of the %d claims checked, %s.", len(claims), listed(counts))
	for _, c := range withVerdict(claims[1:], DoesNotHold) {
		a.Text += fmt.Sprintf(" Not reproduced: %s (claim %s).", c.Title, c.Number)
	}
	return a
}

// headlineText puts the checks of the main claim into a sentence, or is empty if 2S-DCLED's was not measured.
func (r selection) headlineText(checks [2]Check) string {
	if checks[0].Reason == notMeasured {
		return ""
	}
	v := r.evaluations().termByTermView()
	subjects := append(slices.Clone(v.schemes), v.find(joyeLibert))
	arithmetic := libraries(subjects) + " arithmetic"
	if libraries(subjects) != papersLibrary {
		arithmetic += " (the paper used GMP)"
	}
	measured, claimed := checks[0].Value, checks[0].Published
	if checks[1].Reason != notMeasured {
		measured, claimed = measured+" and those of 2S-VDCLED "+checks[1].Value, claimed+" and "+checks[1].Published
	}
	return fmt.Sprintf("At n = %d with %s, the servers of 2S-DCLED are %s as fast as those of 2S-DCED on Joye-Libert; the paper says %s. ",
		r.evaluations().largestShared(subjects...), arithmetic, measured, claimed)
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
	first := func(scheme string, n int) Value { return r.lead(v.find(scheme), baseline, n, results.NewProgram) }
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
	dec := func(scheme string) Value {
		return r.time(subject{scheme: scheme, backend: v.find(plain).backend}, results.Dec, n)
	}
	inClear := r.time(v.find(plain), results.Eval, n)
	ratio := dec(dcled).Over(inClear)
	switch saves := atMost(1).judge(ratio); {
	case !ratio.OK():
		return a
	case saves == Holds:
		a.Short = fmt.Sprintf("Storage, and %.0f%% of the computation.", min(100*(1-ratio.Median), 99))
	case saves == Inconclusive && ratio.Median < 1 && !ratio.HasInterval():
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
	measured := "measured here, the paper's way"
	if paper.id != papersID {
		measured = "measured here, with faster arithmetic than the paper's"
	}
	return chart("lead", "How many times faster 2S-DCLED's servers are than 2S-DCED's.", Panel{
		Title: "2S-DCLED's lead over 2S-DCED", X: inputsAxis, Y: Axis{Label: "speed-up of Eval"},
		Series: []Series{
			line(1, measured, paper.find(dcled), paper.find(joyeLibert), results.PreparedProgram),
			series(Muted, "the paper's Table 1", sizes, func(n int) Value {
				return published(joyeLibert, results.Eval, n).Over(published(dcled, results.Eval, n))
			}),
			line(2, "tuned baseline, repeated request", tuned.find(dcled), baseline, results.PreparedProgram),
			line(3, "tuned baseline, first request", tuned.find(dcled), baseline, results.NewProgram),
		},
	})
}
