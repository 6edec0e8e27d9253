package schemes

import (
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"math"

	"example.com/dcled/field"
	"example.com/dcled/internal/schemes/codec"
	"example.com/dcled/internal/schemes/fingerprint"
	"example.com/dcled/schemes/poly"
)

// MarshalBinary returns the encoding of the labels. A range of labels takes 13 bytes plus the
// length of its prefix, however many labels it has.
func (l *Labels) MarshalBinary() ([]byte, error) {
	if l.Len() == 0 {
		return nil, errors.New("no labels given")
	}
	if l.numbered {
		return codec.EncodeRange(l.prefix, l.first, l.count), nil
	}
	data := binary.BigEndian.AppendUint32([]byte{codec.Listed}, uint32(l.count))
	for i, name := range l.list {
		if len(name) >= math.MaxInt32 {
			return nil, fmt.Errorf("%w: label %d has %d bytes", poly.ErrSize, i, len(name))
		}
		data = append(binary.BigEndian.AppendUint32(data, uint32(len(name))), name...)
	}
	return data, nil
}

// DecodeLabels is the inverse of [Labels.MarshalBinary].
func DecodeLabels(data []byte) (*Labels, error) {
	r := codec.Reader{Data: data}
	kind, count := r.Byte(), r.Count()
	if r.Short || kind > codec.Numbered {
		return nil, codec.Malformed("the labels are cut short, or of an unknown kind")
	}
	if err := checkCount(count); err != nil {
		return nil, err
	}
	if kind == codec.Listed {
		names, err := codec.Names(r.Data, count)
		if err != nil {
			return nil, err
		}
		return NewLabels(names...)
	}
	first := r.Uint64()
	if r.Short {
		return nil, codec.Malformed("the labels are cut short")
	}
	if err := codec.CheckRange(r.Data, first, count); err != nil {
		return nil, err
	}
	return newRange(string(r.Data), int(first), count), nil
}

// EncodeProgram returns the bytes that a client sends to have f evaluated on the
// messages with these labels. They are the same for all schemes with the modulus m.
func EncodeProgram(m field.Modulus, f *poly.Polynomial, labels *Labels) ([]byte, error) {
	if f == nil || f.Inputs() == 0 {
		return nil, errors.New("no polynomial given")
	}
	if labels.Len() != f.Inputs() {
		return nil, fmt.Errorf("%d labels for a polynomial in %d inputs", labels.Len(), f.Inputs())
	}
	if err := checkModulus(m); err != nil {
		return nil, err
	}
	names, err := labels.MarshalBinary()
	if err != nil {
		return nil, err
	}
	return codec.Encode(m, names, fingerprint.Labels(labels), f)
}

// DecodeProgram is the inverse of [EncodeProgram]. A dense polynomial keeps reading its
// coefficients from program, so the caller must not change those bytes.
func DecodeProgram(m field.Modulus, program []byte) (*poly.Polynomial, *Labels, error) {
	if err := checkModulus(m); err != nil {
		return nil, nil, err
	}
	h, err := codec.Parse(m, program)
	if err != nil {
		return nil, nil, err
	}
	labels, err := DecodeLabels(h.Labels)
	if err != nil {
		return nil, nil, err
	}
	f, err := h.Polynomial()
	if err := cmp.Or(err, f.Check(m)); err != nil {
		return nil, nil, err
	}
	return f.Polynomial, labels, nil
}

func checkModulus(m field.Modulus) error {
	if !m.Contains(field.Uint64(1)) {
		return errors.New("the modulus must be at least 2")
	}
	return nil
}
