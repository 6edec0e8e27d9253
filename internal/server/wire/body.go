package wire

import (
	"fmt"
	"io"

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

// CheckProgramSize refuses a size that the body of no Register or Request could have.
func CheckProgramSize(size uint64) error {
	if size < 1 || size > maxBody {
		return fmt.Errorf("%w: a program of %d bytes", poly.ErrSize, size)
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
