// Package timing is the one timing loop, for every scheme. It checks the output
// of each timed call against a plaintext evaluation, after the timer has stopped.
//
//	bench, err := measure.NewLab(seed).Bench(catalog.Config{Scheme: "dcled"}, 1000)
//	timing, err := bench.Time(results.Eval, 50)
//
// Nothing here is safe for concurrent use: timings need the machine to themselves.
package timing

import (
	"cmp"
	"fmt"

	"example.com/dcled/catalog"
	"example.com/dcled/field"
	"example.com/dcled/internal/results"
	"example.com/dcled/schemes"
	"example.com/dcled/schemes/poly"
)

// A Lab makes benches, which share what is slow to make and is no part of any
// timed call: one key for each scheme, and the plaintext results.
type Lab struct {
	seed     uint64
	subjects map[subjectID]*subject
	wants    map[workloadID]field.Elem
}

type subjectID struct {
	key  results.Key
	bits int
}

type workloadID struct {
	modulus   field.Modulus
	n, degree int
}

// A subject is a scheme on one back end, at any n.
type subject struct {
	lab        *Lab
	entry      catalog.Scheme
	scheme     schemes.Scheme
	key        results.Key // without Op and N
	degree     int
	client     schemes.Client // nil until needed
	benches    map[int]*Bench
	estimators map[results.Op]*estimator
}

// NewLab returns a lab whose messages and programs come from the seed.
func NewLab(seed uint64) *Lab {
	return &Lab{seed, map[subjectID]*subject{}, map[workloadID]field.Elem{}}
}

// Bench returns the bench for a dense program in n inputs. It checks names and
// limits and does no other work. Configurations that come to the same thing, such
// as auto and the back end that it stands for, get the same bench.
func (l *Lab) Bench(c catalog.Config, n int) (*Bench, error) {
	entry, err := catalog.Lookup(c.Scheme)
	if err != nil {
		return nil, err
	}
	scheme, err := catalog.New(c)
	if err != nil {
		return nil, err
	}
	info, degree := scheme.Info(), cmp.Or(c.Degree, 2)
	if _, err := poly.DenseLen(n, degree); err != nil {
		return nil, err
	}
	if entry.MaxInputs > 0 && n > entry.MaxInputs {
		return nil, fmt.Errorf("%w: %d inputs are past %s's limit of %d", poly.ErrSize, n, entry.Name, entry.MaxInputs)
	}
	key := results.Key{Scheme: entry.Name, Backend: info.Backend, Bignum: info.Bignum, Degree: degree, Threads: c.Threads}.Canonical()
	id := subjectID{key, c.Bits}
	if l.subjects[id] == nil {
		l.subjects[id] = &subject{
			lab: l, entry: entry, scheme: scheme, key: key, degree: degree,
			benches: map[int]*Bench{}, estimators: map[results.Op]*estimator{},
		}
	}
	return l.subjects[id].bench(n), nil
}

func (s *subject) bench(n int) *Bench {
	if s.benches[n] == nil {
		s.benches[n] = &Bench{subject: s, n: n}
	}
	return s.benches[n]
}
