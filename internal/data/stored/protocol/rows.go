package protocol

import (
	"example.com/dcled/internal/data/values/rowsum"
	"example.com/dcled/schemes"
)

// A Window is the rows of one block, which is what a party has in memory at a time.
type Window struct {
	Block       int
	Start, Size int  // the block's rows in the segment
	HasNext     bool // another block follows, whose first row a sum may need too
}

// Windows returns those of a segment.
func Windows(rows, blockRows int) (windows []Window) {
	for start := 0; start < rows; start += blockRows {
		windows = append(windows, Window{start / blockRows, start, min(blockRows, rows-start), start+blockRows < rows})
	}
	return windows
}

// Programs calls do with each sum that has rows in the window, as a program on the window's inputs.
// The inputs go column by column. Each column has its rows, followed by the next block's first.
func (w Window) Programs(scheme schemes.Scheme, columns int, sums []rowsum.Sum, do func(k int, p schemes.Program) error) error {
	labels, err := Positions(columns * w.Height())
	if err != nil {
		return err
	}
	for k, s := range sums {
		s = s.Within(w.Start, w.Start+w.Size)
		if s.Empty() {
			continue
		}
		f, err := s.Program(w.Start, w.Height(), labels.Len())
		if err != nil {
			return err
		}
		p, err := scheme.Prepare(f, labels)
		if err == nil {
			err = do(k, p)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// Height returns the number of inputs that each column has.
func (w Window) Height() int {
	if w.HasNext {
		return w.Size + 1
	}
	return w.Size
}

// Positions returns labels that only number the inputs of a window. A server needs no others,
// since the real ones serve only to derive masks.
func Positions(n int) (*schemes.Labels, error) { return schemes.ColumnLabels("", 0, n) }
