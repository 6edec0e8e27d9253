package wire

import (
	"bytes"
	"errors"
	"testing"

	"google.golang.org/protobuf/proto"

	"example.com/dcled/field"
	"example.com/dcled/internal/schemes/codec"
)

// A body that is accepted is the only encoding of its program.
func FuzzBody(f *testing.F) {
	const labels = "\x00\x00\x00\x01x\x00\x00\x00\x00"
	f.Add(uint8(2), uint8(9), true, uint8(1), uint8(3), []byte(labels+"\x01\x02\x03"))
	f.Add(uint8(2), uint8(9), false, uint8(2), uint8(2), []byte(labels+"\x07\x02\x00\x00\x00\x00\x00\x00\x00\x01\x09\x00"))
	m := field.Modulus{251} // one byte a coefficient, and not every byte is one
	f.Fuzz(func(t *testing.T, count, size uint8, dense bool, degree, terms uint8, body []byte) {
		h := &Register{Labels: &Labels{Count: uint32(count), Size: uint64(size)}, Dense: dense, Degree: uint32(degree), Terms: uint32(terms)}
		if h.Check(8) != nil {
			return
		}
		r := bytes.NewReader(body)
		labels, err := h.Labels.Read(r)
		if err != nil {
			return
		}
		p, err := h.ReadTerms(r, m)
		if err != nil {
			return
		}
		var again bytes.Buffer
		if err := errors.Join(h.Labels.Write(&again, labels), codec.WriteTerms(&again, m, p)); err != nil {
			t.Fatal(err)
		}
		if !bytes.Equal(again.Bytes(), body[:len(body)-r.Len()]) || !proto.Equal(DescribeProgram(0, p, labels, Revision), h) {
			t.Errorf("read %v %x, wrote %v %x", h, body, DescribeProgram(0, p, labels, Revision), again.Bytes())
		}
	})
}
