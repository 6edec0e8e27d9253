package field

// Bulk is a [Vector] that takes and gives many elements in one call, which is several times faster than
// Set and At. The interface is optional: [SetAll], [EncodeVectors] and [DecodeVectors] use it when they can,
// and work on any other Vector too.
type Bulk interface {
	// SetAll sets the vector to as many elements as it has.
	SetAll(from []Elem)

	// Encode and Decode work on elements lo to hi-1, whose encodings start stride bytes apart. They are called
	// only if those have 16 bytes. Decode reports whether all are less than the modulus.
	Encode(dst []byte, stride, lo, hi int)
	Decode(data []byte, stride, lo, hi int) bool
}

// bulkSize is the length of the encodings that a [Bulk] handles.
const bulkSize = 16

// SetAll sets v to the given elements, of which there are v.Len().
func SetAll(v Vector, from []Elem) {
	if b, ok := v.(Bulk); ok {
		b.SetAll(from)
		return
	}
	for i, e := range from {
		v.Set(i, e)
	}
}

// EncodeVectors fills dst with the encodings of some vectors of one length: element 0 of each, then
// element 1 of each, and so on.
func EncodeVectors(dst []byte, m Modulus, vectors []Vector) {
	size := m.Size()
	stride := size * len(vectors)
	interleave(vectors, func(k, lo, hi int) bool {
		part := dst[lo*stride+k*size:]
		if b, ok := vectors[k].(Bulk); ok && size == bulkSize {
			b.Encode(part, stride, lo, hi)
			return true
		}
		for i := range hi - lo {
			m.Append(part[i*stride:][:0], vectors[k].At(lo+i))
		}
		return true
	})
}

// DecodeVectors is the inverse of [EncodeVectors], for data of the right length. It reports whether all
// values are less than the modulus. If not, the vectors must not be used.
func DecodeVectors(vectors []Vector, m Modulus, data []byte) bool {
	size := m.Size()
	stride := size * len(vectors)
	return interleave(vectors, func(k, lo, hi int) bool {
		part := data[lo*stride+k*size:]
		if b, ok := vectors[k].(Bulk); ok && size == bulkSize {
			return b.Decode(part, stride, lo, hi)
		}
		for i := range hi - lo {
			e := fromBytes(part[i*stride:][:size])
			if !m.Contains(e) {
				return false
			}
			vectors[k].Set(lo+i, e)
		}
		return true
	})
}

// interleave calls do for parts of each vector in turn, until it returns false. The parts are so short
// that their encodings stay in the cache from one vector to the next.
func interleave(vectors []Vector, do func(k, lo, hi int) bool) bool {
	const length = 256
	n := vectors[0].Len()
	for lo := 0; lo < n; lo += length {
		for k := range vectors {
			if !do(k, lo, min(lo+length, n)) {
				return false
			}
		}
	}
	return true
}
