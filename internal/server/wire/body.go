package wire

import (
	"cmp"
	"encoding/binary"
	"fmt"
	"io"

	"example.com/dcled/field"
	"example.com/dcled/internal/schemes/codec"
	"example.com/dcled/schemes"
	"example.com/dcled/schemes/poly"
)

// maxBody keeps sums of declared sizes far from overflow. A server's memory cap
// is the limit that matters.
const maxBody = 1 << 40

// DescribeLabels returns the header of labels for a server of the given revision.
func DescribeLabels(labels *schemes.Labels, revision uint32) *Labels {
	h := &Labels{Count: uint32(labels.Len())}
	if prefix, first, ok := labels.Range(); ok && revision >= RangesRevision {
		h.Range = &Range{Prefix: []byte(prefix), First: uint64(first)}
		return h
	}
	for i := range labels.Len() {
		h.Size += 4 + uint64(len(labels.At(i)))
	}
	return h
}

// Write writes the labels that h describes, as the start of a body.
func (h *Labels) Write(w io.Writer, labels *schemes.Labels) error {
	if h.Range != nil {
		return nil
	}
	var buf []byte
	for i := range labels.Len() {
		buf = append(binary.BigEndian.AppendUint32(buf[:0], uint32(len(labels.At(i)))), labels.At(i)...)
		if _, err := w.Write(buf); err != nil {
			return err
		}
	}
	return nil
}

// Check refuses a header that no body could match.
func (h *Labels) Check() error {
	least := 4 * uint64(h.GetCount())
	most := uint64(maxBody)
	if h.GetRange() != nil {
		least, most = 0, 0
	}
	if h.GetCount() < 1 || h.Count > poly.MaxInputs || h.Size < least || h.Size > most {
		return fmt.Errorf("%w: %d labels in %d bytes", poly.ErrSize, h.GetCount(), h.GetSize())
	}
	return codec.CheckRange(h.Range.GetPrefix(), h.Range.GetFirst(), int(h.Count))
}

// ListSize bounds the bytes that the labels take as a list.
func (h *Labels) ListSize() uint64 {
	if h.Range != nil {
		return codec.RangeSize(len(h.Range.Prefix), int(h.Count))
	}
	return h.Size
}

// Read is the inverse of [Labels.Write]. The header must have passed Check.
func (h *Labels) Read(r io.Reader) (*schemes.Labels, error) {
	if h.Range != nil {
		return schemes.NumberedLabels(string(h.Range.Prefix), int(h.Range.First), int(h.Count))
	}
	data := make([]byte, h.Size)
	if _, err := io.ReadFull(r, data); err != nil {
		return nil, err
	}
	names, err := codec.Names(data, int(h.Count))
	if err != nil {
		return nil, err
	}
	return schemes.NewLabels(names...)
}

// Check refuses a header that no body could match.
func (h *Request) Check() error {
	if h.Size < 1 || h.Size > maxBody {
		return fmt.Errorf("%w: a program of %d bytes", poly.ErrSize, h.Size)
	}
	return nil
}

// Check refuses a header that no body could match.
func (h *Upload) Check() error {
	if h.Size > maxBody {
		return fmt.Errorf("%w: %d bytes of shares", poly.ErrSize, h.Size)
	}
	return h.Labels.Check()
}

// DescribeProgram returns the header of what [Labels.Write] and then [codec.WriteTerms]
// write, for a server of the given revision.
func DescribeProgram(id uint32, f *poly.Polynomial, labels *schemes.Labels, revision uint32) *Register {
	return &Register{Program: id, Labels: DescribeLabels(labels, revision), Dense: f.IsDense(), Degree: uint32(f.Degree()), Terms: uint32(f.Len())}
}

// Check refuses a header that no body could match, or whose degree is above the given one.
func (h *Register) Check(degree int) error {
	if err := h.Labels.Check(); err != nil {
		return err
	}
	if h.Degree > uint32(degree) {
		return fmt.Errorf("%w %d: the limit of this scheme is %d", poly.ErrDegree, h.Degree, degree)
	}
	if h.Terms > poly.MaxTerms {
		return fmt.Errorf("%w: %d terms are past the limit of %d", poly.ErrSize, h.Terms, poly.MaxTerms)
	}
	if !h.Dense {
		return nil
	}
	terms, err := poly.DenseLen(int(h.Labels.Count), int(h.Degree))
	if err == nil && terms != int(h.Terms) {
		return codec.Malformed("a dense program of this size has %d terms, not %d", terms, h.Terms)
	}
	return err
}

// ReadTerms is the inverse of [codec.WriteTerms]. The header must have passed Check.
// Dense coefficients stay encoded, at half the size of a field.Elem.
func (h *Register) ReadTerms(r io.Reader, m field.Modulus) (*poly.Polynomial, error) {
	if !h.Dense {
		return codec.ReadSparse(r, m, int(h.Labels.Count), int(h.Degree), int(h.Terms))
	}
	data := make([]byte, int(h.Terms)*m.Size())
	if _, err := io.ReadFull(r, data); err != nil {
		return nil, err
	}
	f, err := codec.NewDense(m, int(h.Labels.Count), int(h.Degree), data)
	return f.Polynomial, cmp.Or(err, f.Check(m))
}
