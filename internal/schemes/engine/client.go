package engine

import (
	"errors"
	"fmt"

	"example.com/dcled/field"
	"example.com/dcled/internal/schemes/check"
	"example.com/dcled/internal/schemes/prepared"
	"example.com/dcled/internal/schemes/prf"
	"example.com/dcled/schemes"
)

// A Key is a client's secrets. Only a verifiable scheme uses Tags and Points.
type Key struct {
	Masks, Tags prf.Key
	Points      []field.Elem // s, for each server
}

type client struct {
	*Scheme
	masks, tags      *prf.PRF
	points, inverses []field.Elem
}

// Format keeps the key out of logs, whatever the verb.
func (c *client) Format(w fmt.State, _ rune) { fmt.Fprintf(w, "%s client (key hidden)", c.info.Name) }

// KeyGen implements [schemes.Scheme].
func (s *Scheme) KeyGen() (schemes.Client, error) {
	key := Key{Masks: prf.NewKey()}
	if s.info.Verifiable {
		key.Tags = prf.NewKey()
		for len(key.Points) < s.info.Servers {
			if point := s.info.Modulus.Random(); point != (field.Elem{}) {
				key.Points = append(key.Points, point)
			}
		}
	}
	return s.WithKey(key)
}

// WithKey returns the client with a given key, for checking against test vectors.
func (s *Scheme) WithKey(key Key) (schemes.Client, error) {
	c := &client{Scheme: s, masks: prf.New(s.field, key.Masks)}
	if !s.info.Verifiable {
		return c, nil
	}
	if len(key.Points) != s.info.Servers {
		return nil, fmt.Errorf("%s needs %d points s, got %d", s.info.Name, s.info.Servers, len(key.Points))
	}
	c.tags, c.points = prf.New(s.field, key.Tags), key.Points
	for j, point := range key.Points {
		// The paper draws s from the whole field, but tagging divides by it.
		if point == (field.Elem{}) || !s.info.Modulus.Contains(point) {
			return nil, fmt.Errorf("s%d must be non-zero and less than the modulus", j+1)
		}
		c.inverses = append(c.inverses, field.Inv(s.field, point))
	}
	return c, nil
}

func (c *client) Encrypt(labels *schemes.Labels, messages []field.Elem) ([]schemes.Shares, error) {
	if err := check.Messages(&c.info, labels, messages); err != nil {
		return nil, err
	}
	vectors := c.newVectors(1+c.spec.Masks, len(messages))
	for i, m := range messages {
		vectors[0].Set(i, m)
	}
	c.drawMasks(vectors[1:], labels)
	columns := asColumns(make([]prepared.Point, len(vectors)), vectors)

	out := make([]schemes.Shares, len(c.servers))
	for j, sv := range c.servers {
		sh := c.newShares(j+1, labels)
		for h, value := range sv.holds {
			value.store(sh.held[h][0], columns, 0)
		}
		if c.info.Verifiable {
			c.tag(sh)
		}
		out[j] = sh
	}
	return out, nil
}

func (c *client) drawMasks(masks []field.Vector, labels *schemes.Labels) {
	if !c.spec.Random {
		c.masks.Fill(masks, labels, 0)
		return
	}
	for _, v := range masks {
		for i := range v.Len() {
			v.Set(i, c.info.Modulus.Random())
		}
	}
}

// tag gives each held value y the slope (r - y)/s.
func (c *client) tag(sh *shares) {
	slopes := make([]field.Vector, len(sh.held))
	for h, line := range sh.held {
		slopes[h] = line[1]
	}
	c.tags.Fill(slopes, sh.labels, c.servers[sh.server-1].firstTag)
	for h, slope := range slopes {
		slope.Sub(slope, sh.held[h][0])
		slope.Scale(slope, c.inverses[sh.server-1])
	}
}

func (c *client) Decrypt(p schemes.Program, answers []schemes.Answer) (field.Elem, error) {
	prog, err := c.own(p)
	if err != nil {
		return field.Elem{}, err
	}
	if err := check.Answers(&c.info, answers); err != nil {
		return field.Elem{}, err
	}
	scratch := prog.layout.Scratch()
	defer prog.layout.Done(scratch)

	vectors := scratch.Point(c.spec.Masks+c.tagCount, prog.used.Len())
	c.masks.Fill(vectors[c.firstMask:c.lastMask], prog.used, c.firstMask)
	if c.info.Verifiable {
		c.tags.Fill(vectors[c.spec.Masks:], prog.used, 0)
	}
	sums := c.client.run(c.field, prog.layout, scratch, asColumns(scratch.Points(len(vectors)), vectors), 1)

	result := sums[0][0]
	var failures []error
	for j, answer := range answers {
		value, err := c.open(j, answer, sums)
		if err != nil {
			failures = append(failures, &schemes.AnswerError{Server: j + 1, Err: err})
		}
		c.servers[j].weight.addTo(c.field, &result, &value)
	}
	if failures != nil {
		return field.Elem{}, errors.Join(failures...)
	}
	return result, nil
}

// open decodes the answer at index j, verifies it against the sums of the
// client's plan if it is tagged, and returns its constant coefficient.
func (c *client) open(j int, answer schemes.Answer, sums []prepared.Sum) (constant field.Elem, err error) {
	size := c.info.Modulus.Size()
	if err := check.Length(answer, c.answerWidth*size); err != nil {
		return field.Elem{}, err
	}
	if !c.info.Verifiable {
		return c.info.Modulus.Decode(answer)
	}
	var atPoint field.Elem
	for end := len(answer); end > 0; end -= size {
		if constant, err = c.info.Modulus.Decode(answer[end-size : end]); err != nil {
			return field.Elem{}, err
		}
		atPoint = c.field.Add(c.field.Mul(atPoint, c.points[j]), constant)
	}
	// No early exit on the first differing word: both sides are secret.
	if d := c.field.Sub(atPoint, sums[c.client.outputs[1+j]][0]); d[0]|d[1]|d[2]|d[3] != 0 {
		return field.Elem{}, schemes.ErrRejected
	}
	return constant, nil
}

// asColumns makes each vector an untagged point of its own.
func asColumns(columns []prepared.Point, vectors []field.Vector) []prepared.Point {
	for i := range columns {
		columns[i] = vectors[i : i+1]
	}
	return columns
}
