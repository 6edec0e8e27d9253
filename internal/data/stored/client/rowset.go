package client

import (
	"bytes"
	"compress/flate"
	"io"
	"math/bits"
)

// A rowSet is a bit for each row of a segment. Nil is the empty set.
type rowSet []byte

// newRowSet returns the set of the given members, for a segment with the given number of rows.
func newRowSet(rows int, members []int32) (s rowSet) {
	if len(members) > 0 {
		s = make(rowSet, (rows+7)/8)
	}
	for _, row := range members {
		s[row/8] |= 1 << (row % 8)
	}
	return s
}

// Has reports whether a row is in the set.
func (s rowSet) Has(row int) bool { return s != nil && s[row/8]>>(row%8)&1 == 1 }

// Len returns the number of rows in the set.
func (s rowSet) Len() (n int) {
	for _, b := range s {
		n += bits.OnesCount8(b)
	}
	return n
}

// Union returns the rows that are in either set. It may change s.
func (s rowSet) Union(other rowSet) rowSet {
	if s == nil {
		return other
	}
	for i, b := range other {
		s[i] |= b
	}
	return s
}

// deflate encodes data as DEFLATE, at one of that package's levels. Empty data stays empty.
func deflate(data []byte, level int) []byte {
	if len(data) == 0 {
		return nil
	}
	var out bytes.Buffer
	w, _ := flate.NewWriter(&out, level) // the level is valid, and writing to a buffer cannot fail
	_, _ = w.Write(data)
	_ = w.Close()
	return out.Bytes()
}

// expand is the inverse of [deflate]. Its data come from a sealed note, and so need no limit.
func expand(data []byte) ([]byte, error) {
	if len(data) == 0 {
		return nil, nil
	}
	return io.ReadAll(flate.NewReader(bytes.NewReader(data)))
}
