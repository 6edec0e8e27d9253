package catalanofiore

import (
	"slices"

	"example.com/dcled/field"
	"example.com/dcled/internal/schemes/codec"
)

// symmetric builds encoded rows of the gradient of an encoded quadratic part. That gradient is
// the triangle of coefficients plus its transpose, so all entries off the diagonal are copied
// without decoding.
type symmetric struct {
	ring     field.Field
	f        codec.Polynomial
	n, size  int
	encoding []byte // reused from one call of rows to the next
}

func newSymmetric(ring field.Field, f codec.Polynomial) *symmetric {
	return &symmetric{ring: ring, f: f, n: f.Inputs(), size: ring.Modulus().Size()}
}

// bandRows is how many rows are made at a time: few enough to stay in the cache.
const bandRows = 32

// rows returns rows lo to hi-1, which are valid until the next call.
func (s *symmetric) rows(lo, hi int) [][]byte {
	n, size := s.n, s.size
	s.encoding = slices.Grow(s.encoding[:0], (hi-lo)*n*size)[:(hi-lo)*n*size]
	rows := slices.Collect(slices.Chunk(s.encoding, n*size))
	for band := lo; band < hi; band += bandRows {
		end := min(band+bandRows, hi)
		for i := range end - 1 {
			first := max(band, i+1)
			s.scatter(rows[first-lo:end-lo], i, s.f.Coefficients[productTerm(n, i, first)*size:])
		}
		for j := band; j < end; j++ {
			copy(rows[j-lo][j*size:], s.f.Coefficients[productTerm(n, j, j)*size:])
			square := s.f.Coefficient(productTerm(n, j, j))
			s.ring.Modulus().Append(rows[j-lo][:j*size], s.ring.Add(square, square))
		}
	}
	return rows
}

// scatter copies one of the entries into the given column of each row.
func (s *symmetric) scatter(rows [][]byte, column int, entries []byte) {
	if s.size == 16 { // a copy of fixed length needs no call
		for r, row := range rows {
			*(*[16]byte)(row[16*column:]) = [16]byte(entries[16*r:])
		}
		return
	}
	for r, row := range rows {
		copy(row[s.size*column:][:s.size], entries[s.size*r:])
	}
}

// quadraticGradientAt is the gradient at x, without ever holding its matrix. The
// coefficients must have been checked.
func quadraticGradientAt(ring field.Field, f codec.Polynomial, x field.Vector) (field.Vector, error) {
	s, y := newSymmetric(ring, f), ring.NewVector(x.Len())
	for lo := 0; lo < s.n; lo += bandRows {
		hi := min(lo+bandRows, s.n)
		shape := field.Shape{Columns: s.n, Starts: make([]int, hi-lo)}
		if err := field.MulEncoded(ring, shape, s.rows(lo, hi), []field.Vector{y.Slice(lo, hi)}, []field.Vector{x}); err != nil {
			return nil, err
		}
	}
	return y, nil
}

// productTerm returns the number of the term x_i x_j of a dense polynomial in n inputs, for i <= j.
func productTerm(n, i, j int) int { return 1 + n + i*n - i*(i-1)/2 + j - i }
