package timing

import (
	"example.com/dcled/internal/schemes/workload"
	"example.com/dcled/schemes"
)

// A reuse is the timed program as it was prepared for other data, and the encoded labels of the bench's.
type reuse struct {
	earlier schemes.Program
	labels  []byte
}

// reuse prepares the program for earlier labels. It returns nil unless the cell times a reused program.
func (b *Bench) reuse() (_ *reuse, err error) {
	if !b.reusedProgram() {
		return nil, nil
	}
	if err := b.needProgram(); err != nil {
		return nil, err
	}
	other, err := schemes.ColumnLabels("earlier", 0, b.size.N)
	if err != nil {
		return nil, err
	}
	r := new(reuse)
	if r.earlier, err = schemes.Relabel(b.timed.program, other); err != nil {
		return nil, err
	}
	r.labels, err = b.data.Labels.MarshalBinary()
	return r, err
}

// bind returns the program for one call: the prepared one, if r is nil.
func (r *reuse) bind(prepared schemes.Program) (schemes.Program, error) {
	if r == nil {
		return prepared, nil
	}
	return workload.Reuse(r.earlier, r.labels)
}
