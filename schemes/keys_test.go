package schemes_test

import (
	"bytes"
	"encoding/binary"
	"encoding/hex"
	"errors"
	"hash/crc32"
	"strings"
	"testing"

	"example.com/dcled/catalog"
	"example.com/dcled/field"
	"example.com/dcled/field/u128"
	"example.com/dcled/schemes"
	"example.com/dcled/schemes/poly"
	"example.com/dcled/schemes/vdcled"
)

func TestDecodedKeyDecrypts(t *testing.T) {
	cat, encodable := catalog.Builtin(), 0
	labels := must(schemes.NewLabels("a", "b"))
	product := must(poly.NewBuilder(2).Add(field.Uint64(1), 0, 1).Build())
	for _, name := range []string{"dcled", "vdcled", "ds-dcled", "ds-vdcled", "oneshare", "voneshare", "shamir"} {
		s := must(cat.NewScheme(catalog.Config{Scheme: name, Backend: "big"}))
		client := must(s.KeyGen())
		data, err := schemes.EncodeKey(client)
		if name == "shamir" && errors.Is(err, errors.ErrUnsupported) {
			continue
		}
		encodable++
		shares, p := must(client.Encrypt(labels, []field.Elem{field.Uint64(6), field.Uint64(7)})), must(s.Prepare(product, labels))
		var answers []schemes.Answer
		for _, own := range shares {
			answers = append(answers, must(s.Eval(p, own)))
		}
		later := must(cat.NewScheme(catalog.Config{Scheme: name, Backend: "u128"}))
		if got, err := must(schemes.DecodeKey(later, data)).Decrypt(must(later.Prepare(product, labels)), answers); got != field.Uint64(42) {
			t.Errorf("%s: got %v, %v", name, got, err)
		}

		for _, other := range []catalog.Config{{Scheme: name, Backend: "bn254"}, {Scheme: "ds-vdcled", Degree: 3}} {
			if _, err := schemes.DecodeKey(must(cat.NewScheme(other)), data); err == nil || !strings.Contains(err.Error(), "the key is for") {
				t.Errorf("a key of %s, for %+v: %v", name, other, err)
			}
		}
		for i := range data {
			changed := bytes.Clone(data)
			changed[i] ^= 4
			for _, damaged := range [][]byte{changed, data[:i]} {
				if _, err := schemes.DecodeKey(s, damaged); !errors.Is(err, field.ErrEncoding) {
					t.Errorf("%s, byte %d: %v", name, i, err)
				}
			}
		}
	}
	if encodable < 6 {
		t.Errorf("only %d schemes encode their keys", encodable)
	}
}

// The key is put together by hand from docs/formats.md.
func TestKeyFormat1(t *testing.T) {
	data := must(hex.DecodeString("010202" + strings.Repeat("00", 16) + strings.Repeat("ff", 15) + "61" + "00000006" + hex.EncodeToString([]byte("vdcled")) +
		strings.Repeat("11", 16) + strings.Repeat("22", 16) + strings.Repeat("33", 16) + strings.Repeat("44", 16)))
	data = binary.BigEndian.AppendUint32(data, crc32.ChecksumIEEE(data))
	if again := must(schemes.EncodeKey(must(schemes.DecodeKey(vdcled.New(u128.New()), data)))); !bytes.Equal(again, data) {
		t.Errorf("got %x", again)
	}
}
