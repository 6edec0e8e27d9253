package timing

import (
	"bytes"
	"fmt"
	"slices"

	"example.com/dcled/field"
	"example.com/dcled/internal/cell"
	"example.com/dcled/internal/finding"
	"example.com/dcled/internal/schemes/locate"
	"example.com/dcled/internal/schemes/workload"
	"example.com/dcled/results"
	"example.com/dcled/schemes"
	"example.com/dcled/schemes/poly"
)

// A Bench holds all that is needed to time one scheme at one size: a key, inputs, their shares, and the
// programs of a request. A bench for a step without a scheme, such as Dot, has only a back end and inputs.
type Bench struct {
	*subject
	*state
	size workload.Size
	cell results.Key // the cell, without its operation unless that is a step with no scheme
}

// newProgram reports whether Prepare, Eval and Dec start from the program's bytes.
func (b *Bench) newProgram() bool { return b.cell.Program == results.NewProgram }

// reusedProgram reports whether Prepare, Eval and Dec start from a program that was prepared for other labels.
func (b *Bench) reusedProgram() bool { return b.cell.Program == results.ReusedProgram }

// resized returns a bench that times the same cell at another size, for an estimate.
func (b *Bench) resized(size workload.Size) *Bench {
	other := b.bench(size)
	other.cell = b.cell
	return other
}

// A state holds a bench's inputs and all that has been computed from them. Each field is filled in when an
// operation first needs it. The checked output of one timed operation serves as the input of the next, so that
// an encryption or an evaluation that takes minutes is not made twice.
type state struct {
	client    schemes.Client
	data      *workload.Data
	encoded   [][]byte // the timed polynomials, with their labels
	shares    []schemes.Shares
	tabulated bool               // whether the shares have their tables
	timed     problem            // the programs that are timed
	spotCheck problem            // a small program that checks shares; see needSpotCheck
	answers   [][]schemes.Answer // to the timed programs, by program and then by server; already checked

	step     func() Call  // the next call of a step without a scheme
	products []field.Elem // what MatVec must give

	generation int // when the key, the shares and the programs were last replaced; see renew

	others  []*state // further sets of inputs for the same programs; see rotation
	nextSet int      // the set that the last call took
}

// renewTerms is the most terms that programs may have if they are to be prepared again for every sample. It
// just admits the paper's largest program, which has half a million.
const renewTerms = 1 << 19

// isQuickToSetUp reports whether we can afford to make keys, shares and programs again and again.
func (b *Bench) isQuickToSetUp() bool {
	return !b.entry.PublicKey && b.entry.Memory == nil && b.Terms() <= renewTerms && b.size.N <= renewTerms/16
}

// renew makes a new key, has the shares made again, and prepares the programs at a new place in memory. It does
// so once for each generation, which is the number of a sample, and only if that is quick.
//
// Where a program lies in memory decides how it fits the caches, and a key can change the work. If the whole
// run used the same ones, their effect would shift all samples alike, and no interval would show it.
func (b *Bench) renew(generation int) (err error) {
	if generation <= b.generation || !b.isQuickToSetUp() {
		return nil
	}
	b.generation = generation
	if b.scheme == nil {
		b.step = nil
		return nil
	}
	if b.timed.programs != nil { // keep the old ones until the new ones exist, so that those lie elsewhere
		if b.timed.programs, err = workload.Prepare(b.scheme, b.timed.fs, b.data.Labels); err != nil {
			return err
		}
	}
	for i := range b.encoded {
		b.encoded[i] = bytes.Clone(b.encoded[i])
	}
	b.shares = nil
	b.tabulated = false
	b.answers = nil
	b.client, err = b.scheme.KeyGen()
	return err
}

// A problem is some polynomials, their prepared programs, and the results that they must give on the bench's
// data.
type problem struct {
	fs       []*poly.Polynomial
	programs []schemes.Program
	wants    []field.Elem
}

// Key names the cell of an operation on this bench.
func (b *Bench) Key(op results.Op) results.Key { return cell.OfOperation(b.cell, op) }

// TermByTerm reports whether Eval spends public-key operations on every term.
func (b *Bench) TermByTerm() bool { return b.entry.TermByTerm }

// isOnOneGoroutine reports whether the calls are known to start no goroutines. Only such calls can be timed in
// pieces. We cannot know that of a scheme or back end from another module.
func (b *Bench) isOnOneGoroutine() bool {
	isOutside := b.lab.outsideSchemes[b.entry.Name] || b.lab.outsideBackends[b.Info().Backend]
	return b.cell.Threads <= 1 && !isOutside
}

// Terms returns the number of terms of the programs, which their memory grows with.
func (b *Bench) Terms() int { return b.size.Terms }

// Size returns the size of the programs.
func (b *Bench) Size() workload.Size { return b.size }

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

// tabulate makes the tables for each server's shares. It returns the shares with their tables, and the total
// size of those in bytes.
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
	if err := b.needData(); err != nil || b.timed.fs != nil {
		return err
	}
	fs, err := b.data.Sized(b.size, 0)
	if err != nil {
		return err
	}
	id := b.workload()
	if b.lab.wants[id] == nil {
		if b.lab.wants[id], err = b.data.Wants(fs); err != nil {
			return err
		}
	}
	b.timed.fs = fs
	b.timed.wants = b.lab.wants[id]
	return nil
}

func (b *Bench) needProgram() error {
	err := b.needPolynomial()
	if err == nil && b.timed.programs == nil {
		b.timed.programs, err = workload.Prepare(b.scheme, b.timed.fs, b.data.Labels)
	}
	return err
}

// needEncoded makes the programs' bytes, if calls start from them.
func (b *Bench) needEncoded() error {
	err := b.needPolynomial()
	if err == nil && b.newProgram() && b.encoded == nil {
		b.encoded, err = workload.Encode(b.Info().Modulus, b.timed.fs, b.data.Labels)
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

// needSpotCheck prepares the program that checks encryptions. It adds up each input and that input's highest
// power, with random coefficients. So it reads every share, but has only 2n terms and is quick to evaluate.
func (b *Bench) needSpotCheck() error {
	if err := b.needData(); err != nil || b.spotCheck.programs != nil {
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
	b.spotCheck.fs = []*poly.Polynomial{f}
	if b.spotCheck.wants, err = b.data.Wants(b.spotCheck.fs); err != nil {
		return err
	}
	b.spotCheck.programs, err = workload.Prepare(b.scheme, b.spotCheck.fs, b.data.Labels)
	return err
}

// asked returns the programs that the servers evaluate for a problem; see [locate.Asked].
func (b *Bench) asked(p problem) ([]schemes.Program, error) {
	fs, err := locate.Asked(b.entry.AtClient, b.client, p.fs)
	if err != nil || len(fs) == len(p.fs) {
		return p.programs, err
	}
	return workload.Prepare(b.scheme, fs, b.data.Labels)
}

// solve has every server answer, and returns the answers if they are right.
func (b *Bench) solve(client schemes.Client, p problem, shares []schemes.Shares) ([][]schemes.Answer, error) {
	programs, err := b.asked(p)
	if err != nil {
		return nil, err
	}
	answers := make([][]schemes.Answer, len(programs))
	for i, program := range programs {
		answers[i] = make([]schemes.Answer, len(shares))
		for j, sh := range shares {
			if answers[i][j], err = b.scheme.Eval(program, sh); err != nil {
				return nil, err
			}
		}
	}
	if err := p.checkAnswers(client, answers); err != nil {
		return nil, err
	}
	return answers, nil
}

func (p problem) checkAnswers(client schemes.Client, answers [][]schemes.Answer) error {
	got, err := schemes.DecryptAll(client, p.programs, locate.ForEach(answers, len(p.programs)))
	if err != nil {
		return err
	}
	return p.check(got)
}

func (p problem) check(got []field.Elem) error {
	for i, want := range p.wants {
		if got[i] != want {
			return fmt.Errorf("%w: got %v, but the plaintext evaluation gives %v", finding.ErrWrongResult, got[i].Big(), want.Big())
		}
	}
	return nil
}
