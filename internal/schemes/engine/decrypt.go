package engine

import (
	"cmp"
	"errors"
	"fmt"

	"example.com/dcled/field"
	"example.com/dcled/internal/schemes/check"
	"example.com/dcled/internal/schemes/fingerprint"
	"example.com/dcled/internal/schemes/prepared"
	"example.com/dcled/schemes"
)

func (c *client) Decrypt(p schemes.Program, answers []schemes.Answer) (field.Elem, error) {
	prog, err := c.own(p)
	if err != nil {
		return field.Elem{}, err
	}
	if err := c.checkAnswers(prog.hash, prog.Labels, answers); err != nil {
		return field.Elem{}, err
	}
	scratch := prog.layout.Scratch()
	defer prog.layout.Done(scratch)
	if c.clientPlan.degree > 0 && prog.layout.Blocks() != nil {
		return c.combine(c.runBlocks(scratch, prog.layout.Blocks(), prog.labels), answers)
	}
	return c.decrypt(prog.layout, scratch, c.derive(scratch, prog.used()), answers)
}

// runBlocks runs the client's plan on each block of a sum over rows, and adds up the results.
func (c *client) runBlocks(scratch *prepared.Scratch, blocks []prepared.Block, labels *schemes.Labels) []prepared.Sum {
	total := scratch.Sums(c.clientPlan.sums)
	mark := scratch.Mark()
	for _, b := range blocks {
		vectors := scratch.Point(c.spec.Masks+c.tagCount, b.Rows*len(b.Starts))
		for i, start := range b.Starts {
			c.fill(scratch.Slice(vectors, i*b.Rows, b.Rows), labels, start+b.First)
		}
		sums := c.clientPlan.run(c.field, b.Polynomial, scratch, asColumns(scratch.Points(len(vectors)), vectors), 1)
		for _, output := range c.clientPlan.outputs {
			total[output][0] = c.field.Add(total[output][0], sums[output][0])
		}
		scratch.Release(mark)
	}
	return total
}

// checkAnswers takes the fingerprint of the program that the answers should be for. It calls labels
// only in the rare case that it needs those.
func (c *client) checkAnswers(program uint64, labels func() *schemes.Labels, answers []schemes.Answer) error {
	key := c.keyID()
	if !c.usesKey() && len(answers) > 0 && c.mayBeOfOthers(answers[0], labels) {
		key = fingerprint.UnknownKey
	}
	return check.Answers(&c.info, answers, key, c.hash+program)
}

// mayBeOfOthers is for a scheme without keys, in which a program may be on other clients' data. It
// reports false if this client has itself encrypted what the answer says that others have.
func (c *client) mayBeOfOthers(answer schemes.Answer, labels func() *schemes.Labels) bool {
	_, origin, _ := fingerprint.Cut(answer)
	if origin.Key == c.keyID() {
		return false
	}
	all := labels()
	own := c.Count(all)
	return own == 0 || own < all.Len() && origin.Key&fingerprint.Several != 0
}

// DecryptEncoded implements [schemes.EncodedDecrypter].
func (c *client) DecryptEncoded(encoded []byte, answers []schemes.Answer) (field.Elem, error) {
	if c.clientPlan.readsProgram() {
		p, err := c.decode(encoded, c.layOutOnce)
		if err != nil {
			return field.Elem{}, err
		}
		return c.Decrypt(p, answers)
	}
	h, err := check.Identify(&c.info, encoded)
	if err != nil {
		return field.Elem{}, err
	}
	labels := func() *schemes.Labels {
		decoded, _ := schemes.DecodeLabels(h.Labels) // no server has answered for malformed ones
		return decoded
	}
	if err := c.checkAnswers(h.Fingerprint, labels, answers); err != nil {
		return field.Elem{}, err
	}
	return c.combine(make([]prepared.Sum, c.clientPlan.sums), answers)
}

// DecryptAll implements [schemes.JointDecrypter].
func (c *client) DecryptAll(programs []schemes.Program, answers [][]schemes.Answer) ([]field.Elem, error) {
	if len(answers) != len(programs) {
		return nil, fmt.Errorf("%d lists of answers for %d programs", len(answers), len(programs))
	}
	own := make([]*program, len(programs))
	for i, p := range programs {
		var err error
		if own[i], err = c.own(p); err != nil {
			return nil, err
		}
		if err := c.checkAnswers(own[i].hash, own[i].Labels, answers[i]); err != nil {
			return nil, err
		}
	}
	values := make([]field.Elem, len(own))
	for lo, hi := 0, 0; lo < len(own); lo = hi {
		for hi < len(own) && own[hi].labels.Equal(own[lo].labels) {
			hi++
		}
		if err := c.decryptSameLabels(values[lo:hi], own[lo:hi], answers[lo:hi]); err != nil {
			return nil, err
		}
	}
	return values, nil
}

// decryptSameLabels decrypts programs that have the same labels.
func (c *client) decryptSameLabels(values []field.Elem, programs []*program, answers [][]schemes.Answer) (err error) {
	labels := programs[0].labels
	needed := 0
	for _, p := range programs {
		needed = min(needed+cmp.Or(p.layout.Uses, labels.Len()), labels.Len())
	}
	scratch := programs[0].layout.Scratch()
	defer programs[0].layout.Done(scratch)
	var all []prepared.Point
	if needed >= labels.Len() && len(programs) > 1 { // otherwise it is cheaper to derive only the masks that each program uses
		all = c.derive(scratch, labels)
	}
	mark := scratch.Mark()
	for i := 0; i < len(programs) && err == nil; i++ {
		if all == nil {
			values[i], err = c.Decrypt(programs[i], answers[i])
		} else {
			layout, columns := programs[i].narrow(scratch, all, &c.clientPlan)
			values[i], err = c.decrypt(layout, scratch, columns, answers[i])
		}
		scratch.Release(mark)
	}
	return err
}

// derive returns the columns that the client's plan runs on: the masks and then, in a verifiable
// scheme, the pseudorandom values r of the tags.
func (c *client) derive(scratch *prepared.Scratch, labels *schemes.Labels) []prepared.Point {
	vectors := scratch.Point(c.spec.Masks+c.tagCount, labels.Len())
	c.fill(vectors, labels, 0)
	return asColumns(scratch.Points(len(vectors)), vectors)
}

// fill sets the vectors for the labels from position at on.
func (c *client) fill(vectors []field.Vector, labels *schemes.Labels, at int) {
	c.masks.FillFrom(vectors[c.firstMask:c.endMask], labels, at, c.firstMask)
	if c.spec.Tagged {
		c.tags.FillFrom(vectors[c.spec.Masks:], labels, at, 0)
	}
}

func (c *client) decrypt(layout *prepared.Polynomial, scratch *prepared.Scratch, columns []prepared.Point, answers []schemes.Answer) (field.Elem, error) {
	sums := c.clientPlan.run(c.field, layout, scratch, columns, 1)
	if err := layout.Err(); err != nil {
		return field.Elem{}, err
	}
	return c.combine(sums, answers)
}

// combine returns the program's value: the client's own part, which is the first of the sums of
// its plan, plus the weighted answers.
func (c *client) combine(sums []prepared.Sum, answers []schemes.Answer) (field.Elem, error) {
	result := sums[0][0]
	var failures []error
	for j, answer := range answers {
		value, err := c.open(j, check.Body(&c.info, answer), sums)
		if err != nil {
			failures = append(failures, &schemes.AnswerError{Server: j + 1, Err: err})
		}
		c.servers[j].weight.addTo(c.field, &result, &value)
	}
	if failures != nil {
		return field.Elem{}, errors.Join(failures...)
	}
	if c.spec.AnswerDegree > 0 {
		if err := c.checkAgreement(answers); err != nil {
			return field.Elem{}, err
		}
	}
	return result, nil
}

// open decodes the answer at index j, verifies it against the sums of the
// client's plan if it is tagged, and returns its constant coefficient.
func (c *client) open(j int, answer schemes.Answer, sums []prepared.Sum) (constant field.Elem, err error) {
	size := c.info.Modulus.Size()
	if err := check.Length(answer, c.answerSize); err != nil {
		return field.Elem{}, err
	}
	if !c.spec.Tagged {
		return c.info.Modulus.Decode(answer)
	}
	var atPoint field.Elem
	for end := len(answer); end > 0; end -= size {
		if constant, err = c.info.Modulus.Decode(answer[end-size : end]); err != nil {
			return field.Elem{}, err
		}
		atPoint = c.field.Add(c.field.Mul(atPoint, c.key.Points[j]), constant)
	}
	// Both sides are secret, so the comparison must not stop at the first word that differs.
	if d := c.field.Sub(atPoint, sums[c.clientPlan.outputs[1+j]][0]); d[0]|d[1]|d[2]|d[3] != 0 {
		return field.Elem{}, schemes.ErrRejected
	}
	return constant, nil
}

// asColumns fills columns with one point per vector, and returns it.
func asColumns(columns []prepared.Point, vectors []field.Vector) []prepared.Point {
	for i := range columns {
		columns[i] = vectors[i : i+1]
	}
	return columns
}
