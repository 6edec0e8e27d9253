package engine

import (
	"errors"
	"fmt"
	"slices"

	"example.com/dcled/field"
	"example.com/dcled/internal/schemes/formula"
	"example.com/dcled/internal/schemes/prepared"
	"example.com/dcled/schemes"
)

// Verified is one server's shares whose tags all fit.
type Verified struct {
	client *client
	shares *shares
}

// Verify decodes one server's shares, for a client of a verifiable scheme. It returns a
// [*schemes.AnswerError] if they are not those that the client made.
func Verify(own schemes.Client, server int, labels *schemes.Labels, data []byte) (*Verified, error) {
	c, ok := own.(*client)
	if !ok || !c.spec.Tagged || c.spec.Random {
		return nil, errors.New("this scheme's messages cannot be recovered from one server")
	}
	decoded, err := c.DecodeShares(server, labels, data)
	if err != nil {
		return nil, &schemes.AnswerError{Server: server, Err: err}
	}
	sh := decoded.(*shares)
	if !c.tagsFit(sh) {
		return nil, &schemes.AnswerError{Server: server, Err: errors.New("rejected: its shares do not fit their tags")}
	}
	return &Verified{c, sh}, nil
}

// tagsFit reports whether the line of each held value passes through its r at the server's secret point.
func (c *client) tagsFit(sh *shares) bool {
	rs := c.newVectors(len(sh.held), sh.count)
	c.tags.Fill(rs, sh.labels, c.servers[sh.server-1].firstTag)
	atPoint := c.field.NewVector(sh.count)
	for h, line := range sh.held {
		atPoint.Scale(line[1], c.key.Points[sh.server-1])
		atPoint.Add(atPoint, line[0])
		for i := range sh.count {
			if atPoint.At(i) != rs[h].At(i) {
				return false
			}
		}
	}
	return true
}

// AppendMessages takes a held value that is the message plus some masks, and subtracts those.
func (v *Verified) AppendMessages(messages []field.Elem) ([]field.Elem, error) {
	c := v.client
	sh := v.shares
	h := slices.IndexFunc(c.spec.Servers[sh.server-1].Holds, func(v formula.Value) bool { return v[0] == 1 })
	if h < 0 {
		return nil, fmt.Errorf("server %d of %s holds no masked message", sh.server, c.info.Name)
	}
	vectors := c.newVectors(1+c.spec.Masks, sh.count) // with a message of 0
	c.drawMasks(vectors[1:], sh.labels, 0)
	result := c.field.NewVector(sh.count)
	c.servers[sh.server-1].holds[h].store(result, asColumns(make([]prepared.Point, len(vectors)), vectors), 0, c.field.NewVector)
	result.Sub(sh.held[h][0], result)
	for i := range sh.count {
		messages = append(messages, result.At(i))
	}
	return messages, nil
}
