package schemes

import (
	"fmt"
	"sync"

	"example.com/dcled/field"
)

// GuardLabels returns a client like c whose Encrypt refuses a label that it has seen, with
// an error that wraps [ErrRepeatedLabel]. A call that fails uses up none of its labels.
// Of concurrent calls that share a label, at most one succeeds.
//
// The guard knows only the calls that go through it, so call GuardLabels once per key and stop
// using c directly. [EncodeKey], [DecryptAll] and [DecryptEncoded] work on the guard just as
// they do on c. An encoded key does not include the labels that were used.
//
// A million labels with consecutive numbers take a few kilobytes to remember. Any other
// label takes its length and about 100 bytes.
func GuardLabels(c Client) Client {
	if _, guarded := c.(*guard); guarded {
		return c
	}
	return &guard{client: c, seen: seen{}}
}

type guard struct {
	client Client

	mu   sync.Mutex
	seen seen
}

// unguarded returns the client inside a guard, or c itself if it is no guard. A guard does not
// implement the optional interfaces, so callers look for them on the result.
func unguarded(c Client) Client {
	if g, ok := c.(*guard); ok {
		return g.client
	}
	return c
}

// Format leaves printing to the client, which knows how to hide its key.
func (g *guard) Format(w fmt.State, verb rune) { fmt.Fprintf(w, fmt.FormatString(w, verb), g.client) }

// Encrypt records the labels first and holds no lock while it encrypts, so that calls can run
// concurrently.
func (g *guard) Encrypt(labels *Labels, messages []field.Elem) ([]Shares, error) {
	if g.client == nil {
		return nil, errNoClient
	}
	if err := g.claim(labels); err != nil {
		return nil, err
	}
	shares, err := g.client.Encrypt(labels, messages)
	if err != nil {
		g.release(labels)
		return nil, err
	}
	return shares, nil
}

func (g *guard) claim(labels *Labels) error {
	g.mu.Lock()
	defer g.mu.Unlock()
	if label, found := g.seen.find(labels); found {
		return fmt.Errorf("%w %.80q: this client has used it before", ErrRepeatedLabel, label)
	}
	g.seen.toggle(labels)
	return nil
}

func (g *guard) release(labels *Labels) {
	g.mu.Lock()
	defer g.mu.Unlock()
	g.seen.toggle(labels)
}

func (g *guard) Decrypt(p Program, answers []Answer) (field.Elem, error) {
	if g.client == nil {
		return field.Elem{}, errNoClient
	}
	return g.client.Decrypt(p, answers)
}
