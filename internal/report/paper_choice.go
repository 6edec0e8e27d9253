package report

import (
	"fmt"
	"slices"
	"strings"

	"example.com/dcled/internal/report/table"
	"example.com/dcled/results"
)

// choiceAnswer picks, for each need, the scheme of the run that meets it at the least cost.
func (r selection) choiceAnswer() Answer {
	a := Answer{Question: "Which scheme should I pick?"}
	n, subjects := r.contenders()
	// A smaller message space is cheaper to compute in, and would win unfairly.
	subjects = slices.DeleteFunc(subjects, func(s subject) bool {
		facts := r.scheme(s.scheme)
		return facts.Name == "" || facts.Plaintext || messageBits(facts.Messages) < min(messageBits(r.scheme(dcled).Messages), 128)
	})
	var picked []string
	for _, need := range []struct {
		name  string
		op    results.Op
		meets func(results.Scheme) bool
	}{
		{"For the fastest servers", results.Eval, func(results.Scheme) bool { return true }},
		{"To catch a wrong answer", results.Eval, func(s results.Scheme) bool { return s.Verifiable }},
		{"For the least work at the client", results.Dec, func(results.Scheme) bool { return true }},
		{"With only one server", results.Eval, func(s results.Scheme) bool { return s.Servers == 1 }},
	} {
		var best string
		var least Value
		for _, s := range subjects {
			if f := r.time(s, need.op, n); f.OK() && need.meets(r.scheme(s.scheme)) && (!least.OK() || f.Median < least.Median) {
				best, least = s.scheme, f
			}
		}
		if best == "" {
			continue
		}
		about := string(need.op) + " " + said(least, table.Duration)
		if summary := r.scheme(best).Summary; summary != "" && !slices.Contains([]string{dcled, vdcled, oneshare, voneshare}, best) {
			about = summary + "; " + about
		}
		picked = append(picked, fmt.Sprintf("%s: %s (%s).", need.name, best, about))
	}
	if picked == nil {
		return a
	}
	a.Short, a.Text = r.oneshareFinding(subjects, n), strings.Join(picked, " ")+fmt.Sprintf(" All at n = %d and degree 2, for a repeated request.", n)
	return a
}

// messageBits reads the size of a message space such as "128-bit prime" or "mod 2^128".
func messageBits(space string) (bits int) {
	_, _ = fmt.Sscanf(strings.TrimPrefix(space, "mod 2^"), "%d", &bits) // 0 if it is neither
	return bits
}

// oneshareFinding sets oneshare and voneshare against the paper's schemes, in every column of
// the table of schemes. Times whose intervals overlap match.
func (r selection) oneshareFinding(subjects []subject, n int) string {
	find := func(scheme string) (s subject) {
		if i := slices.IndexFunc(subjects, func(s subject) bool { return s.scheme == scheme }); i >= 0 {
			s = subjects[i]
		}
		return s
	}
	var worse []string
	for i, rival := range [2]string{oneshare, voneshare} {
		for _, c := range costColumns {
			cost := func(scheme string) Value { return r.cells.get(find(scheme).key(c.op, n), c.unit) }
			switch ratio := cost(rival).Over(cost(paperSchemes[i])); {
			case !ratio.OK():
				return "It depends on what you need."
			case ratio.Lo > 1:
				worse = append(worse, rival+"'s "+c.name)
			}
		}
	}
	if worse == nil {
		return "oneshare and voneshare match or beat the paper's schemes in Enc, Eval, Dec, storage and traffic."
	}
	return "oneshare and voneshare match or beat the paper's schemes, except in " + listed(worse) + "."
}
