package timing

import (
	"bytes"
	"fmt"
	"slices"

	"example.com/dcled/field"
	"example.com/dcled/internal/cell"
	"example.com/dcled/internal/finding"
	"example.com/dcled/internal/schemes/workload"
	"example.com/dcled/results"
	"example.com/dcled/schemes"
	"example.com/dcled/schemes/poly"
)

// A Bench is one scheme with one program and its inputs, or one step of a back end.
type Bench struct {
	*subject
	*state
	size workload.Size
	cell results.Key // without an operation
}

// newProgram reports whether Prepare, Eval and Dec start from the program's bytes.
func (b *Bench) newProgram() bool { return b.cell.Program == results.NewProgram }

// reusedProgram reports whether they start from a program that was prepared for other labels.
func (b *Bench) reusedProgram() bool { return b.cell.Program == results.ReusedProgram }

// resized returns a bench that times the same cell at another size, for an estimate.
func (b *Bench) resized(size workload.Size) *Bench {
	other := b.bench(size)
	other.cell = b.cell
	return other
}

// state is made piece by piece, as operations need it. The checked output of one
// timed operation serves as the input of the next, so that an encryption or an
// evaluation that takes minutes is not made twice.
type state struct {
	client    schemes.Client
	data      *workload.Data
	encoded   []byte // the timed polynomial, with its labels
	shares    []schemes.Shares
	tabulated bool // the shares
	timed     problem
	spotCheck problem
	answers   []schemes.Answer // the answers to the timed problem, checked by decrypting them

	step     func() Call  // the next call of a step without a scheme
	products []field.Elem // what MatVec must give

	generation int // of the shares and the program; see renew

	others  []*state // further sets of inputs for the same programs; see rotation
	nextSet int
}

// renewTerms bounds the programs that are laid out again for every sample.
const renewTerms = 1 << 19

func (b *Bench) isQuickToSetUp() bool {
	return !b.entry.PublicKey && b.entry.Memory == nil && b.Terms() <= renewTerms && b.size.N <= renewTerms/16
}

// renew makes a new key, new shares and a new layout of the program, once per generation and only
// where that is quick. Where a program lies in memory decides how it fits the caches, and a key can
// change the work. If the whole run used the same ones, their effect would shift all samples alike,
// and no interval would show it.
func (b *Bench) renew(generation int) (err error) {
	if generation <= b.generation || !b.isQuickToSetUp() {
		return nil
	}
	b.generation = generation
	if b.scheme == nil {
		b.step = nil
		return nil
	}
	if b.timed.program != nil { // it is replaced only afterwards, so that the new one lies elsewhere
		if b.timed.program, err = b.scheme.Prepare(b.timed.f, b.data.Labels); err != nil {
			return err
		}
	}
	b.encoded = bytes.Clone(b.encoded)
	b.shares = nil
	b.tabulated = false
	b.answers = nil
	b.client, err = b.scheme.KeyGen()
	return err
}

// A problem is a prepared program with its value on the bench's data.
type problem struct {
	f       *poly.Polynomial
	program schemes.Program
	want    field.Elem
}

// Key names the cell of an operation on this bench.
func (b *Bench) Key(op results.Op) results.Key { return cell.OfOperation(b.cell, op) }

// TermByTerm reports whether Eval spends public-key operations on every term.
func (b *Bench) TermByTerm() bool { return b.entry.TermByTerm }

// isOnOneGoroutine reports whether the calls are known to start no goroutines, as timing them in
// pieces needs. Nothing is known of an entry from another module.
func (b *Bench) isOnOneGoroutine() bool {
	isOutside := b.lab.outsideSchemes[b.entry.Name] || b.lab.outsideBackends[b.Info().Backend]
	return b.cell.Threads <= 1 && !isOutside
}

// Terms returns the number of terms of the program, which its memory grows with.
func (b *Bench) Terms() int {
	if b.scheme == nil && b.cell.Op != results.MatVec {
		return b.size.N
	}
	return b.size.Len(b.degree)
}

// Ops lists the bench's operations and steps, in the order that wastes the least set-up.
func (b *Bench) Ops() []results.Op {
	ops := cell.Operations()
	_, tabulates := b.scheme.(schemes.Tabulator)
	switch {
	case b.scheme == nil:
		return []results.Op{b.cell.Op}
	case b.entry.Plaintext:
		ops = []results.Op{results.Prepare, results.Eval}
	case tabulates && !b.TermByTerm():
		ops = slices.Insert(ops, slices.Index(ops, results.Eval), results.Tabulate)
	}
	return append(ops, results.Encode, results.Decode)
}

// Release lets go of the program and the shares. Further use makes them again.
func (b *Bench) Release() { *b.state = state{} }

// need runs steps of the set-up until one fails. A step whose result already exists does nothing.
func need(steps ...func() error) error {
	for _, step := range steps {
		if err := step(); err != nil {
			return err
		}
	}
	return nil
}

func (b *Bench) needClient() (err error) {
	if b.firstClient == nil {
		b.firstClient, err = b.scheme.KeyGen()
	}
	if b.client == nil {
		b.client = b.firstClient
	}
	return err
}

func (b *Bench) needData() (err error) {
	if b.data != nil {
		return nil
	}
	if b.data, err = workload.New(b.Info().Modulus, b.size.N, b.lab.seed); err != nil {
		return err
	}
	// Timing Enc uses the labels again and again, and benches share a key that is slow to make. That is
	// safe only because the shares never leave this process, and the messages are no secret.
	b.data.Labels = schemes.UnsafeAllowReuse(b.data.Labels)
	return nil
}

func (b *Bench) needShares() error {
	err := need(b.needClient, b.needData)
	if err == nil && b.shares == nil {
		b.shares, err = b.client.Encrypt(b.data.Labels, b.data.Messages)
	}
	return err
}

// needTables gives the shares the tables that a server would make for them.
func (b *Bench) needTables() (err error) {
	if err := b.needShares(); err != nil || b.tabulated {
		return err
	}
	b.shares, _, err = tabulate(b.scheme, b.shares)
	b.tabulated = err == nil
	return err
}

// tabulate does so for each server, and adds up the sizes.
func tabulate(scheme schemes.Scheme, shares []schemes.Shares) (tabulated []schemes.Shares, size int, err error) {
	for _, batch := range shares {
		with, own, err := schemes.Tabulate(scheme, batch)
		if err != nil {
			return nil, 0, err
		}
		tabulated = append(tabulated, with)
		size += own
	}
	return tabulated, size, nil
}

func (b *Bench) needPolynomial() error {
	if err := b.needData(); err != nil || b.timed.f != nil {
		return err
	}
	f, err := b.data.Sized(b.size, b.degree, 0)
	if err != nil {
		return err
	}
	id := b.workload()
	if _, known := b.lab.wants[id]; !known {
		want, err := b.data.Want(f)
		if err != nil {
			return err
		}
		b.lab.wants[id] = want
	}
	b.timed.f = f
	b.timed.want = b.lab.wants[id]
	return nil
}

func (b *Bench) needProgram() error {
	err := b.needPolynomial()
	if err == nil && b.timed.program == nil {
		b.timed.program, err = b.scheme.Prepare(b.timed.f, b.data.Labels)
	}
	return err
}

// needEncoded makes the program's bytes, if calls start from them.
func (b *Bench) needEncoded() error {
	err := b.needPolynomial()
	if err == nil && b.newProgram() && b.encoded == nil {
		b.encoded, err = schemes.EncodeProgram(b.Info().Modulus, b.timed.f, b.data.Labels)
	}
	return err
}

func (b *Bench) needAnswers() error {
	err := need(b.needProgram, b.needEncoded, b.needShares)
	if err == nil && b.answers == nil {
		b.answers, err = b.solve(b.client, b.timed, b.shares)
	}
	return err
}

// needSpotCheck prepares the program that checks encryptions: a random combination
// of each input and its highest power. It reads every share, in 2n terms.
func (b *Bench) needSpotCheck() error {
	if err := b.needData(); err != nil || b.spotCheck.program != nil {
		return err
	}
	weights, err := b.data.Program(1, 1)
	if err != nil {
		return err
	}
	builder := poly.NewBuilder(b.size.N)
	for i := range b.size.N {
		builder.Add(weights.Coefficient(i), i).Add(weights.Coefficient(i+1), slices.Repeat([]int{i}, b.degree)...)
	}
	f, err := builder.Build()
	if err != nil {
		return err
	}
	b.spotCheck.f = f
	if b.spotCheck.want, err = b.data.Want(f); err != nil {
		return err
	}
	b.spotCheck.program, err = b.scheme.Prepare(f, b.data.Labels)
	return err
}

// solve has every server answer, and returns the answers if they are right.
func (b *Bench) solve(client schemes.Client, p problem, shares []schemes.Shares) ([]schemes.Answer, error) {
	answers := make([]schemes.Answer, len(shares))
	for j, sh := range shares {
		var err error
		if answers[j], err = b.scheme.Eval(p.program, sh); err != nil {
			return nil, err
		}
	}
	if err := p.checkAnswers(client, answers); err != nil {
		return nil, err
	}
	return answers, nil
}

func (p problem) checkAnswers(client schemes.Client, answers []schemes.Answer) error {
	got, err := client.Decrypt(p.program, answers)
	if err != nil {
		return err
	}
	return p.check(got)
}

func (p problem) check(got field.Elem) error {
	if got != p.want {
		return fmt.Errorf("%w: got %v, but the plaintext evaluation gives %v", finding.ErrWrongResult, got.Big(), p.want.Big())
	}
	return nil
}
