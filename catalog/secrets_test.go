package catalog_test

import (
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"math/big"
	"slices"
	"strings"
	"testing"
	"testing/cryptotest"

	"example.com/dcled/catalog"
	"example.com/dcled/field"
	"example.com/dcled/schemes"
)

// eachKeyedScheme runs a test on every scheme whose key can be stored, on every back end, at
// degrees 2 and 3. It seeds crypto/rand, so that no result depends on luck.
func eachKeyedScheme(t *testing.T, taggedOnly bool, test func(*testing.T, schemes.Scheme)) {
	cat, tested := catalog.Builtin(), 0
	for _, entry := range cat.Schemes {
		for _, f := range cat.Available() {
			for degree := 2; degree <= min(max(entry.MaxDegree, 2), 3); degree++ {
				s := must(cat.NewScheme(catalog.Config{Scheme: entry.Name, Backend: f.Name(), Degree: degree}))
				if _, stored := s.(schemes.KeyDecoder); !stored || entry.Plaintext || taggedOnly && !hasTags(s.Info()) {
					continue
				}
				tested++
				t.Run(fmt.Sprintf("%s/%s/degree=%d", entry.Name, f.Name(), degree), func(t *testing.T) {
					cryptotest.SetGlobalRandom(t, 1)
					test(t, s)
				})
			}
		}
	}
	if tested == 0 {
		t.Error("no scheme was tested")
	}
}

func hasTags(info schemes.Info) bool { return info.Verifiable && !info.CannotBlame }

// A secret is one part of an encoded key, and shares its memory.
type secret struct {
	name  string
	bits  int
	bytes []byte
}

// secretsOf cuts up a key as docs/formats.md describes it: the mask key, and in a scheme
// with tags the tag key and each server's point.
func secretsOf(info schemes.Info, key []byte) (all []secret) {
	rest := key[3+32+4+binary.BigEndian.Uint32(key[3+32:]):]
	take := func(name string, bits int) {
		size := (bits + 7) / 8
		all, rest = append(all, secret{name, bits, rest[:size]}), rest[size:]
	}
	if take("the mask key", 128); hasTags(info) {
		take("the tag key", 128)
		for j := range info.Servers {
			take(fmt.Sprint("the point of server ", j+1), info.Modulus.Bits())
		}
	}
	return all
}

// withChecksum completes a key that a test has edited.
func withChecksum(body []byte) []byte {
	return binary.BigEndian.AppendUint32(slices.Clone(body), crc32.ChecksumIEEE(body))
}

// A key that is constant, short or a copy of another still decrypts, so only a look at it can tell.
func TestEveryBitOfEverySecretIsRandom(t *testing.T) {
	eachKeyedScheme(t, false, func(t *testing.T, s schemes.Scheme) {
		const keys = 64
		history := map[string][]uint64{} // of each bit of a secret, its value in each key
		for k := range keys {
			for _, part := range secretsOf(s.Info(), must(schemes.EncodeKey(must(s.KeyGen())))) {
				if k == 0 {
					history[part.name] = make([]uint64, part.bits)
				}
				value, bits := new(big.Int).SetBytes(part.bytes), history[part.name]
				for i := range bits {
					bits[i] |= uint64(value.Bit(i)) << k
				}
			}
		}
		seen := map[uint64]string{0: "0", 1<<keys - 1: "1"}
		for name, bits := range history {
			for i, values := range bits {
				if other, ok := seen[values]; ok {
					t.Fatalf("in all of %d keys, bit %d of %s equals %s", keys, i, name, other)
				}
				seen[values] = fmt.Sprint("bit ", i, " of ", name)
			}
		}
	})
}

// A secret that is stored and never used protects nothing.
func TestEveryByteOfEverySecretIsUsed(t *testing.T) {
	eachKeyedScheme(t, false, func(t *testing.T, s schemes.Scheme) {
		x := newExchange(s)
		encrypt := func(c schemes.Client) (all []byte) {
			for _, sh := range must(c.Encrypt(schemes.UnsafeAllowReuse(x.Labels), x.Messages)) {
				all = append(all, body(must(sh.MarshalBinary()))...)
			}
			return all
		}
		if s.Info().Assumption == "none" {
			if slices.Equal(encrypt(x.client), encrypt(x.client)) {
				t.Error("random masks gave the same shares twice")
			}
			return
		}
		key, shares := must(schemes.EncodeKey(x.client)), encrypt(x.client)
		var answers []schemes.Answer // whose fingerprints name no key, so that only tags can reject them
		for j, sh := range x.shares {
			answers = append(answers, must(s.Eval(x.program, must(s.DecodeShares(j+1, x.Labels, body(must(sh.MarshalBinary())))))))
		}
		for n, part := range secretsOf(s.Info(), key) {
			for i := range part.bytes {
				part.bytes[i] ^= 1
				other, err := schemes.DecodeKey(s, withChecksum(key[:len(key)-crc32.Size]))
				if part.bytes[i] ^= 1; n >= 2 && errors.Is(err, field.ErrEncoding) {
					continue // the point has passed the modulus
				}
				if slices.Equal(encrypt(must(other, err)), shares) {
					t.Errorf("the shares do not depend on byte %d of %s", i, part.name)
				}
				// Only the tag key and the points take part in the check of an answer.
				if _, err := other.Decrypt(x.program, answers); errors.Is(err, schemes.ErrRejected) != (n > 0) {
					t.Errorf("with another byte %d of %s, Decrypt gives the error %v", i, part.name, err)
				}
			}
		}
	})
}

// Package fmt does not call Format on an unexported field, or for a verb that it rejects, and
// then prints the client's own fields.
func TestPrintingWithoutFormatShowsNoPoint(t *testing.T) {
	eachKeyedScheme(t, true, func(t *testing.T, s schemes.Scheme) {
		client, text := must(s.KeyGen()), ""
		for _, verb := range []string{"%v", "%+v", "%s", "%q", "%w"} {
			text += fmt.Sprintf(verb, client) + fmt.Sprintf(verb, struct{ client schemes.Client }{client})
		}
		for _, part := range secretsOf(s.Info(), must(schemes.EncodeKey(client)))[2:] {
			if point := must(s.Info().Modulus.Decode(part.bytes)); strings.Contains(text, fmt.Sprint([4]uint64(point))) {
				t.Errorf("the printed client shows %s", part.name)
			}
		}
	})
}
