// Package codec is the encoding of programs, which docs/formats.md describes.
// Package schemes has its public functions. The schemes use it directly, to reach a
// dense program's coefficients without first making a pass to check them.
package codec

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math"
	"math/big"
	"slices"

	"example.com/dcled/field"
	"example.com/dcled/internal/schemes/fingerprint"
	"example.com/dcled/schemes/poly"
)

// version starts the encoding of a program. Format 1 is the same without the fingerprint.
const version = 2

// FingerprintSize is how many bytes of a program are its fingerprint: the hash of its labels plus that
// of its polynomial. Servers copy it into their answers, since hashing a dense program anew would add a
// fifth to their time.
const FingerprintSize = 8

// The kinds of polynomial.
const (
	dense byte = iota
	sparse
	sumOverRows
)

// Malformed returns an error that wraps [field.ErrEncoding].
func Malformed(format string, args ...any) error {
	return fmt.Errorf("%w: %s", field.ErrEncoding, fmt.Sprintf(format, args...))
}

// CheckFits refuses a size in bytes that is too large for a slice on this processor.
func CheckFits(what string, size int64) error {
	if size > math.MaxInt {
		return fmt.Errorf("%w: %s takes %d bytes, which needs a 64-bit processor", poly.ErrSize, what, size)
	}
	return nil
}

// Encode returns the encoding of a program, given the encoding and the hash of its labels.
func Encode(m field.Modulus, labels []byte, labelsHash uint64, f *poly.Polynomial) ([]byte, error) {
	data := make([]byte, 0, 128+len(labels))
	data = appendModulus(append(data, version), m)
	at := len(data)
	data = append(data, make([]byte, FingerprintSize)...)
	data = binary.BigEndian.AppendUint64(data, uint64(len(labels)))
	data, hash, err := appendPolynomial(append(data, labels...), m, f)
	if err != nil {
		return nil, err
	}
	binary.BigEndian.PutUint64(data[at:], labelsHash+hash)
	return data, nil
}

func appendModulus(dst []byte, m field.Modulus) []byte {
	for _, word := range slices.Backward(m[:]) {
		dst = binary.BigEndian.AppendUint64(dst, word)
	}
	return dst
}

// appendPolynomial also returns the hash of f.
func appendPolynomial(dst []byte, m field.Modulus, f *poly.Polynomial) ([]byte, uint64, error) {
	header := func(kind byte, count int) []byte {
		return appendCount(appendCount(append(dst, kind, byte(f.Degree())), f.Inputs()), count)
	}
	if rows, ok := f.Rows(); ok {
		dst = appendCount(header(sumOverRows, rows.Count), len(rows.First))
		for _, first := range rows.First {
			dst = appendCount(dst, first)
		}
		dst, _, err := appendPolynomial(dst, m, rows.Each)
		return dst, fingerprint.Polynomial(f), err
	}
	kind := sparse
	if f.IsDense() {
		kind = dense
	}
	dst = header(kind, f.Len())
	if err := CheckFits("the encoded program", int64(len(dst))+int64(f.Len())*int64(m.Size())); err != nil {
		return nil, 0, err
	}
	return appendTerms(slices.Grow(dst, f.Len()*m.Size()), m, f)
}

func appendCount(dst []byte, n int) []byte { return binary.BigEndian.AppendUint32(dst, uint32(n)) }

// A Header describes an encoded program whose labels and terms have not been decoded yet.
type Header struct {
	Labels         []byte // still encoded
	Inputs, Degree int
	Terms          int // in all rows together
	Dense          bool
	Fingerprint    uint64 // 0 in format 1, which has none

	modulus field.Modulus
	rows    int    // the number of rows of a sum over rows, or else 0
	first   []byte // its encoded poly.Rows.First
	each    outline
	terms   []byte
}

// An outline is the fixed fields that start an encoded polynomial. Its count is the number of
// terms, or of rows for a sum over rows.
type outline struct {
	kind                  byte
	degree, inputs, count int
}

// Parse reads all of a program but its labels and its terms, in constant time and
// memory. It checks that the data is long enough for the terms that it declares.
func Parse(m field.Modulus, data []byte) (*Header, error) {
	r := Reader{Data: data}
	format := r.Byte()
	if !r.Short && (format < 1 || format > version) {
		return nil, Malformed("the program has format %d, and this version reads formats 1 to %d", format, version)
	}
	if modulus := r.Bytes(32); !r.Short && !bytes.Equal(modulus, appendModulus(make([]byte, 0, 32), m)) {
		return nil, Malformed("the program is for the modulus %v, not %v", new(big.Int).SetBytes(modulus), m)
	}
	h := &Header{modulus: m}
	if format > 1 {
		h.Fingerprint = r.Uint64()
	}
	h.Labels = r.Bytes(r.Uint64())
	whole := r.outline()
	h.each = whole
	if whole.kind == sumOverRows {
		h.rows = whole.count
		h.first = r.Bytes(4 * uint64(r.Count()))
		h.each = r.outline()
	}
	if r.Short {
		return nil, Malformed("the program ends before its terms")
	}
	h.Inputs = whole.inputs
	h.Degree = whole.degree
	h.Dense = whole.kind == dense
	h.terms = r.Data
	if err := h.check(whole); err != nil {
		return nil, err
	}
	if CountLabels(h.Labels) != h.Inputs {
		return nil, Malformed("the program does not have one label for each of its %d inputs", h.Inputs)
	}
	h.Terms = max(h.rows, 1) * h.each.count
	return h, nil
}

func (r *Reader) outline() outline { return outline{r.Byte(), int(r.Byte()), r.Count(), r.Count()} }

func (h *Header) check(whole outline) error {
	denseDegree := 0
	size := int64(h.modulus.Size())
	if h.Dense {
		denseDegree = whole.degree
	}
	terms, err := poly.DenseLen(whole.inputs, denseDegree) // at degree 0 it checks the inputs alone
	switch listed := int64(h.each.count); {
	case err != nil:
		return err
	case whole.kind > sumOverRows:
		return Malformed("a polynomial of the unknown kind %d", whole.kind)
	case whole.degree > poly.MaxDegree:
		return fmt.Errorf("%w %d: the limit is %d", poly.ErrDegree, whole.degree, poly.MaxDegree)
	case whole.kind == sumOverRows && (h.rows == 0 || h.each.kind != sparse || h.each.degree != whole.degree || 4*int64(h.each.inputs) != int64(len(h.first))):
		return Malformed("a sum over rows does not match its row")
	case int64(max(h.rows, 1))*listed > poly.MaxTerms:
		return fmt.Errorf("%w: past the limit of %d terms", poly.ErrSize, poly.MaxTerms)
	case h.Dense && (terms != whole.count || int64(len(h.terms)) != listed*size):
		return Malformed("a dense program of this size has %d terms in %d bytes, not %d in %d", terms, int64(terms)*size, listed, len(h.terms))
	case int64(len(h.terms)) < listed*size:
		return Malformed("%d bytes are too few for %d terms", len(h.terms), listed)
	}
	return nil
}

// Listed returns how many terms and variables the encoding writes out. For a sum
// over rows those are one row's.
func (h *Header) Listed() (terms, variables int) { return h.each.count, len(h.first) / 4 }

// Polynomial decodes the terms. Those of a dense program stay encoded and unchecked.
func (h *Header) Polynomial() (Polynomial, error) {
	if h.Dense {
		return h.dense()
	}
	f, err := h.sparse()
	if err == nil && h.rows > 0 {
		first := make([]int, h.each.inputs)
		list := Reader{Data: h.first}
		for v := range first {
			first[v] = list.Count()
		}
		f, err = poly.SumOverRows(h.Inputs, poly.Rows{Each: f, First: first, Count: h.rows})
	}
	return Polynomial{Polynomial: f, Fingerprint: h.Fingerprint}, err
}
