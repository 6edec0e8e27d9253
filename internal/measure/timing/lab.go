// Package timing is the one timing loop, for every scheme. It checks the output
// of each timed call against a plaintext evaluation, after the timer has stopped.
//
//	bench, err := timing.NewLab(cat, quiet.New(), seed).Bench(catalog.Config{Scheme: "dcled"}, workload.Size{N: 1000})
//	t, err := bench.Time(results.Eval, 50)
//
// Nothing here is safe for concurrent use: timings need the machine to themselves.
package timing

import (
	"cmp"
	"fmt"

	"example.com/dcled/catalog"
	"example.com/dcled/field"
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
	subjects     map[results.Key]*subject
	wants        map[workloadID]field.Elem
	collectionNs float64 // of one garbage collection; 0 until measured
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
	key         results.Key // without Op, N and Terms
	degree      int
	firstClient schemes.Client // nil until needed; benches share it until they renew
	benches     map[workload.Size]*Bench
	estimators  map[estimatorID]*estimator
}

// NewLab returns a lab whose messages and programs come from the seed.
func NewLab(cat catalog.Catalog, g *quiet.Gauge, seed uint64) *Lab {
	return &Lab{catalog: cat, gauge: g, seed: seed, subjects: map[results.Key]*subject{}, wants: map[workloadID]field.Elem{}}
}

// Bench returns the bench for a program of the given size. It checks names and
// limits and does no other work. Configurations that come to the same thing, such
// as auto and the back end that it stands for, get the same bench.
func (l *Lab) Bench(c catalog.Config, size workload.Size) (*Bench, error) {
	entry, err := l.catalog.Scheme(c.Scheme)
	if err != nil {
		return nil, err
	}
	scheme, err := l.catalog.NewScheme(c)
	if err != nil {
		return nil, err
	}
	info, degree := scheme.Info(), cmp.Or(c.Degree, 2)
	if err := size.Check(degree); err != nil {
		return nil, err
	}
	if entry.MaxInputs > 0 && size.N > entry.MaxInputs {
		return nil, fmt.Errorf("%w: %d inputs are past %s's limit of %d", poly.ErrSize, size.N, entry.Name, entry.MaxInputs)
	}
	key := results.Key{Scheme: entry.Name, Backend: info.Backend, Bignum: info.Bignum, Degree: degree, Threads: c.Threads}
	if entry.PublicKey {
		key.Bits = c.Bits
	}
	key = key.Canonical()
	if l.subjects[key] == nil {
		l.subjects[key] = &subject{
			lab: l, entry: entry, scheme: scheme, key: key, degree: degree,
			benches: map[workload.Size]*Bench{}, estimators: map[estimatorID]*estimator{},
		}
	}
	return l.subjects[key].bench(size), nil
}

func (s *subject) bench(size workload.Size) *Bench {
	if s.benches[size] == nil {
		twin := &Bench{subject: s, size: size, state: new(state), newProgram: true}
		twin.withNewProgram = twin
		s.benches[size] = &Bench{subject: s, size: size, state: twin.state, withNewProgram: twin}
	}
	return s.benches[size]
}
