package codec

import "math"

// The kinds of encoded labels.
const (
	Listed byte = iota
	Numbered
)

// MaxPrefix bounds the prefix of labels that are kept as a range. That limits the memory that a
// short encoding can expand to.
const MaxPrefix = 255

// CheckRange checks the prefix and the first number of a range of count labels.
func CheckRange(prefix []byte, first uint64, count int) error {
	if len(prefix) > MaxPrefix || first > uint64(math.MaxInt-count) {
		return Malformed("a range of labels with a prefix of more than %d bytes, or with numbers past %d", MaxPrefix, math.MaxInt)
	}
	return nil
}

// RangeSize bounds the bytes that a range of labels takes as a list.
func RangeSize(prefixSize, count int) uint64 {
	const length, digits = 4, 19
	return uint64(count) * uint64(length+prefixSize+digits)
}

// LabelsSize bounds the bytes that the program's labels take as a list.
func (h *Header) LabelsSize() uint64 {
	if r := (Reader{Data: h.Labels}); r.Byte() == Numbered {
		r.Bytes(4 + 8)
		return RangeSize(len(r.Data), h.Inputs)
	}
	return uint64(len(h.Labels))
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
