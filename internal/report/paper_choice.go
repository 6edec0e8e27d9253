package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"example.com/dcled/internal/report/table"
	"example.com/dcled/results"
)

// A need is something that a reader may want from a scheme.
type need struct {
	name  string
	op    results.Op // whose time decides among the schemes that meet the need
	meets func(results.Scheme) bool
}

var needs = []need{
	{"For the fastest servers", results.Eval, func(results.Scheme) bool { return true }},
	{"To catch a wrong answer", results.Eval, func(s results.Scheme) bool { return s.Verifiable }},
	{"For the fastest client", results.Dec, func(results.Scheme) bool { return true }},
	{"With only one server", results.Eval, func(s results.Scheme) bool { return s.Servers == 1 }},
}

// choiceAnswer picks, for each need, the scheme of the run that meets it in the least time.
func (r selection) choiceAnswer() Answer {
	a := Answer{Question: "Which scheme should I pick?"}
	n, subjects := r.contenders()
	subjects = slices.DeleteFunc(subjects, func(s subject) bool { return r.scheme(s.scheme).Name == "" || r.scheme(s.scheme).Plaintext })
	// A smaller message space is cheaper to compute in, and would win unfairly.
	fair := slices.DeleteFunc(slices.Clone(subjects), func(s subject) bool { return r.messageBits(s) < papersMessageBits })
	for _, need := range needs {
		a.Text += r.pick(need, fair, n)
	}
	if a.Text == "" {
		return a
	}
	a.Short = r.oneshareFinding(fair, n)
	a.Text += fmt.Sprintf("This compares the schemes of this run at n = %d and degree 2, for a repeated request", n)
	if len(fair) < len(subjects) {
		a.Text += ", and leaves out those with a smaller message space than the paper's"
	}
	a.Text += "."
	return a
}

// pick names the fastest subject that meets a need, in a sentence with a space after it. It is empty if none does.
func (r selection) pick(need need, subjects []subject, n int) string {
	time := func(s subject) Value { return r.time(s, need.op, n) }
	subjects = slices.DeleteFunc(slices.Clone(subjects), func(s subject) bool { return !time(s).OK() || !need.meets(r.scheme(s.scheme)) })
	if len(subjects) == 0 {
		return ""
	}
	best := slices.MinFunc(subjects, func(a, b subject) int {
		x, y := likeForLike(time(a), time(b))
		return cmp.Compare(x.Median, y.Median)
	})
	var about []string
	if facts := r.scheme(best.scheme); !slices.Contains([]string{dcled, vdcled, oneshare, voneshare}, best.scheme) { // those have been introduced
		about = append(about, cmp.Or(facts.Summary, fmt.Sprintf("a %d-server scheme", facts.Servers)))
	}
	about = append(about, string(need.op)+" "+marked(time(best), table.Duration))
	tied := slices.DeleteFunc(subjects, func(s subject) bool { return s == best || time(s).Over(time(best)).Lo > 1 })
	if len(tied) == 1 {
		about = append(about, "tied with 1 other")
	} else if len(tied) > 1 {
		about = append(about, fmt.Sprintf("tied with %d others", len(tied)))
	}
	return fmt.Sprintf("%s: %s (%s). ", need.name, best.scheme, strings.Join(about, "; "))
}

// papersMessageBits is the size of the messages in the paper's experiments.
const papersMessageBits = 128

// messageBits is the size of a subject's messages: what the header says of its scheme, as in
// "17-bit prime" or "mod 2^128", or the size of its back end's field if that is smaller.
func (r selection) messageBits(s subject) int {
	bits := papersMessageBits
	_, _ = fmt.Sscanf(strings.TrimPrefix(r.scheme(s.scheme).Messages, "mod 2^"), "%d", &bits) // unchanged if it is neither
	if modulus := r.backend(s.backend).Modulus; modulus != nil {
		bits = min(bits, modulus.BitLen())
	}
	return bits
}

// oneshareFinding sets oneshare and voneshare against the paper's schemes on the same back end,
// in every column of the table of schemes. Times whose intervals overlap match.
func (r selection) oneshareFinding(subjects []subject, n int) string {
	const noFinding = "It depends on what you need."
	var worse []string
	undecided := false
	for i, rival := range [2]string{oneshare, voneshare} {
		at := slices.IndexFunc(subjects, func(s subject) bool { return s.scheme == rival })
		if at < 0 {
			return noFinding
		}
		own, papers := subjects[at], subjects[at]
		papers.scheme = paperSchemes[i]
		for _, c := range costColumns {
			ratio := r.cells.get(own.key(c.op, n), c.unit).Over(r.cells.get(papers.key(c.op, n), c.unit))
			verdict := atMost(1).judge(ratio)
			if c.unit != results.NsPerOp { // one sample gives a size exactly
				verdict = atMost(1).judgeRange(ratio.Lo, ratio.Hi)
			}
			switch {
			case !ratio.OK():
				return noFinding
			case verdict == DoesNotHold:
				worse = append(worse, rival+"'s "+c.topic)
			case verdict == Inconclusive && !ratio.HasInterval():
				undecided = true
			}
		}
	}
	switch {
	case undecided && worse != nil:
		return "The paper's schemes beat " + listed(worse) + "; the run has too few samples to tell the rest."
	case undecided:
		return "This run has too few samples to tell whether oneshare and voneshare match the paper's schemes in every cost."
	case worse != nil:
		return "oneshare and voneshare match or beat the paper's schemes, except in " + listed(worse) + "."
	}
	return "oneshare and voneshare match or beat the paper's schemes in Enc, Eval, Dec, storage and traffic."
}
