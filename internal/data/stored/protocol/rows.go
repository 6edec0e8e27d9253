package protocol

import (
	"bytes"
	"compress/flate"
	"errors"
	"io"
	"math/bits"

	"example.com/dcled/internal/data/values/rowsum"
	"example.com/dcled/schemes"
)

// A RowSet is a bit for each row of a segment. Nil is the empty set.
type RowSet []byte

// NewRowSet returns the set of the given members, for a segment with the given number of rows.
func NewRowSet(rows int, members []int32) (s RowSet) {
	if len(members) > 0 {
		s = make(RowSet, (rows+7)/8)
	}
	for _, row := range members {
		s[row/8] |= 1 << (row % 8)
	}
	return s
}

// Has reports whether a row is in the set.
func (s RowSet) Has(row int) bool { return s != nil && s[row/8]>>(row%8)&1 == 1 }

// Len returns the number of rows in the set.
func (s RowSet) Len() (n int) {
	for _, b := range s {
		n += bits.OnesCount8(b)
	}
	return n
}

// Union returns the rows that are in either set. It may change s.
func (s RowSet) Union(other RowSet) RowSet {
	if s == nil {
		return other
	}
	for i, b := range other {
		s[i] |= b
	}
	return s
}

// DecodeRowSet is the inverse of [Compress], for a segment with the given number of rows.
func DecodeRowSet(data []byte, rows int) (RowSet, error) {
	s, err := Expand(data, (rows+7)/8)
	if err == nil && s != nil && (len(s) != (rows+7)/8 || rows%8 != 0 && s[rows/8]>>(rows%8) != 0) {
		err = errors.New("a set of rows does not fit its segment")
	}
	return s, err
}

// Compress compresses data with DEFLATE. Empty data stays empty.
func Compress(data []byte) []byte {
	if len(data) == 0 {
		return nil
	}
	var out bytes.Buffer
	w, _ := flate.NewWriter(&out, flate.DefaultCompression) // the level is valid, and writing to a buffer cannot fail
	_, _ = w.Write(data)
	_ = w.Close()
	return out.Bytes()
}

// Expand is the inverse of [Compress]. It stops one byte past the limit.
func Expand(data []byte, limit int) ([]byte, error) {
	if len(data) == 0 {
		return nil, nil
	}
	return io.ReadAll(io.LimitReader(flate.NewReader(bytes.NewReader(data)), int64(limit)+1))
}

// A Window is the complete rows of one block, which is what a party has in memory at a time.
type Window struct {
	Block       int
	Start, Size int     // the block's rows in the segment
	Keep        []int32 // the complete ones, counted in the block; nil if all are
	First       int     // the number of complete rows before the block
	Count       int     // and in it
	Next        int     // the first complete row after the block, in the segment; 0 if there is none
}

// Windows returns those of a segment's blocks that have a complete row.
func Windows(rows, blockRows int, skipped RowSet) (windows []Window) {
	first := 0
	for start := 0; start < rows; start += blockRows {
		w := Window{Block: start / blockRows, Start: start, Size: min(blockRows, rows-start), First: first}
		w.Count = w.Size
		if skipped != nil {
			for row := range w.Size {
				if !skipped.Has(start + row) {
					w.Keep = append(w.Keep, int32(row))
				}
			}
			w.Count = len(w.Keep)
		}
		if w.Count == 0 {
			continue
		}
		if len(windows) > 0 {
			windows[len(windows)-1].Next = w.Row(0)
		}
		windows = append(windows, w)
		first += w.Count
	}
	return windows
}

// Row returns the window's complete row number i, counted in the segment.
func (w Window) Row(i int) int {
	if w.Keep != nil {
		i = int(w.Keep[i])
	}
	return w.Start + i
}

// Programs calls do with each sum that has rows in the window, as a program on the window's inputs.
// The inputs go column by column. Each column has its complete rows, followed by row Next if there
// is one.
func (w Window) Programs(scheme schemes.Scheme, columns int, sums []rowsum.Sum, do func(k int, p schemes.Program) error) error {
	labels, err := Positions(columns * w.Height())
	if err != nil {
		return err
	}
	for k, s := range sums {
		s = s.Within(w.First, w.First+w.Count)
		if s.Empty() {
			continue
		}
		f, err := s.Program(w.First, w.Height(), labels.Len())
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
func (w Window) Height() int { return w.Count + min(w.Next, 1) }

// Positions returns labels that only number the inputs of a window. A server needs no others,
// since the real ones serve only to derive masks.
func Positions(n int) (*schemes.Labels, error) { return schemes.ColumnLabels("", 0, n) }
