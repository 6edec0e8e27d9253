package wire

import (
	"bytes"
	"math"
	"strings"
	"testing"

	"google.golang.org/protobuf/proto"

	"example.com/dcled/field"
	"example.com/dcled/internal/schemes/codec"
	"example.com/dcled/schemes"
)

// A body that is accepted is the only encoding of its program.
func FuzzBody(f *testing.F) {
	const labels = "\x00\x00\x00\x00\x02\x00\x00\x00\x01x\x00\x00\x00\x00"
	f.Add(uint8(2), uint8(14), true, uint8(1), uint8(3), []byte(labels+"\x01\x02\x03"))
	f.Add(uint8(2), uint8(14), false, uint8(2), uint8(2), []byte(labels+"\x07\x02\x00\x00\x00\x00\x00\x00\x00\x01\x09\x00"))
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
		described, names, err := EncodeLabels(labels)
		if err != nil {
			t.Fatal(err)
		}
		again := bytes.NewBuffer(names)
		if err := codec.WriteTerms(again, m, p); err != nil {
			t.Fatal(err)
		}
		if !bytes.Equal(again.Bytes(), body[:len(body)-r.Len()]) || !proto.Equal(DescribeProgram(0, p, described), h) {
			t.Errorf("read %v %x, wrote %v %x", h, body, DescribeProgram(0, p, described), again.Bytes())
		}
	})
}

// A server reserves memory for labels from their header alone, which does not say if they are a range.
func TestListSizeBoundsTheLabels(t *testing.T) {
	for _, prefix := range []int{0, 1, codec.MaxPrefix, codec.MaxPrefix + 1} {
		for _, count := range []int{1, 1000} {
			labels, err := schemes.NumberedLabels(strings.Repeat("x", prefix), math.MaxInt-count, count)
			if err != nil {
				t.Fatal(err)
			}
			var asList uint64
			for i := range count {
				asList += 4 + uint64(len(labels.At(i)))
			}
			if h, _, _ := EncodeLabels(labels); h.ListSize() < asList || h.ListSize() > 2*asList {
				t.Errorf("%d labels with a prefix of %d bytes take %d, and the bound is %d", count, prefix, asList, h.ListSize())
			}
		}
	}
}
