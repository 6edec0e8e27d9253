package schemetest

import (
	"bytes"
	"fmt"
	"slices"

	"example.com/dcled/schemes"
)

// tampering checks that wrong answers are rejected.
func (c *check) tampering() { c.unlessByChance((*check).forgeries) }

// unlessByChance runs a part that relies on verification. Even a sound scheme accepts a forgery with
// probability about degree/p, which over all the forgeries of one round is at most
// 2^(12 - bits). A failure therefore counts only after it has recurred under so many fresh keys
// that the chance of that is below 2^-64.
func (c *check) unlessByChance(part func(*check)) {
	failures := c.try(part)
	margin := max(c.info.Modulus.Bits()-12, 1)
	for confidence := margin; confidence < 64 && failures != nil; confidence += margin {
		fresh := &fixture{Scheme: c.Scheme}
		if failures = fresh.try((*check).setUp); failures == nil {
			failures = fresh.try(part)
		}
	}
	c.failures = failures
}

func (c *check) forgeries() {
	answers := c.answers(c.program, c.shares)
	otherProgram := c.answers(c.prepare(must(c.Program(c.info.Degree, 2)), c.Labels), c.shares)
	labels := must(schemes.ColumnLabels("other", 0, inputs))
	otherLabels := c.answers(c.prepare(c.dense, labels), c.encrypt(labels, c.Messages))
	size := c.info.Modulus.Size()
	for j, honest := range answers {
		forgeries := map[string]schemes.Answer{
			"its answer for another program": otherProgram[j],
			"its answer for other labels":    otherLabels[j],
		}
		if next := answers[(j+1)%len(answers)]; len(next) == len(honest) {
			forgeries["another server's answer"] = next
		}
		// A forger copies the right fingerprint, so verification has to do without its help.
		body := len(c.body(honest))
		for name, forgery := range forgeries {
			forgeries[name] = slices.Concat(c.body(forgery), honest[body:])
		}
		for end := size; end <= body; end += size {
			forgery := slices.Clone(honest)
			forgery[end-1] ^= 1
			forgeries[fmt.Sprintf("a bit of byte %d flipped", end-1)] = forgery
		}
		for name, forgery := range forgeries {
			if !bytes.Equal(forgery, honest) {
				c.expectBlame(name, replaced(answers, j, forgery), j+1, schemes.ErrRejected)
			}
		}
	}
	if len(answers) > 1 && len(answers[0]) == len(answers[1]) && !bytes.Equal(c.body(answers[0]), c.body(answers[1])) {
		swapped := slices.Clone(answers)
		for j := range 2 {
			swapped[j] = slices.Concat(c.body(answers[1-j]), answers[j][len(c.body(answers[j])):])
		}
		c.expectBlame("the answer of server 2, and 2 with that of 1", swapped, 1, schemes.ErrRejected)
	}
}
