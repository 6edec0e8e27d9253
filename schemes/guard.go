package schemes

import (
	"fmt"

	"example.com/dcled/field"
)

// GuardLabels is for a client of your own. It returns one whose Encrypt refuses a label that it has
// used, with an error that wraps [ErrRepeatedLabel]. A call that fails uses up none of its labels.
// Of concurrent calls that share a label, at most one succeeds. The built-in clients do all that
// themselves, and are returned as they are.
//
// The guard knows only the calls that go through it, so call GuardLabels once per key and stop
// using c directly. [EncodeKey], [DecryptAll] and [DecryptEncoded] work on the guard just as
// they do on c.
func GuardLabels(c Client) Client {
	if _, guarded := c.(selfGuarding); guarded {
		return c
	}
	return &guard{client: c}
}

type guard struct {
	UsedLabels
	client Client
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
	fresh, err := g.claim(labels)
	if err != nil {
		return nil, err
	}
	if fresh {
		return g.encryptFresh(labels, messages)
	}
	shares, err := g.client.Encrypt(labels, messages)
	if err != nil {
		g.release(labels)
	}
	return shares, err
}

// encryptFresh takes fresh labels that the guard has just spent. The client gets an unspent copy,
// since it may pass them on to one that checks them too.
func (g *guard) encryptFresh(labels *Labels, messages []field.Elem) ([]Shares, error) {
	own := labels.clone().asFresh()
	shares, err := g.client.Encrypt(own, messages)
	if unspent := own.unspent.Swap(false); unspent && err != nil {
		labels.unspent.Store(true)
	}
	return shares, err
}

func (g *guard) Decrypt(p Program, answers []Answer) (field.Elem, error) {
	if g.client == nil {
		return field.Elem{}, errNoClient
	}
	return g.client.Decrypt(p, answers)
}
