// Package workload makes the messages and dense programs that are measured. A
// seed fixes them; it never touches a key.
package workload

import (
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

// New returns the data for a seed. Schemes with the same modulus get the same
// data and programs, and fewer inputs are the first few of more.
func New(m field.Modulus, n int, seed uint64) (*Data, error) {
	labels, err := schemes.NumberedLabels("x", 0, n)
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

// Want returns the value of f on the data, from the reference evaluator.
func (d *Data) Want(f *poly.Polynomial) (field.Elem, error) { return f.Eval(d.modulus, d.Messages) }

// stream returns uniform values by index, so that no program has to be stored.
func (d *Data) stream(id uint64) func(k int) field.Elem {
	m, bits := d.modulus, d.modulus.Bits()
	words := (bits + 63) / 64
	base := rand.NewPCG(d.seed, id).Uint64()
	return func(k int) (e field.Elem) {
		var source rand.PCG
		source.Seed(base, uint64(k)*0x9e3779b97f4a7c15) // spread neighbouring k over the state
		for {
			for i := range words {
				e[i] = source.Uint64()
			}
			if e[words-1] >>= 64*words - bits; m.Contains(e) {
				return e
			}
		}
	}
}
