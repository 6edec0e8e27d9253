package catalog_test

import (
	"errors"
	"hash/crc32"
	"slices"
	"testing"

	"example.com/dcled/field"
	"example.com/dcled/schemes"
)

// withModulusAt returns data with the least value that is out of range at the given byte.
func withModulusAt(m field.Modulus, data []byte, at int) []byte {
	return slices.Concat(data[:at], m.Big().FillBytes(make([]byte, m.Size())), data[at+m.Size():])
}

// One bad value at a time, since a refusal of the first would hide that the others go unchecked.
func TestEveryValueMustBeBelowTheModulus(t *testing.T) {
	eachKeyedScheme(t, false, func(t *testing.T, s schemes.Scheme) {
		x, m := newExchange(s), s.Info().Modulus
		for j, sh := range x.shares {
			data := must(sh.MarshalBinary())
			for at := 0; at < len(data)-s.Info().Fingerprint; at += m.Size() {
				if _, err := s.DecodeShares(j+1, x.Labels, withModulusAt(m, data, at)); !errors.Is(err, field.ErrEncoding) {
					t.Errorf("the shares of server %d, at byte %d: %v", j+1, at, err)
				}
			}
			for at := 0; at < len(x.answers[j])-s.Info().Fingerprint; at += m.Size() {
				answers := slices.Clone(x.answers)
				answers[j] = withModulusAt(m, answers[j], at)
				if _, err := x.client.Decrypt(x.program, answers); !blames(err, j+1, field.ErrEncoding) {
					t.Errorf("the answer of server %d, at byte %d: %v", j+1, at, err)
				}
			}
		}
		f, _, err := schemes.DecodeProgram(m, x.encoded)
		for term := range must(f, err).Len() { // the coefficients end the encoding
			program := withModulusAt(m, x.encoded, len(x.encoded)-(f.Len()-term)*m.Size())
			if _, _, err := schemes.DecodeProgram(m, program); !errors.Is(err, field.ErrEncoding) {
				t.Errorf("DecodeProgram, term %d: %v", term, err)
			}
			if _, err := schemes.EvalEncoded(s, program, x.shares[0]); !errors.Is(err, field.ErrEncoding) {
				t.Errorf("EvalEncoded, term %d: %v", term, err)
			}
		}
	})
}

// The checksum is right here, so only the check of the length can refuse.
func TestKeyHasOneLength(t *testing.T) {
	eachKeyedScheme(t, false, func(t *testing.T, s schemes.Scheme) {
		key := must(schemes.EncodeKey(must(s.KeyGen())))
		body := key[:len(key)-crc32.Size]
		for name, bad := range map[string][]byte{"too many": slices.Concat(body, []byte{0}), "too few": body[:len(body)-1]} {
			if _, err := schemes.DecodeKey(s, withChecksum(bad)); !errors.Is(err, field.ErrEncoding) {
				t.Errorf("a byte %s: %v", name, err)
			}
		}
	})
}
