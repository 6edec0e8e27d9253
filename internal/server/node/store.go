// Package node does one server's work for one client: it stores shares and programs, and queues
// requests. It knows no transport, so local and remote servers both use it.
package node

import (
	"context"
	"fmt"
	"sync"

	"example.com/dcled/internal/schemes/codec"
	"example.com/dcled/schemes"
	"example.com/dcled/schemes/poly"
)

// A Store holds the shares and programs of one server position. It is safe for
// concurrent use.
type Store struct {
	// Tabulates makes Add use [schemes.Tabulate]. It must be set before the first use.
	Tabulates bool

	scheme   schemes.Scheme
	position int

	mu       sync.Mutex
	batches  shelf
	programs map[uint32]*Task
}

// A Task is a program, prepared or else encoded, with the batches that it reads.
type Task struct {
	scheme  schemes.Scheme
	program schemes.Program
	encoded []byte
	batches []schemes.Shares
}

// An interruptible scheme can give up a long evaluation that nobody waits for any more.
type interruptible interface {
	EvalContext(ctx context.Context, p schemes.Program, batches ...schemes.Shares) (schemes.Answer, error)
	EvalEncodedContext(ctx context.Context, program []byte, batches ...schemes.Shares) (schemes.Answer, error)
}

func (t *Task) eval(ctx context.Context) (schemes.Answer, error) {
	switch slow, _ := t.scheme.(interruptible); {
	case slow != nil && t.program == nil:
		return slow.EvalEncodedContext(ctx, t.encoded, t.batches...)
	case slow != nil:
		return slow.EvalContext(ctx, t.program, t.batches...)
	case t.program == nil:
		return schemes.EvalEncoded(t.scheme, t.encoded, t.batches...)
	}
	return t.scheme.Eval(t.program, t.batches...)
}

// NewStore returns an empty store for the given position, counted from 1.
func NewStore(scheme schemes.Scheme, position int) *Store {
	return &Store{scheme: scheme, position: position, programs: map[uint32]*Task{}}
}

// Accepts refuses shares that are meant for another position.
func (s *Store) Accepts(position int) error {
	if position != s.position {
		return fmt.Errorf("shares of server %d refused by server %d", position, s.position)
	}
	return nil
}

// Add stores one batch.
func (s *Store) Add(batch schemes.Shares) error {
	err := s.Accepts(batch.Server())
	if err == nil && s.Tabulates {
		batch, _, err = schemes.Tabulate(s.scheme, batch)
	}
	if err != nil {
		return err
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.batches.add(batch)
	return nil
}

// Register prepares a program on the batches added so far.
func (s *Store) Register(id uint32, f *poly.Polynomial, labels *schemes.Labels) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.programs[id] != nil {
		return fmt.Errorf("program %d is already registered", id)
	}
	batches, err := s.batches.holding(labels)
	if err != nil {
		return err
	}
	if own := batches[0].Labels(); own.Equal(labels) {
		labels = own // Eval then compares two pointers instead of every label
	}
	program, err := s.prepare(f, labels)
	if err != nil {
		return err
	}
	s.programs[id] = &Task{scheme: s.scheme, program: program, batches: batches}
	return nil
}

// A serverPreparer is a scheme that can prepare only the part of a program that one server needs.
type serverPreparer interface {
	PrepareFor(server int, f *poly.Polynomial, labels *schemes.Labels) (schemes.Program, error)
}

func (s *Store) prepare(f *poly.Polynomial, labels *schemes.Labels) (schemes.Program, error) {
	if c, ok := s.scheme.(serverPreparer); ok {
		return c.PrepareFor(s.position, f, labels)
	}
	return s.scheme.Prepare(f, labels)
}

// EncodedTask returns the task of a program that came with its request, on the batches
// added so far. The store keeps nothing of it.
func (s *Store) EncodedTask(program []byte) (*Task, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	task := &Task{scheme: s.scheme, encoded: program}
	if len(s.batches.all) == 1 { // nothing to choose, so only Eval needs to decode the labels
		task.batches = s.batches.all[:1:1]
		return task, nil
	}
	h, err := codec.Parse(s.scheme.Info().Modulus, program)
	if err != nil {
		return nil, err
	}
	labels, err := schemes.DecodeLabels(h.Labels)
	if err != nil {
		return nil, err
	}
	task.batches, err = s.batches.holding(labels)
	return task, err
}

// Task returns a registered program.
func (s *Store) Task(id uint32) (*Task, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if task := s.programs[id]; task != nil {
		return task, nil
	}
	return nil, fmt.Errorf("program %d is not registered", id)
}

// Inputs returns how many inputs the task's registered program has.
func (t *Task) Inputs() int { return t.program.Labels().Len() }

// Relabel returns the task of a registered program on the given encoding of other labels. The store keeps
// nothing of it.
func (s *Store) Relabel(t *Task, encodedLabels []byte) (*Task, error) {
	labels, err := schemes.DecodeLabels(encodedLabels)
	if err != nil {
		return nil, err
	}
	program, err := schemes.Relabel(t.program, labels)
	if err != nil {
		return nil, err
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	batches, err := s.batches.holding(labels)
	return &Task{scheme: s.scheme, program: program, batches: batches}, err
}

// Clear drops all shares and programs. Tasks already queued keep theirs.
func (s *Store) Clear() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.batches = shelf{}
	clear(s.programs)
}
