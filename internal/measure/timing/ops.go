package timing

import (
	"bytes"
	"fmt"
	"runtime/debug"
	"slices"
	"time"

	"example.com/dcled/field"
	"example.com/dcled/internal/cell"
	"example.com/dcled/internal/measure/quiet"
	"example.com/dcled/internal/schemes/workload"
	"example.com/dcled/results"
	"example.com/dcled/schemes"
)

// A meter runs a loop and records its time or its allocations. The loop that an operation passes
// contains nothing but the calls, and may be run more than once.
type meter func(loop func() error) error

func unmetered(loop func() error) error { return loop() }

// An operation makes k calls of something, such as Eval. It passes their loop to the meter; Eval passes one
// loop for each server. It keeps every output, and returns the function that checks them all.
type operation func(k int, m meter) (check func() error, err error)

// A timer times a loop: as one slice, or in pieces.
type timer func(loop func() error) (quiet.Slice, error)

// timeSlice times k calls, and returns their slice, the length of each of its loops, and their check.
func timeSlice(run operation, k int, timeLoop timer) (whole quiet.Slice, parts []time.Duration, check func() error, err error) {
	check, err = run(k, func(loop func() error) error {
		part, err := timeLoop(loop)
		whole = quiet.Join(whole, part)
		parts = append(parts, part.Elapsed)
		return err
	})
	return whole, parts, check, err
}

// operation sets up what op needs, and returns the function that calls it. The calls of Enc, Eval and Dec cycle
// through up to the given number of sets of inputs; see [rotation].
func (b *Bench) operation(op results.Op, sets int) (operation, error) {
	switch op {
	case results.KeyGen:
		return b.keyGen, b.bench(oneInput).needSpotCheck()
	case results.Enc:
		r, err := b.rotation(sets, (*Bench).needClient, (*Bench).needSpotCheck)
		return r.encrypt, err
	case results.Tabulate:
		return b.tabulate, need(b.needShares, b.needSpotCheck)
	case results.Prepare:
		return b.prepare, b.needEncoded()
	case results.Eval:
		r, err := b.rotation(sets, (*Bench).needProgram, (*Bench).needEncoded, (*Bench).needTables)
		return r.eval, err
	case results.Dec:
		r, err := b.rotation(sets, (*Bench).needAnswers)
		return r.decrypt, err
	}
	if slices.Contains(cell.Steps(), op) {
		next, err := b.setUpStep(op)
		return calls(next), err
	}
	return nil, fmt.Errorf("%q is not an operation that can be timed", op)
}

// oneInput is the size at which keys are checked. It has no program but the spot check.
var oneInput = workload.Size{N: 1}

func (b *Bench) keyGen(k int, m meter) (func() error, error) {
	clients := make([]schemes.Client, k)
	err := m(func() (err error) {
		for i := 0; i < k && err == nil; i++ {
			clients[i], err = b.scheme.KeyGen()
		}
		return err
	})
	return func() error {
		one := b.bench(oneInput) // a key does not depend on n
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

func (r *rotation) encrypt(k int, m meter) (func() error, error) {
	inputs := r.take(k)
	batches := make([][]schemes.Shares, k)
	err := m(func() (err error) {
		for i := 0; i < k && err == nil; i++ {
			batches[i], err = inputs[i].client.Encrypt(r.data.Labels, inputs[i].data.Messages)
		}
		return err
	})
	return func() error {
		for i, in := range inputs {
			if _, err := r.solve(in.client, in.spotCheck, batches[i]); err != nil {
				return err
			}
			if in.shares == nil {
				in.shares = batches[i]
			}
		}
		return nil
	}, err
}

func (b *Bench) tabulate(k int, m meter) (func() error, error) {
	batches := make([][]schemes.Shares, k)
	err := m(func() (err error) {
		for i := 0; i < k && err == nil; i++ {
			batches[i], _, err = tabulate(b.scheme, b.shares)
		}
		return err
	})
	return func() (err error) {
		for i := 0; i < k && err == nil; i++ {
			_, err = b.solve(b.client, b.spotCheck, batches[i])
		}
		return err
	}, err
}

// largeProgram is the number of terms from which we avoid holding two copies of a program, since each takes
// 64 MB or more.
const largeProgram = 1 << 22

func (b *Bench) prepare(k int, m meter) (func() error, error) {
	prepare := func(i int) (schemes.Program, error) { return b.scheme.Prepare(b.timed.fs[i], b.data.Labels) }
	if b.cell.Program != "" {
		request, err := b.clientsRequest()
		if err != nil {
			return nil, err
		}
		prepare = func(i int) (schemes.Program, error) { return request.Program(b.scheme, i) }
	}
	if b.Terms() >= largeProgram && !b.reusedProgram() {
		b.timed.programs = nil
		debug.FreeOSMemory()
	}
	count := b.size.Programs
	all := make([]schemes.Program, k*count)
	err := m(func() (err error) {
		for i := 0; i < len(all) && err == nil; i++ {
			all[i], err = prepare(i % count)
		}
		return err
	})
	return func() error {
		for programs := range slices.Chunk(all, count) {
			if err := b.checkPrograms(problem{b.timed.fs, programs, b.timed.wants}); err != nil {
				return err
			}
		}
		if b.timed.programs == nil {
			b.timed.programs = slices.Clone(all[:count])
		}
		return nil
	}, err
}

// A clearProgram can evaluate its layout on values that are not encrypted. That
// checks Prepare where the servers' Eval would take minutes.
type clearProgram interface {
	EvalInClear(x []field.Elem) field.Elem
}

func (b *Bench) checkPrograms(p problem) (err error) {
	var values []field.Elem
	for _, program := range p.programs {
		if inClear, ok := program.(clearProgram); ok && b.TermByTerm() {
			values = append(values, inClear.EvalInClear(b.data.Messages))
		}
	}
	if len(values) == len(p.programs) {
		return p.check(values)
	}
	if err = b.needShares(); err == nil {
		b.answers, err = b.solve(b.client, p, b.shares)
	}
	return err
}

func (r *rotation) eval(k int, m meter) (func() error, error) {
	request, err := r.serversRequest()
	if err != nil {
		return nil, err
	}
	scheme := r.scheme
	servers, count := len(r.shares), request.Len()
	inputs := r.take(k)
	all := make([]schemes.Answer, k*count*servers) // by call, then by program, then by server
	for j := range servers {
		err := m(func() (err error) {
			for i, in := range inputs {
				for p := range count {
					if all[(i*count+p)*servers+j], err = request.Eval(scheme, p, in.shares[j:j+1]); err != nil {
						return err
					}
				}
			}
			return nil
		})
		if err != nil {
			return nil, err
		}
	}
	return func() error {
		for i, in := range inputs {
			own := all[i*count*servers:][:count*servers]
			// Bytes that have decrypted to the right value need no second decryption.
			if slices.EqualFunc(own, slices.Concat(in.answers...), func(x, y schemes.Answer) bool { return bytes.Equal(x, y) }) {
				continue
			}
			answers := slices.Collect(slices.Chunk(slices.Clone(own), servers))
			if err := in.timed.checkAnswers(in.client, answers); err != nil {
				return err
			}
			in.answers = answers
		}
		return nil
	}, nil
}

func (r *rotation) decrypt(k int, m meter) (func() error, error) {
	request, err := r.clientsRequest()
	if err != nil {
		return nil, err
	}
	inputs := r.take(k)
	count := r.size.Programs
	values := make([]field.Elem, k*count)
	err = m(func() (err error) {
		for i := 0; i < k && err == nil; i++ {
			err = request.Decrypt(values[i*count:][:count], r.scheme, inputs[i].client, inputs[i].answers)
		}
		return err
	})
	return func() (err error) {
		for i := 0; i < k && err == nil; i++ {
			err = inputs[i].timed.check(values[i*count:][:count])
		}
		return err
	}, err
}
