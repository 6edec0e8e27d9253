package engine

import (
	"fmt"
	"sync"

	"example.com/dcled/field"
	"example.com/dcled/internal/schemes/check"
	"example.com/dcled/internal/schemes/fingerprint"
	"example.com/dcled/internal/schemes/prepared"
	"example.com/dcled/internal/schemes/prf"
	"example.com/dcled/schemes"
)

// A Key is a client's secrets. Only a verifiable scheme uses Tags and Points.
type Key struct {
	Masks, Tags prf.Key
	Points      []field.Elem // for each server, the secret point s at which its answer is verified
}

// secrets is all of a client that must not be printed. Package fmt sometimes bypasses Format and
// prints the client's fields, for example when the client is in an unexported field. It then
// shows only the address of a pointer, so the client holds its secrets through one.
type secrets struct {
	key         Key
	masks, tags *prf.PRF
	inverses    []field.Elem // of key.Points
}

type client struct {
	*Scheme
	*secrets
	schemes.UsedLabels

	hashOnce sync.Once
	keyHash  fingerprint.Key // the result of keyID
}

// Format keeps the key out of logs, whatever the verb.
func (c *client) Format(w fmt.State, _ rune) { fmt.Fprintf(w, "%s client (key hidden)", c.info.Name) }

// KeyGen implements [schemes.Scheme].
func (s *Scheme) KeyGen() (schemes.Client, error) {
	key := Key{Masks: prf.NewKey()}
	if s.spec.Tagged {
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
func (s *Scheme) WithKey(key Key) (schemes.Client, error) { return s.newClient(key, false) }

func (s *Scheme) newClient(key Key, decoded bool) (schemes.Client, error) {
	c := &client{Scheme: s, secrets: &secrets{key: key, masks: prf.New(s.field, key.Masks)}}
	c.Unknown = decoded
	if !s.spec.Tagged {
		return c, nil
	}
	if len(key.Points) != s.info.Servers {
		return nil, fmt.Errorf("%s needs %d points s, got %d", s.info.Name, s.info.Servers, len(key.Points))
	}
	c.tags = prf.New(s.field, key.Tags)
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
	if err := c.Claim(labels); err != nil {
		return nil, err
	}
	out := make([]schemes.Shares, len(c.servers))
	for j := range out {
		sh := c.newShares(j+1, labels)
		sh.key = c.keyID()
		out[j] = sh
	}
	const blockLength = 512 // messages whose masks stay in the first cache
	scratch := c.encrypting.Get().(*prepared.Scratch)
	defer c.encrypting.Put(scratch)
	for at := 0; at < len(messages); at += blockLength {
		c.encryptBlock(scratch, out, messages[at:min(at+blockLength, len(messages))], at)
		scratch.Release(prepared.Mark{})
	}
	return out, nil
}

// encryptBlock sets each server's shares from position at on.
func (c *client) encryptBlock(scratch *prepared.Scratch, out []schemes.Shares, messages []field.Elem, at int) {
	n := len(messages)
	vectors := scratch.Point(1+c.spec.Masks, n)
	field.SetAll(vectors[0], messages)
	c.drawMasks(vectors[1:], out[0].Labels(), at)
	columns := asColumns(scratch.Points(len(vectors)), vectors)
	for j, sv := range c.servers {
		sh := out[j].(*shares)
		held := scratch.Points(len(sv.holds))
		for h, value := range sv.holds {
			held[h] = scratch.Slice(sh.held[h], at, n)
			value.store(held[h][0], columns, 0, scratch.Vector)
		}
		if c.spec.Tagged {
			c.tag(scratch, sh, held, at)
		}
	}
}

// drawMasks is for the labels from position at on.
func (c *client) drawMasks(masks []field.Vector, labels *schemes.Labels, at int) {
	if !c.spec.Random {
		c.masks.FillFrom(masks, labels, at, 0)
		return
	}
	for _, v := range masks {
		for i := range v.Len() {
			v.Set(i, c.info.Modulus.Random())
		}
	}
}

// tag gives each held value y of a block the slope (r - y)/s.
func (c *client) tag(scratch *prepared.Scratch, sh *shares, held []prepared.Point, at int) {
	rs := scratch.Point(len(held), held[0][0].Len())
	c.tags.FillFrom(rs, sh.labels, at, c.servers[sh.server-1].firstTag)
	for h, r := range rs {
		r.Sub(r, held[h][0])
		held[h][1].Scale(r, c.inverses[sh.server-1])
	}
}
