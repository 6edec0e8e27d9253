package locate

import (
	"example.com/dcled/field"
	"example.com/dcled/internal/schemes/check"
	"example.com/dcled/schemes"
	"example.com/dcled/schemes/poly"
)

// A server that only hands out data must learn which inputs a program reads, and nothing else of it. It is
// told by a stand-in: the sum of those inputs, which travels like any program and is short.

// Read returns the ascending positions of the inputs that occur in a term of f, or nil if all do.
func Read(f *poly.Polynomial) (positions []int32) {
	if f.IsDense() && f.Degree() > 0 {
		return nil
	}
	read := make([]bool, f.Inputs())
	for t := range f.Terms() {
		for _, input := range t.Inputs {
			read[input] = true
		}
	}
	positions = []int32{}
	for input, isRead := range read {
		if isRead {
			positions = append(positions, int32(input))
		}
	}
	if len(positions) == f.Inputs() {
		return nil
	}
	return positions
}

// StandIn returns the sum of the inputs that f reads.
func StandIn(f *poly.Polynomial) (*poly.Polynomial, error) {
	rows, isSum := f.Rows()
	var err error
	switch {
	case isSum:
		rows.Each, err = sumOfRead(rows.Each)
	case Read(f) == nil:
		rows = poly.Rows{Count: f.Inputs(), First: []int{0}}
		rows.Each, err = poly.NewBuilder(1).Add(field.Uint64(1), 0).Build()
	default:
		return sumOfRead(f)
	}
	if err != nil {
		return nil, err
	}
	return poly.SumOverRows(f.Inputs(), rows)
}

func sumOfRead(f *poly.Polynomial) (*poly.Polynomial, error) {
	b := poly.NewBuilder(f.Inputs())
	read := Read(f)
	if read == nil {
		read = Cover([]int{0}, f.Inputs())
	}
	for _, input := range read {
		b.Add(field.Uint64(1), int(input))
	}
	return b.Build()
}

// EncodedStandIn is [StandIn] for an encoded program. It reads no coefficient of a dense one.
func EncodedStandIn(info *schemes.Info, program []byte) ([]byte, error) {
	f, labels, err := check.Decode(info, program)
	if err != nil {
		return nil, err
	}
	standIn, err := StandIn(f.Polynomial)
	if err != nil {
		return nil, err
	}
	return schemes.EncodeProgram(info.Modulus, standIn, labels)
}
