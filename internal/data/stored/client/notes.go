package client

import (
	"bytes"
	"compress/flate"
	"encoding/binary"
	"errors"
	"math/big"
	"strconv"

	"example.com/dcled/internal/data/values/decimal"
	"example.com/dcled/internal/schemes/codec"
)

// Besides its blocks of shares, a segment has sealed records, called notes. One per column holds
// its range and its empty rows, and one more holds the line number of each row.

var linesKey = []byte{'l'}

func noteKey(column int) []byte { return binary.BigEndian.AppendUint32([]byte{'n'}, uint32(column)) }

// columnName returns the name of a column in the labels of its values.
func columnName(column int) string { return strconv.Itoa(column) }

// encodeNote pads, since the length of a note on a few rows would give their values away. It
// does not compress the empty rows, since the length would then tell how many there are.
func encodeNote(r decimal.Range, empty rowSet) []byte {
	const numberStep, noteStep = 64, 256
	note := binary.BigEndian.AppendUint32(nil, uint32(int32(r.Exp)))
	for _, part := range [][]byte{r.Max.FillBytes(make([]byte, (r.Max.BitLen()/(8*numberStep)+1)*numberStep)), deflate(empty, flate.NoCompression)} {
		note = append(binary.BigEndian.AppendUint32(note, uint32(len(part))), part...)
	}
	return append(note, make([]byte, noteStep-len(note)%noteStep)...)
}

// A columnNote is what a segment knows of one column.
type columnNote struct {
	decimal.Range
	empty rowSet
}

func (sv *server) columnNote(table []byte, s segment, column int) (columnNote, error) {
	note, err := sv.note(table, s, noteKey(column))
	if err != nil {
		return columnNote{}, err
	}
	return decodeNote(note)
}

func (sv *server) lines(table []byte, s segment) ([]int32, error) {
	note, err := sv.note(table, s, linesKey)
	if err != nil {
		return nil, err
	}
	return decodeLines(note, s.Rows)
}

func decodeNote(note []byte) (columnNote, error) {
	if len(note) < 8 {
		return columnNote{}, errors.New("a note is cut short")
	}
	r := codec.Reader{Data: note[4:]}
	fixed := decimal.Range{Exp: int(int32(binary.BigEndian.Uint32(note))), Max: new(big.Int).SetBytes(r.Bytes(uint64(r.Count())))}
	empty, err := expand(r.Bytes(uint64(r.Count())))
	return columnNote{fixed, empty}, err
}

// encodeLines stores each line as its distance from the last, which is nearly always 1.
func encodeLines(lines []int32, shift int) []byte {
	var steps []byte
	last := -shift
	for _, line := range lines {
		steps = binary.AppendUvarint(steps, uint64(int(line)-last))
		last = int(line)
	}
	return deflate(steps, flate.DefaultCompression)
}

func decodeLines(note []byte, rows int) ([]int32, error) {
	steps, err := expand(note)
	r := bytes.NewReader(steps)
	lines := make([]int32, rows)
	line := uint64(0)
	for i := 0; i < rows && err == nil; i++ {
		var step uint64
		step, err = binary.ReadUvarint(r)
		line += step
		lines[i] = int32(line)
	}
	return lines, err
}
