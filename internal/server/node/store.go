// Package node is one server's work for one client, apart from any transport:
// what it stores and how it queues. Local and remote servers both run it.
package node

import (
	"fmt"
	"slices"
	"sync"

	"example.com/dcled/schemes"
	"example.com/dcled/schemes/poly"
)

// A Store holds the shares and programs of one server position. It is safe for
// concurrent use.
type Store struct {
	scheme   schemes.Scheme
	position int

	mu       sync.Mutex
	batches  []schemes.Shares
	programs map[uint32]*Task
}

// A Task is a prepared program with the batches that it reads.
type Task struct {
	scheme  schemes.Scheme
	program schemes.Program
	batches []schemes.Shares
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
	if err := s.Accepts(batch.Server()); err != nil {
		return err
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.batches = append(s.batches, batch)
	return nil
}

// Register prepares a program on the batches added so far.
func (s *Store) Register(id uint32, f *poly.Polynomial, labels *schemes.Labels) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.programs[id] != nil {
		return fmt.Errorf("program %d is already registered", id)
	}
	batches := s.holding(labels)
	if len(batches) == 0 {
		return fmt.Errorf("%w: none of the program's labels was uploaded", schemes.ErrMissingShare)
	}
	if own := batches[0].Labels(); own.Equal(labels) {
		labels = own // Eval then compares two pointers instead of every label
	}
	program, err := s.scheme.Prepare(f, labels)
	if err != nil {
		return err
	}
	s.programs[id] = &Task{s.scheme, program, batches}
	return nil
}

// holding returns the batches with just these labels, or else all that have one of them.
func (s *Store) holding(labels *schemes.Labels) []schemes.Shares {
	batches := slices.DeleteFunc(slices.Clone(s.batches), func(b schemes.Shares) bool { return !b.Labels().Equal(labels) })
	if len(batches) > 0 {
		return batches
	}
	return slices.DeleteFunc(slices.Clone(s.batches), func(b schemes.Shares) bool {
		for i := range labels.Len() {
			if _, ok := b.Labels().Index(labels.At(i)); ok {
				return false
			}
		}
		return true
	})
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

// Clear drops all shares and programs. Tasks already queued keep theirs.
func (s *Store) Clear() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.batches = nil
	clear(s.programs)
}
