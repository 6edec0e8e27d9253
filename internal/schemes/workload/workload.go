// Package workload makes the messages and programs that are measured. A
// seed fixes them; it never touches a key.
package workload

import (
	"fmt"
	"math/rand/v2"

	"example.com/dcled/field"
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

// Sized returns the programs of a request, in their variant number id.
func (d *Data) Sized(size Size, id int) ([]*poly.Polynomial, error) {
	if size.shape == nil {
		f, err := d.sparse(size.Degree, size.Terms, id)
		return []*poly.Polynomial{f}, err
	}
	fs, err := (*size.shape)(size.N, size.Degree, d.stream(uint64(id)+1))
	if err == nil && len(fs) != size.Programs {
		err = fmt.Errorf("the shape gave %d programs, and %d before", len(fs), size.Programs)
	}
	return fs, err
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

// Wants is [Data.Want] for each of fs.
func (d *Data) Wants(fs []*poly.Polynomial) ([]field.Elem, error) { return each(fs, d.Want) }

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
