package schemetest

import (
	"bytes"
	"fmt"
	"slices"

	"example.com/dcled/schemes"
)

// tampering allows for luck. A lie passes a sound scheme with probability about
// degree/p, and over all the lies of one round that is at most 2^(12 - bits). So
// a failure counts only once it has recurred, under fresh keys, so often that
// luck would take 2^64 runs.
func (c *check) tampering() {
	failures := c.try((*check).lies)
	margin := max(c.info.Modulus.Bits()-12, 1)
	for sure := margin; sure < 64 && failures != nil; sure += margin {
		fresh := &fixture{Scheme: c.Scheme}
		if failures = fresh.try((*check).setUp); failures == nil {
			failures = fresh.try((*check).lies)
		}
	}
	c.failures = failures
}

func (c *check) lies() {
	answers := c.answers(c.program, c.shares)
	otherProgram := c.answers(c.prepare(must(c.Program(c.info.Degree, 2)), c.Labels), c.shares)
	labels := must(schemes.ColumnLabels("other", 0, inputs))
	otherLabels := c.answers(c.prepare(c.dense, labels), c.encrypt(labels, c.Messages))
	size := c.info.Modulus.Size()
	for j, honest := range answers {
		lies := map[string]schemes.Answer{
			"its answer for another program": otherProgram[j],
			"its answer for other labels":    otherLabels[j],
		}
		if next := answers[(j+1)%len(answers)]; len(next) == len(honest) {
			lies["another server's answer"] = next
		}
		for end := size; end <= len(honest); end += size {
			lie := slices.Clone(honest)
			lie[end-1] ^= 1
			lies[fmt.Sprintf("a bit of byte %d flipped", end-1)] = lie
		}
		for name, lie := range lies {
			if !bytes.Equal(lie, honest) {
				c.expectBlame(name, replaced(answers, j, lie), j+1, schemes.ErrRejected)
			}
		}
	}
	if len(answers) > 1 && len(answers[0]) == len(answers[1]) && !bytes.Equal(answers[0], answers[1]) {
		answers[0], answers[1] = answers[1], answers[0]
		c.expectBlame("the answer of server 2, and 2 with that of 1", answers, 1, schemes.ErrRejected)
	}
}
