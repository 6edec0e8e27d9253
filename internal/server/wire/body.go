package wire

import (
	"encoding/binary"
	"fmt"
	"io"
	"slices"

	"example.com/dcled/field"
	"example.com/dcled/internal/schemes/check"
	"example.com/dcled/schemes"
	"example.com/dcled/schemes/poly"
)

// maxBody keeps sums of declared sizes far from overflow. A server's memory cap
// is the limit that matters.
const maxBody = 1 << 40

func malformed(format string, args ...any) error {
	return fmt.Errorf("%w: %s", field.ErrEncoding, fmt.Sprintf(format, args...))
}

// DescribeLabels returns the header of what [WriteLabels] writes.
func DescribeLabels(labels *schemes.Labels) *Labels {
	h := &Labels{Count: uint32(labels.Len())}
	for i := range labels.Len() {
		h.Size += 4 + uint64(len(labels.At(i)))
	}
	return h
}

// WriteLabels writes the start of a body.
func WriteLabels(w io.Writer, labels *schemes.Labels) error {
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
	if h.GetCount() < 1 || h.Count > poly.MaxInputs || h.Size < 4*uint64(h.Count) || h.Size > maxBody {
		return fmt.Errorf("%w: %d labels in %d bytes", poly.ErrSize, h.GetCount(), h.GetSize())
	}
	return nil
}

// Read is the inverse of [WriteLabels]. The header must have passed Check.
func (h *Labels) Read(r io.Reader) (*schemes.Labels, error) {
	data := make([]byte, h.Size)
	if _, err := io.ReadFull(r, data); err != nil {
		return nil, err
	}
	text, names := string(data), make([]string, h.Count) // one string backs them all
	at := uint64(0)
	for i := range names {
		start := at + 4
		if start <= h.Size {
			at = start + uint64(binary.BigEndian.Uint32(data[at:]))
		}
		if max(start, at) > h.Size {
			return nil, malformed("label %d runs past the declared size", i)
		}
		names[i] = text[start:at]
	}
	if at != h.Size {
		return nil, malformed("%d bytes after the last label", h.Size-at)
	}
	return schemes.NewLabels(names...)
}

// Check refuses a header that no body could match.
func (h *Upload) Check() error {
	if h.Size > maxBody {
		return fmt.Errorf("%w: %d bytes of shares", poly.ErrSize, h.Size)
	}
	return h.Labels.Check()
}

// DescribeProgram returns the header of what [WriteLabels] and then [WriteTerms] write.
func DescribeProgram(id uint32, f *poly.Polynomial, labels *schemes.Labels) *Register {
	return &Register{Program: id, Labels: DescribeLabels(labels), Dense: f.IsDense(), Degree: uint32(f.Degree()), Terms: uint32(f.Len())}
}

// WriteTerms writes a polynomial term by term, without ever holding all of it.
func WriteTerms(w io.Writer, m field.Modulus, f *poly.Polynomial) error {
	var buf []byte
	k := 0
	for t := range f.Terms() {
		if err := check.Coefficient(m, k, t.Coefficient); err != nil {
			return err
		}
		buf = m.Append(buf[:0], t.Coefficient)
		if !f.IsDense() {
			buf = append(buf, byte(len(t.Inputs)))
			for _, i := range t.Inputs {
				buf = binary.BigEndian.AppendUint32(buf, uint32(i))
			}
		}
		if _, err := w.Write(buf); err != nil {
			return err
		}
		k++
	}
	return nil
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
		return malformed("a dense program of this size has %d terms, not %d", terms, h.Terms)
	}
	return err
}

// ReadTerms is the inverse of [WriteTerms]. The header must have passed Check.
func (h *Register) ReadTerms(r io.Reader, m field.Modulus) (*poly.Polynomial, error) {
	if h.Dense {
		return h.readDense(r, m)
	}
	return h.readSparse(r, m)
}

// readDense keeps the coefficients encoded, at half the size of a field.Elem.
func (h *Register) readDense(r io.Reader, m field.Modulus) (*poly.Polynomial, error) {
	size := m.Size()
	data := make([]byte, int(h.Terms)*size)
	if _, err := io.ReadFull(r, data); err != nil {
		return nil, err
	}
	for k := range int(h.Terms) {
		if _, err := m.Decode(data[k*size:][:size]); err != nil {
			return nil, fmt.Errorf("term %d: %w", k, err)
		}
	}
	return poly.Dense(int(h.Labels.Count), int(h.Degree), func(k int) field.Elem {
		c, _ := m.Decode(data[k*size:][:size]) // checked above
		return c
	})
}

func (h *Register) readSparse(r io.Reader, m field.Modulus) (*poly.Polynomial, error) {
	b, size := poly.NewBuilder(int(h.Labels.Count)), m.Size()
	head, tail := make([]byte, size+1), make([]byte, 4*h.Degree)
	var inputs []int
	for k := range h.Terms {
		if _, err := io.ReadFull(r, head); err != nil {
			return nil, err
		}
		c, err := m.Decode(head[:size])
		if err != nil {
			return nil, fmt.Errorf("term %d: %w", k, err)
		}
		degree := int(head[size])
		if degree > int(h.Degree) {
			return nil, malformed("term %d has degree %d, above the declared %d", k, degree, h.Degree)
		}
		if _, err := io.ReadFull(r, tail[:4*degree]); err != nil {
			return nil, err
		}
		inputs = inputs[:0]
		for i := range degree {
			inputs = append(inputs, int(binary.BigEndian.Uint32(tail[4*i:])))
		}
		if !slices.IsSorted(inputs) {
			return nil, malformed("the inputs of term %d are not ascending", k)
		}
		b.Add(c, inputs...)
	}
	f, err := b.Build()
	if err == nil && f.Degree() != int(h.Degree) {
		return nil, malformed("no term has the declared degree %d", h.Degree)
	}
	return f, err
}
