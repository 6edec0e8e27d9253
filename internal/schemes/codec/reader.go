package codec

import "math"

// A Reader takes big-endian values off the front of Data. Past the end it returns
// zeros and sets Short, so that one check can follow many reads.
type Reader struct {
	Data  []byte
	Short bool
}

// Bytes returns the next n bytes, without copying them.
func (r *Reader) Bytes(n uint64) (b []byte) {
	if n > uint64(len(r.Data)) {
		r.Data = nil
		r.Short = true
		return nil
	}
	b = r.Data[:n:n]
	r.Data = r.Data[n:]
	return b
}

func (r *Reader) number(size uint64) (v uint64) {
	for _, b := range r.Bytes(size) {
		v = v<<8 | uint64(b)
	}
	return v
}

// Byte reads one byte.
func (r *Reader) Byte() byte { return byte(r.number(1)) }

// Count reads a four-byte number. One above math.MaxInt32 is returned as math.MaxInt32, which
// fits any int and exceeds every limit.
func (r *Reader) Count() int { return int(min(r.number(4), math.MaxInt32)) }

// Uint64 reads eight bytes.
func (r *Reader) Uint64() uint64 { return r.number(8) }
