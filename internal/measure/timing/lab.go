package timing

import (
	"cmp"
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

// A Lab makes the benches of one run. It lets them share what is slow to make and is no part of any timed call:
// one key for each scheme, and the plaintext results.
type Lab struct {
	catalog      catalog.Catalog
	gauge        *quiet.Gauge
	seed         uint64
	subjects     map[results.Key]*subject // see [Lab.shared] for the key
	benches      map[results.Key]*Bench
	sizes        map[results.Key]workload.Size
	wants        map[workloadID][]field.Elem
	collectionNs float64 // of one garbage collection; 0 until measured

	outsideSchemes, outsideBackends map[string]bool // the names of those from another module
}

type workloadID struct {
	modulus field.Modulus
	size    workload.Size
}

// A subject is a scheme on one back end. It holds what the benches of all sizes share.
type subject struct {
	lab         *Lab
	entry       catalog.Scheme
	scheme      schemes.Scheme // nil for a step that has none
	field       field.Field
	degree      int
	firstClient schemes.Client // nil until needed; benches share it until they renew
	states      map[workload.Size]*state
	estimators  map[estimatorID]*estimator
}

// NewLab returns a lab whose messages and programs come from the seed.
func NewLab(cat catalog.Catalog, g *quiet.Gauge, seed uint64) *Lab {
	l := &Lab{
		catalog: cat, gauge: g, seed: seed,
		subjects: map[results.Key]*subject{}, benches: map[results.Key]*Bench{}, wants: map[workloadID][]field.Elem{},
		sizes: map[results.Key]workload.Size{}, outsideSchemes: map[string]bool{}, outsideBackends: map[string]bool{},
	}
	for _, entry := range outside.Schemes(cat) {
		l.outsideSchemes[entry.Name] = true
	}
	for _, entry := range outside.Backends(cat) {
		l.outsideBackends[entry.Name] = true
	}
	return l
}

// Bench returns the bench for a cell. All operations of a scheme at one size share that bench. Bench only
// checks names and limits, and leaves the set-up for later. Two cells that mean the same, such as one on auto
// and one on the back end that auto stands for, get the same bench.
func (l *Lab) Bench(asked results.Key) (*Bench, error) {
	s := &subject{lab: l, degree: cell.DegreeOf(asked), states: map[workload.Size]*state{}, estimators: map[estimatorID]*estimator{}}
	open := s.openScheme
	if !asked.Op.HasScheme() {
		open = s.openField
	}
	k, err := open(asked.Canonical())
	if err != nil {
		return nil, err
	}
	size, err := l.sizeOf(k, asked.Op)
	if err != nil {
		return nil, err
	}
	k = l.withoutUsualPrime(k, s)
	k.Backend = s.Info().Backend
	k.Bignum = s.Info().Bignum
	if l.benches[k] == nil {
		bench := l.shared(k, s).bench(size)
		bench.cell = k
		l.benches[k] = bench
	}
	return l.benches[k], nil
}

// openScheme builds a cell's scheme. It returns the cell without its operation, and without the dimensions that
// the scheme ignores.
func (s *subject) openScheme(k results.Key) (_ results.Key, err error) {
	cat := s.lab.catalog
	if s.entry, err = cat.Scheme(k.Scheme); err != nil {
		return k, err
	}
	k = cell.OfScheme(k, cell.Defaults(s.entry))
	k.Op = ""
	if s.scheme, err = cat.NewScheme(cell.Config(k)); err != nil {
		return k, err
	}
	if s.field, err = cat.NewFieldAt(k.Backend, cell.PrimeOf(k)); err != nil {
		return k, err
	}
	if limit := s.entry.MaxInputs; limit > 0 && k.N > limit {
		return k, fmt.Errorf("%w: %d inputs are past %s's limit of %d", poly.ErrSize, k.N, s.entry.Name, limit)
	}
	return k, nil
}

// openField is [subject.openScheme] for a step that has no scheme. Its cell keeps the operation.
func (s *subject) openField(k results.Key) (results.Key, error) {
	f, err := s.lab.catalog.NewFieldAt(k.Backend, cell.PrimeOf(k))
	if err != nil {
		return k, err
	}
	s.field = field.Parallel(f, max(k.Threads, 1))
	return k, nil
}

// sizeOf returns the size of a cell's programs, and remembers it for other cells with the same programs. A step
// on vectors has no program, so it is given the size of one with a term for each input.
func (l *Lab) sizeOf(k results.Key, op results.Op) (workload.Size, error) {
	if !op.HasScheme() && op != results.MatVec {
		return workload.Sparse(k.N, 2, k.N)
	}
	id := cell.Shape.With(results.Key{N: k.N, Terms: k.Terms, Degree: k.Degree}, cell.Shape.Of(k))
	if size, known := l.sizes[id]; known {
		return size, nil
	}
	size, err := cell.SizeOf(l.catalog, id)
	if err != nil {
		return workload.Size{}, err
	}
	l.sizes[id] = size
	return size, nil
}

// withoutUsualPrime drops the prime from a cell's name where it says nothing: if it is the back end's default,
// or if the scheme computes modulo another number anyway.
func (l *Lab) withoutUsualPrime(k results.Key, s *subject) results.Key {
	own, err := l.catalog.NewField(s.field.Name())
	if s.Info().Modulus != s.field.Modulus() || err == nil && own.Modulus() == s.field.Modulus() {
		return cell.Prime.Without(k)
	}
	return k
}

// Info returns the facts about the scheme. For a step without a scheme, it fills in only the back end and the
// modulus.
func (s *subject) Info() schemes.Info {
	if s.scheme == nil {
		return schemes.Info{Backend: s.field.Name(), Modulus: s.field.Modulus()}
	}
	return s.scheme.Info()
}

// IsImpossible reports whether an error of [Lab.Bench] only means that the cell's values do not go
// together, or not on this machine.
func IsImpossible(err error) bool {
	return errors.Is(err, field.ErrUnavailable) || errors.Is(err, poly.ErrDegree) || errors.Is(err, poly.ErrSize)
}

// shared returns the subject of an earlier cell that differs from k only in its size, its kind of request, its
// servers or its traffic. If there is none, it keeps s for later cells and returns that.
func (l *Lab) shared(k results.Key, s *subject) *subject {
	id := cell.Program.Without(k)
	for _, role := range []cell.Role{cell.Size, cell.Servers, cell.Traffic} {
		id = cell.WithoutRole(id, role)
	}
	l.subjects[id] = cmp.Or(l.subjects[id], s)
	return l.subjects[id]
}

// bench returns a bench of the given size, whose cell is not set. All of a subject's benches of one size share
// their inputs.
func (s *subject) bench(size workload.Size) *Bench {
	if s.states[size] == nil {
		s.states[size] = new(state)
	}
	return &Bench{subject: s, size: size, state: s.states[size]}
}
