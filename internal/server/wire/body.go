package wire

import (
	"cmp"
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

// EncodeLabels returns the header of labels, and the bytes with which they start a body.
func EncodeLabels(labels *schemes.Labels) (*Labels, []byte, error) {
	data, err := labels.MarshalBinary()
	return &Labels{Count: uint32(labels.Len()), Size: uint64(len(data))}, data, err
}

// Check refuses a header that no body could match.
func (h *Labels) Check() error {
	if h.GetCount() < 1 || h.Count > poly.MaxInputs || h.Size > maxBody {
		return fmt.Errorf("%w: %d labels in %d bytes", poly.ErrSize, h.GetCount(), h.GetSize())
	}
	return nil
}

// ListSize bounds the bytes that the labels take as a list.
func (h *Labels) ListSize() uint64 { return codec.ListSize(int(h.Count), h.Size) }

// Read is the inverse of [EncodeLabels]. The header must have passed Check.
func (h *Labels) Read(r io.Reader) (*schemes.Labels, error) {
	data := make([]byte, h.Size)
	if _, err := io.ReadFull(r, data); err != nil {
		return nil, err
	}
	// Memory was reserved for the declared count, so no other may be decoded.
	if count := codec.CountLabels(data); count != int(h.Count) {
		return nil, codec.Malformed("the body has %d labels, not %d", count, h.Count)
	}
	return schemes.DecodeLabels(data)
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

// DescribeProgram returns the header of a body that has the labels, and then what [codec.WriteTerms] writes.
func DescribeProgram(id uint32, f *poly.Polynomial, labels *Labels) *Register {
	return &Register{Program: id, Labels: labels, Dense: f.IsDense(), Degree: uint32(f.Degree()), Terms: uint32(f.Len())}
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
