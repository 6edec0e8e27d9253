package schemetest

import (
	"bytes"
	"errors"
	"fmt"
	"slices"

	"example.com/dcled/field"
	"example.com/dcled/schemes"
)

func (c *check) encodings() {
	var decoded []schemes.Shares
	for j, sh := range c.shares {
		data, err := sh.MarshalBinary()
		need("MarshalBinary", err)
		back, err := c.DecodeShares(j+1, c.Labels, data)
		need(fmt.Sprint("DecodeShares for server ", j+1), err)
		again, err := back.MarshalBinary()
		need("MarshalBinary of decoded shares", err)
		if sh.Server() != j+1 || back.Server() != j+1 {
			c.errorf("the shares of server %d say that they are for server %d, and after decoding for %d", j+1, sh.Server(), back.Server())
		}
		if !bytes.Equal(again, data) {
			c.errorf("the shares of server %d have another encoding after decoding", j+1)
		}
		decoded = append(decoded, back)
		for name, bad := range c.malformed(data) {
			if err := second(c.DecodeShares(j+1, c.Labels, bad)); !errors.Is(err, field.ErrEncoding) {
				c.errorf("DecodeShares for server %d on %s: got error %v, want one that wraps field.ErrEncoding", j+1, name, err)
			}
		}
	}
	c.expect("decoded shares", c.program, must(c.Want(c.dense)), decoded)

	answers := c.answers(c.program, c.shares)
	for j := range answers {
		for name, bad := range c.malformed(answers[j]) {
			c.expectBlame(name, replaced(answers, j, bad), j+1, field.ErrEncoding)
		}
	}
}

func (x *fixture) malformed(data []byte) map[string][]byte {
	bad := map[string][]byte{"a byte too many": append(slices.Clone(data), 0)}
	if len(data) == 0 {
		return bad
	}
	bad["no bytes"], bad["a byte too few"] = nil, data[:len(data)-1]
	if x.info.Modulus.Big().Bit(0) == 1 { // modulo 2^128 all bytes are valid
		body := len(x.body(data))
		bad["values out of range"] = append(bytes.Repeat([]byte{0xff}, body), data[body:]...)
	}
	return bad
}

// body returns encoded shares or an answer without the fingerprint.
func (x *fixture) body(data []byte) []byte { return data[:len(data)-x.info.Fingerprint] }

func replaced(answers []schemes.Answer, j int, by schemes.Answer) []schemes.Answer {
	return slices.Replace(slices.Clone(answers), j, j+1, by)
}

func (c *check) expectBlame(name string, answers []schemes.Answer, server int, cause error) {
	got, err := c.client.Decrypt(c.program, answers)
	blame, ok := errors.AsType[*schemes.AnswerError](err)
	if c.info.CannotBlame && errors.Is(cause, schemes.ErrRejected) {
		if ok || !errors.Is(err, cause) || got != (field.Elem{}) {
			c.errorf("server %d answers with %s: Decrypt returned %v and error %v, want 0 and an error that wraps %q and names no server", server, name, got, err, cause)
		}
		return
	}
	if !ok || blame.Server != server || !errors.Is(blame, cause) || got != (field.Elem{}) {
		c.errorf("server %d answers with %s: Decrypt returned %v and error %v, want 0 and a *schemes.AnswerError for that server that wraps %q",
			server, name, got, err, cause)
	}
}
