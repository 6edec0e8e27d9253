// Package timing is the one timing loop, for every scheme. It checks the output
// of each timed call against a plaintext evaluation, after the timer has stopped.
//
//	bench, err := timing.NewLab(cat, quiet.New(), seed).Bench(results.Key{Scheme: name, N: 1000})
//	slice, err := bench.Time(results.Eval, 50)
//
// Nothing here is safe for concurrent use: timings need the machine to themselves.
package timing

import (
	"errors"
	"fmt"

	"example.com/dcled/catalog"
	"example.com/dcled/field"
	"example.com/dcled/internal/cell"
	"example.com/dcled/internal/measure/outside"
	"example.com/dcled/internal/measure/quiet"
	"example.com/dcled/internal/schemes/workload"
	"example.com/dcled/results"
	"example.com/dcled/schemes"
	"example.com/dcled/schemes/poly"
)

// A Lab makes benches, which share what is slow to make and is no part of any
// timed call: one key for each scheme, and the plaintext results.
type Lab struct {
	catalog      catalog.Catalog
	gauge        *quiet.Gauge
	seed         uint64
	subjects     map[results.Key]*subject // by the cell without its size, its program and all that only a wait has
	benches      map[results.Key]*Bench
	wants        map[workloadID]field.Elem
	collectionNs float64 // of one garbage collection; 0 until measured

	outsideSchemes, outsideBackends map[string]bool // the names of those from another module
}

type workloadID struct {
	modulus field.Modulus
	size    workload.Size
	degree  int
}

// A subject is a scheme on one back end. It holds what the benches of all sizes share.
type subject struct {
	lab         *Lab
	entry       catalog.Scheme
	scheme      schemes.Scheme
	degree      int
	firstClient schemes.Client // nil until needed; benches share it until they renew
	states      map[workload.Size]*state
	estimators  map[estimatorID]*estimator
}

// NewLab returns a lab whose messages and programs come from the seed.
func NewLab(cat catalog.Catalog, g *quiet.Gauge, seed uint64) *Lab {
	l := &Lab{
		catalog: cat, gauge: g, seed: seed,
		subjects: map[results.Key]*subject{}, benches: map[results.Key]*Bench{}, wants: map[workloadID]field.Elem{},
		outsideSchemes: map[string]bool{}, outsideBackends: map[string]bool{},
	}
	for _, entry := range outside.Schemes(cat) {
		l.outsideSchemes[entry.Name] = true
	}
	for _, entry := range outside.Backends(cat) {
		l.outsideBackends[entry.Name] = true
	}
	return l
}

// Bench returns the bench for a cell, whatever its operation. It checks names and limits and does
// no other work. Cells that come to the same thing, such as those on auto and on the back end that it
// stands for, get the same bench.
func (l *Lab) Bench(asked results.Key) (*Bench, error) {
	entry, err := l.catalog.Scheme(asked.Scheme)
	if err != nil {
		return nil, err
	}
	k := cell.OfScheme(asked.Canonical(), cell.Defaults(entry))
	scheme, err := l.catalog.NewScheme(cell.Config(k))
	if err != nil {
		return nil, err
	}
	size := cell.SizeOf(k)
	if err := size.Check(cell.DegreeOf(k)); err != nil {
		return nil, err
	}
	if entry.MaxInputs > 0 && size.N > entry.MaxInputs {
		return nil, fmt.Errorf("%w: %d inputs are past %s's limit of %d", poly.ErrSize, size.N, entry.Name, entry.MaxInputs)
	}
	k.Op = ""
	k.Backend = scheme.Info().Backend
	k.Bignum = scheme.Info().Bignum
	if l.benches[k] == nil {
		bench := l.subject(k, entry, scheme).bench(size)
		bench.cell = k
		l.benches[k] = bench
	}
	return l.benches[k], nil
}

// IsImpossible reports whether an error of [Lab.Bench] only means that the cell's values do not go
// together, or not on this machine.
func IsImpossible(err error) bool {
	return errors.Is(err, field.ErrUnavailable) || errors.Is(err, poly.ErrDegree) || errors.Is(err, poly.ErrSize)
}

func (l *Lab) subject(k results.Key, entry catalog.Scheme, scheme schemes.Scheme) *subject {
	id := cell.Program.Without(k)
	for _, role := range []cell.Role{cell.Size, cell.Servers, cell.Traffic} {
		id = cell.WithoutRole(id, role)
	}
	if l.subjects[id] == nil {
		l.subjects[id] = &subject{
			lab: l, entry: entry, scheme: scheme, degree: cell.DegreeOf(k),
			states: map[workload.Size]*state{}, estimators: map[estimatorID]*estimator{},
		}
	}
	return l.subjects[id]
}

// bench returns a bench without a cell. All benches of one size share their inputs.
func (s *subject) bench(size workload.Size) *Bench {
	if s.states[size] == nil {
		s.states[size] = new(state)
	}
	return &Bench{subject: s, size: size, state: s.states[size]}
}
