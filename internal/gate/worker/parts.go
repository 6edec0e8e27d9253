package worker

import (
	"bytes"
	"fmt"

	"example.com/dcled/field"
	"example.com/dcled/internal/data/values/dataset"
	"example.com/dcled/internal/finding"
	"example.com/dcled/internal/measure/plan"
	"example.com/dcled/internal/measure/quiet"
	"example.com/dcled/internal/schemes/prf"
	"example.com/dcled/results"
	"example.com/dcled/schemes"
)

// A part is a step that is too small a share of any operation for the gate to see it there.
type part[Output any] struct {
	gauge *quiet.Gauge
	call  func(i int) (Output, error) // for the i-th time in a slice
	right func(Output) bool
}

func (p part[Output]) time(iterations int) (quiet.Slice, error) {
	outputs := make([]Output, iterations)
	slice, err := p.gauge.Time(func() (err error) {
		for i := 0; i < iterations && err == nil; i++ {
			outputs[i], err = p.call(i)
		}
		return err
	})
	for i := 0; i < iterations && err == nil; i++ {
		if !p.right(outputs[i]) {
			err = fmt.Errorf("%w from call %d of %d", finding.ErrWrongResult, i+1, iterations)
		}
	}
	return slice, err
}

func (part[Output]) close() {}

// openMasks derives two masks for each label, as 2S-DCLED does. They must equal those
// of the same labels as a list, which take another path.
func (s *responder) openMasks(c results.Key) (readyCell, error) {
	f, err := s.catalog.NewField(c.Backend)
	if err != nil {
		return nil, s.explain(c, err)
	}
	labels, err := schemes.ColumnLabels("", 0, c.N)
	if err != nil {
		return nil, err
	}
	names := make([]string, c.N)
	for i := range names {
		names[i] = labels.At(i)
	}
	listed, err := schemes.NewLabels(names...)
	if err != nil {
		return nil, err
	}
	masks := prf.New(f, prf.NewKey())
	pair := func() []field.Vector { return []field.Vector{f.NewVector(c.N), f.NewVector(c.N)} }
	want := pair()
	masks.Fill(want, listed, 0)
	var spare [][]field.Vector // a slice reuses the vectors of the last, so that it times no allocation
	return part[[]field.Vector]{
		gauge: s.gauge,
		call: func(i int) ([]field.Vector, error) {
			if i == len(spare) {
				spare = append(spare, pair())
			}
			masks.Fill(spare[i], labels, 0)
			return spare[i], nil
		},
		right: func(got []field.Vector) bool {
			right := true
			for k, v := range got {
				for j := range c.N {
					right = right && v.At(j) == want[k].At(j)
				}
				v.Sub(v, v) // zero it, so that a later call that writes nothing fails the check
			}
			return right
		},
	}, prf.SelfTest()
}

// openShares encodes or decodes the shares of server 1. The bytes that both are checked
// against have been decoded, evaluated and decrypted correctly.
func (s *responder) openShares(c results.Key) (readyCell, error) {
	bench, err := s.bench(c)
	if err != nil {
		return nil, err
	}
	defer bench.Release()
	scheme, shares, want, err := bench.EncodedShares()
	if err != nil {
		return nil, err
	}
	if c.Op == plan.Encode {
		return part[[]byte]{
			gauge: s.gauge,
			call:  func(int) ([]byte, error) { return shares.MarshalBinary() },
			right: func(got []byte) bool { return bytes.Equal(got, want) },
		}, nil
	}
	return part[schemes.Shares]{
		gauge: s.gauge,
		call:  func(int) (schemes.Shares, error) { return scheme.DecodeShares(1, shares.Labels(), want) },
		right: func(got schemes.Shares) bool {
			again, err := got.MarshalBinary()
			return err == nil && bytes.Equal(again, want)
		},
	}, nil
}

// openRead reads one column of a CSV file that is in memory.
func (s *responder) openRead(c results.Key) readyCell {
	text := []byte("id,x\n")
	hundredths := func(row int) int64 { return int64(row) * 7919 % 200_000 }
	for row := range c.N {
		text = fmt.Appendf(text, "%d,%d.%02d\n", row, hundredths(row)/100, hundredths(row)%100)
	}
	return part[*dataset.Table]{
		gauge: s.gauge,
		call: func(int) (*dataset.Table, error) {
			return dataset.Read(bytes.NewReader(text), []string{"x"}, dataset.Options{})
		},
		right: func(t *dataset.Table) bool {
			right := t.Rows() == c.N
			for row := 0; right && row < c.N; row++ {
				x, ok := t.Columns[0].SmallAt(row, -2)
				right = ok && x == hundredths(row)
			}
			return right
		},
	}
}
