package node

import (
	"context"
	"errors"
	"testing"

	"example.com/dcled/catalog"
	"example.com/dcled/internal/schemes/workload"
	"example.com/dcled/schemes"
)

// A countdown is a context that ends after it has been asked a number of times.
type countdown struct {
	context.Context
	cancel func()
	left   int
}

func (c *countdown) Err() error {
	if c.left--; c.left == 0 {
		c.cancel()
	}
	return c.Context.Err()
}

func TestTermByTermStopsHalfWay(t *testing.T) {
	cat := catalog.Builtin()
	for _, entry := range cat.Schemes {
		if !entry.TermByTerm {
			continue
		}
		scheme := must(cat.NewScheme(catalog.Config{Scheme: entry.Name, Bits: 1024}))
		m, s := scheme.Info().Modulus, NewStore(scheme, 1)
		data := must(workload.New(m, 5, 1))
		f := must(data.Program(2, 0))
		if err := errors.Join(s.Add(must(must(scheme.KeyGen()).Encrypt(data.Labels, data.Messages))[0]), s.Register(1, f, data.Labels)); err != nil {
			t.Fatal(err)
		}
		for _, task := range []*Task{must(s.Task(1)), must(s.EncodedTask(must(schemes.EncodeProgram(m, f, data.Labels))))} {
			ctx, cancel := context.WithCancel(t.Context())
			if answer, err := task.eval(&countdown{ctx, cancel, 15}); answer != nil || !errors.Is(err, context.Canceled) {
				t.Errorf("%s, interrupted after 15 of 30 exponentiations: %d bytes, %v", entry.Name, len(answer), err)
			}
		}
	}
}
