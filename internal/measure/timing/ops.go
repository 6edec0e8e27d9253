package timing

import (
	"bytes"
	"fmt"
	"runtime/debug"
	"slices"

	"example.com/dcled/field"
	"example.com/dcled/internal/schemes/workload"
	"example.com/dcled/results"
	"example.com/dcled/schemes"
)

// A meter runs a loop and records its time or its allocations. The loop that an operation passes
// contains nothing but the calls.
type meter func(loop func() error) error

func unmetered(loop func() error) error { return loop() }

// An operation makes k calls. It meters one loop or, for Eval, one loop per server. It keeps every
// output, and returns the function that checks them all.
type operation func(k int, m meter) (check func() error, err error)

// operation sets up what op needs.
func (b *Bench) operation(op results.Op) (operation, error) {
	switch op {
	case results.KeyGen:
		return b.keyGen, b.bench(workload.Size{N: 1}).needSpotCheck()
	case results.Enc:
		return b.encrypt, need(b.needClient, b.needSpotCheck)
	case results.Prepare:
		return b.prepare, b.needEncoded()
	case results.Eval:
		return b.eval, need(b.needProgram, b.needEncoded, b.needShares)
	case results.Dec:
		return b.decrypt, b.needAnswers()
	}
	return nil, fmt.Errorf("%q is not an operation that can be timed", op)
}

func (b *Bench) keyGen(k int, m meter) (func() error, error) {
	clients := make([]schemes.Client, k)
	err := m(func() (err error) {
		for i := 0; i < k && err == nil; i++ {
			clients[i], err = b.scheme.KeyGen()
		}
		return err
	})
	return func() error {
		one := b.bench(workload.Size{N: 1}) // a key does not depend on n
		for _, client := range clients {
			shares, err := client.Encrypt(one.data.Labels, one.data.Messages)
			if err != nil {
				return err
			}
			if _, err := b.solve(client, one.spotCheck, shares); err != nil {
				return err
			}
		}
		if b.firstClient == nil {
			b.firstClient = clients[0]
		}
		return nil
	}, err
}

// encrypt uses the same labels again and again, which is safe only because the
// shares never leave this process and the messages are no secret.
func (b *Bench) encrypt(k int, m meter) (func() error, error) {
	batches := make([][]schemes.Shares, k)
	err := m(func() (err error) {
		for i := 0; i < k && err == nil; i++ {
			batches[i], err = b.client.Encrypt(b.data.Labels, b.data.Messages)
		}
		return err
	})
	return func() error {
		for _, shares := range batches {
			if _, err := b.solve(b.client, b.spotCheck, shares); err != nil {
				return err
			}
		}
		if b.shares == nil {
			b.shares = batches[0]
		}
		return nil
	}, err
}

// largeProgram is the number of terms from which a second copy of a program is
// worth avoiding: 64 MB and more.
const largeProgram = 1 << 22

func (b *Bench) prepare(k int, m meter) (func() error, error) {
	if b.Terms() >= largeProgram {
		b.timed.program = nil
		debug.FreeOSMemory()
	}
	programs := make([]schemes.Program, k)
	err := m(func() (err error) {
		for i := 0; i < k && err == nil; i++ {
			if b.newProgram {
				programs[i], err = schemes.PrepareEncoded(b.scheme, b.encoded)
			} else {
				programs[i], err = b.scheme.Prepare(b.f, b.data.Labels)
			}
		}
		return err
	})
	return func() error {
		for _, program := range programs {
			if err := b.checkProgram(problem{program, b.timed.want}); err != nil {
				return err
			}
		}
		if b.timed.program == nil {
			b.timed.program = programs[0]
		}
		return nil
	}, err
}

// A clearProgram can evaluate its layout on values that are not encrypted. That
// checks Prepare where the servers' Eval would take minutes.
type clearProgram interface {
	EvalInClear(x []field.Elem) field.Elem
}

func (b *Bench) checkProgram(p problem) (err error) {
	if program, ok := p.program.(clearProgram); ok && b.TermByTerm() {
		return p.check(program.EvalInClear(b.data.Messages))
	}
	if err = b.needShares(); err == nil {
		b.answers, err = b.solve(b.client, p, b.shares)
	}
	return err
}

func (b *Bench) eval(k int, m meter) (func() error, error) {
	scheme, program, servers := b.scheme, b.timed.program, len(b.shares)
	all := make([]schemes.Answer, k*servers)
	for j := range servers {
		out, batch := all[j*k:][:k], b.shares[j:j+1]
		err := m(func() (err error) {
			for i := 0; i < len(out) && err == nil; i++ {
				if b.newProgram {
					out[i], err = schemes.EvalEncoded(scheme, b.encoded, batch...)
				} else {
					out[i], err = scheme.Eval(program, batch...)
				}
			}
			return err
		})
		if err != nil {
			return nil, err
		}
	}
	return func() error {
		answers := make([]schemes.Answer, servers)
		for i := range k {
			for j := range answers {
				answers[j] = all[j*k+i]
			}
			// Bytes that have decrypted to the right value need no second decryption.
			if slices.EqualFunc(answers, b.answers, func(x, y schemes.Answer) bool { return bytes.Equal(x, y) }) {
				continue
			}
			if err := b.timed.checkAnswers(b.client, answers); err != nil {
				return err
			}
			b.answers = slices.Clone(answers)
		}
		return nil
	}, nil
}

func (b *Bench) decrypt(k int, m meter) (func() error, error) {
	client, program, answers := b.client, b.timed.program, b.answers
	values := make([]field.Elem, k)
	err := m(func() (err error) {
		for i := 0; i < len(values) && err == nil; i++ {
			if b.newProgram {
				values[i], err = schemes.DecryptEncoded(b.scheme, client, b.encoded, answers)
			} else {
				values[i], err = client.Decrypt(program, answers)
			}
		}
		return err
	})
	return func() (err error) {
		for i := 0; i < k && err == nil; i++ {
			err = b.timed.check(values[i])
		}
		return err
	}, err
}
