// Package workload makes the messages and programs that are measured. A
// seed fixes them; it never touches a key.
package workload

import (
	"fmt"
	"math/rand/v2"

	"example.com/dcled/field"
	"example.com/dcled/internal/schemes/monomial"
	"example.com/dcled/schemes"
	"example.com/dcled/schemes/poly"
)

// Data is n labelled messages, uniform in a message space.
type Data struct {
	Labels   *schemes.Labels
	Messages []field.Elem

	modulus field.Modulus
	seed    uint64
}

// New returns the data for a seed. Schemes with the same modulus get the same data and programs,
// and the messages for a smaller n are a prefix of those for a larger one.
func New(m field.Modulus, n int, seed uint64) (*Data, error) {
	labels, err := schemes.ColumnLabels("", 0, n) // a name would add to the sizes that are measured
	if err != nil {
		return nil, err
	}
	d := &Data{labels, make([]field.Elem, n), m, seed}
	message := d.stream(0)
	for i := range d.Messages {
		d.Messages[i] = message(i)
	}
	return d, nil
}

// Program returns dense program number id, with uniform coefficients.
func (d *Data) Program(degree, id int) (*poly.Polynomial, error) {
	return poly.Dense(len(d.Messages), degree, d.stream(uint64(id)+1))
}

// A Size says how large a program is.
type Size struct {
	N     int // inputs
	Terms int // of a sparse program; 0 for a dense one
	// Powers makes the sparse program a sum of powers, with one term for each input.
	Powers bool
}

// Check refuses a size that no program of the given degree can have.
func (s Size) Check(degree int) error {
	if s.Terms == 0 {
		_, err := poly.DenseLen(s.N, degree)
		return err
	}
	if s.Terms < 0 || s.Terms > poly.MaxTerms {
		return fmt.Errorf("%w: %d terms; the number must be from 1 to %d, or 0 for a dense program", poly.ErrSize, s.Terms, poly.MaxTerms)
	}
	_, err := poly.DenseLen(s.N, 0) // checks the inputs alone
	return err
}

// Len returns the number of terms of a program of the given degree.
func (s Size) Len(degree int) int {
	if s.Terms > 0 {
		return s.Terms
	}
	return monomial.Count(s.N+1, degree)
}

// TermBytes returns how many bytes the terms take in the encoding of a program.
func (s Size) TermBytes(degree int, m field.Modulus) int64 {
	listed := int64(m.Size() + 1 + 4*degree)
	switch {
	case s.Powers:
		const rowHeader = 18 // where a row starts, and its outline
		return rowHeader + listed
	case s.Terms > 0:
		return int64(s.Terms) * listed
	}
	return int64(s.Len(degree)) * int64(m.Size())
}

// Products returns how many of a program's terms multiply two inputs or more.
func (s Size) Products(degree int) int {
	if s.Terms > 0 {
		return s.Terms
	}
	return s.Len(degree) - s.N - 1
}

// Shrunk returns a size of the same kind on at most n inputs. If it is sparse, it
// has as many terms as a dense quadratic program on n inputs has products.
func (s Size) Shrunk(n int) Size {
	s.N = min(s.N, n)
	s.Terms = min(s.Terms, Size{N: n}.Products(2))
	if s.Powers {
		s.Terms = s.N
	}
	return s
}

// Sized returns program number id of the given size.
func (d *Data) Sized(size Size, degree, id int) (*poly.Polynomial, error) {
	switch {
	case size.Powers:
		return d.powers(degree, id)
	case size.Terms > 0:
		return d.sparse(degree, size.Terms, id)
	}
	return d.Program(degree, id)
}

// powers returns id + 1 times the sum of the inputs' powers, so that programs differ in their results. Like the
// queries of a table it is a sum over rows, and so takes a few bytes whatever its size.
func (d *Data) powers(degree, id int) (*poly.Polynomial, error) {
	n := len(d.Messages)
	each, err := poly.NewBuilder(1).Add(field.Uint64(uint64(id)+1), make([]int, degree)...).Build()
	if err != nil {
		return nil, err
	}
	return poly.SumOverRows(n, poly.Rows{Each: each, First: []int{0}, Count: n})
}

// sparse returns a program whose terms all have the full degree. Their inputs are drawn uniformly and
// independently, so a monomial may occur twice.
func (d *Data) sparse(degree, terms, id int) (*poly.Polynomial, error) {
	n := len(d.Messages)
	coefficient := d.stream(uint64(id) + 1)
	b := poly.NewBuilder(n)
	inputs := make([]int, degree)
	random := rand.New(rand.NewPCG(^d.seed, uint64(id)))
	for k := range terms {
		for i := range inputs {
			inputs[i] = random.IntN(n)
		}
		b.Add(coefficient(k), inputs...)
	}
	return b.Build()
}

// Want returns the value of f on the data, from the reference evaluator.
func (d *Data) Want(f *poly.Polynomial) (field.Elem, error) { return f.Eval(d.modulus, d.Messages) }

// stream returns uniform values by index, so that no program has to be stored.
func (d *Data) stream(id uint64) func(k int) field.Elem {
	m := d.modulus
	bits := d.modulus.Bits()
	words := (bits + 63) / 64
	base := rand.NewPCG(d.seed, id).Uint64()
	const spread = 0x9e3779b97f4a7c15 // takes neighbouring k far apart in the state
	if bits == 128 && m[1] > 0 {
		// The same values, faster. This matters because a timed Prepare calls it for each term.
		return func(k int) field.Elem {
			var source rand.PCG
			source.Seed(base, uint64(k)*spread)
			for {
				lo := source.Uint64()
				hi := source.Uint64()
				if hi < m[1] || hi == m[1] && lo < m[0] {
					return field.Elem{lo, hi}
				}
			}
		}
	}
	return func(k int) (e field.Elem) {
		var source rand.PCG
		source.Seed(base, uint64(k)*spread)
		for {
			for i := range words {
				e[i] = source.Uint64()
			}
			e[words-1] >>= 64*words - bits
			if m.Contains(e) {
				return e
			}
		}
	}
}

// Later returns n further messages under labels of their own, for a program that is reused.
func Later(m field.Modulus, n int, seed uint64) (*Data, error) {
	d, err := New(m, n, ^seed)
	if err != nil {
		return nil, err
	}
	d.Labels, err = schemes.ColumnLabels("b", 0, n)
	return d, err
}

// Reuse binds a program to encoded labels. Each timed call decodes them anew, as a server must, so none
// finds what an earlier call has worked out about them.
func Reuse(p schemes.Program, encodedLabels []byte) (schemes.Program, error) {
	labels, err := schemes.DecodeLabels(encodedLabels)
	if err != nil {
		return nil, err
	}
	return schemes.Relabel(p, labels)
}
