package schemetest

import (
	"errors"
	"fmt"
	"math/big"

	"example.com/dcled/field"
	"example.com/dcled/internal/schemes/workload"
	"example.com/dcled/schemes"
	"example.com/dcled/schemes/poly"
)

const inputs = 4

// A fixture is a scheme with a key, one encrypted batch and one prepared program.
// If the scheme returns an error, the fixture's methods abandon the current part of the suite.
type fixture struct {
	schemes.Scheme
	*workload.Data
	info    schemes.Info
	client  schemes.Client
	shares  []schemes.Shares
	dense   *poly.Polynomial
	program schemes.Program // dense, prepared
	largest field.Elem
}

func (c *check) setUp() {
	if c.Scheme == nil {
		panic(abandoned{errors.New("the scheme is nil")})
	}
	c.client = c.keyGen() // comes first, since this is where a scheme reports a missing back end
	c.info = c.Info()
	if i := c.info; i.Name == "" || i.Servers < 1 || i.Degree < 2 || i.Degree > poly.MaxDegree || !i.Modulus.Contains(field.Uint64(9)) {
		panic(abandoned{fmt.Errorf("the Info needs a name, a server, a degree from 2 to %d and a modulus above 9, but is %+v", poly.MaxDegree, i)})
	}
	c.largest = c.info.Modulus.Reduce(big.NewInt(-1))
	c.Data = must(workload.New(c.info.Modulus, inputs, 1))
	c.Messages[1], c.Messages[2] = c.largest, field.Elem{}
	c.shares = c.encrypt(c.Labels, c.Messages)
	c.dense = must(c.Program(c.info.Degree, 0))
	c.program = c.prepare(c.dense, c.Labels)
}

func (x *fixture) keyGen() schemes.Client {
	client, err := x.KeyGen()
	need("KeyGen", err)
	return client
}

func (x *fixture) encrypt(labels *schemes.Labels, messages []field.Elem) []schemes.Shares {
	shares, err := x.client.Encrypt(labels, messages)
	if err == nil && len(shares) != x.info.Servers {
		err = fmt.Errorf("it returned shares for %d servers, but the Info has %d", len(shares), x.info.Servers)
	}
	need("Encrypt", err)
	return shares
}

func (x *fixture) prepare(f *poly.Polynomial, labels *schemes.Labels) schemes.Program {
	p, err := x.Prepare(f, labels)
	need(fmt.Sprintf("Prepare of %d terms of degree up to %d", f.Len(), f.Degree()), err)
	return p
}

func (x *fixture) answers(p schemes.Program, batches ...[]schemes.Shares) []schemes.Answer {
	answers := make([]schemes.Answer, x.info.Servers)
	for j := range answers {
		var held []schemes.Shares
		for _, b := range batches {
			held = append(held, b[j])
		}
		var err error
		answers[j], err = x.Eval(p, held...)
		need(fmt.Sprint("Eval at server ", j+1), err)
	}
	return answers
}

func second[T any](_ T, err error) error { return err }
