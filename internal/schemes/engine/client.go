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
	vectors := c.newVectors(1+c.spec.Masks, len(messages))
	for i, m := range messages {
		vectors[0].Set(i, m)
	}
	c.drawMasks(vectors[1:], labels)
	columns := asColumns(make([]prepared.Point, len(vectors)), vectors)

	out := make([]schemes.Shares, len(c.servers))
	for j, sv := range c.servers {
		sh := c.newShares(j+1, labels)
		sh.key = c.keyID()
		for h, value := range sv.holds {
			value.store(sh.held[h][0], columns, 0, c.field.NewVector)
		}
		if c.spec.Tagged {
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
