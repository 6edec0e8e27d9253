package codec

import (
	"encoding/binary"
	"math"
)

// The kinds of encoded labels.
const (
	Listed byte = iota
	Numbered
)

// MaxPrefix bounds the prefix of labels that are kept as a range. That limits the memory that a
// short encoding can expand to.
const MaxPrefix = 255

// EncodeRange returns the encoding of a range of labels.
func EncodeRange(prefix string, first, count int) []byte {
	data := appendCount([]byte{Numbered}, count)
	data = binary.BigEndian.AppendUint64(data, uint64(first))
	return append(data, prefix...)
}

// CheckRange checks the prefix and the first number of a range of count labels.
func CheckRange(prefix []byte, first uint64, count int) error {
	if len(prefix) > MaxPrefix || first > uint64(math.MaxInt-count) {
		return Malformed("a range of labels with a prefix of more than %d bytes, or with numbers past %d", MaxPrefix, math.MaxInt)
	}
	return nil
}

// ListSize bounds the bytes that count labels take as a list, given the size of their encoding.
func ListSize(count int, encodedSize uint64) uint64 {
	const beforePrefix = 13 // the kind, the count and the first number of a range
	if encodedSize < beforePrefix || encodedSize > beforePrefix+MaxPrefix {
		return encodedSize // no range has this size, so they are a list already
	}
	const length, digits = 4, 19
	return uint64(count) * (length + encodedSize - beforePrefix + digits)
}

// CountLabels returns how many labels an encoding declares, or 0 if it is too short to say.
func CountLabels(encoded []byte) int {
	r := Reader{Data: encoded}
	r.Byte() // the kind
	return r.Count()
}

// Names decodes count labels, each a 4-byte length and then its bytes.
func Names(data []byte, count int) ([]string, error) {
	if count > len(data)/4 {
		return nil, Malformed("%d bytes are too few for %d labels", len(data), count)
	}
	r := Reader{Data: data}
	text := string(data)
	names := make([]string, count) // one string backs them all
	for i := range names {
		size := len(r.Bytes(uint64(r.Count())))
		if r.Short {
			return nil, Malformed("label %d runs past the declared size", i)
		}
		end := len(data) - len(r.Data)
		names[i] = text[end-size : end]
	}
	if len(r.Data) > 0 {
		return nil, Malformed("%d bytes after the last label", len(r.Data))
	}
	return names, nil
}
