package engine

import (
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"math/big"

	"example.com/dcled/internal/schemes/codec"
	"example.com/dcled/internal/schemes/fingerprint"
	"example.com/dcled/schemes"
)

// keyFormat is the version of the encoding of keys, which docs/formats.md describes.
const keyFormat = 1

// EncodeKey implements [schemes.KeyEncoder].
func (c *client) EncodeKey() ([]byte, error) {
	data := append([]byte{keyFormat, byte(c.info.Degree), byte(c.info.Servers)}, c.info.Modulus.Big().FillBytes(make([]byte, 32))...)
	data = append(binary.BigEndian.AppendUint32(data, uint32(len(c.keyName))), c.keyName...)
	key := &c.key
	data = append(data, key.Masks[:]...)
	if c.spec.Tagged {
		data = append(data, key.Tags[:]...)
		for _, point := range key.Points {
			data = c.info.Modulus.Append(data, point)
		}
	}
	// Without a check, a damaged key would decrypt to nonsense.
	return binary.BigEndian.AppendUint32(data, crc32.ChecksumIEEE(data)), nil
}

// keyID returns a hash that distinguishes this key from others without revealing it.
func (c *client) keyID() fingerprint.Key {
	c.hashOnce.Do(func() {
		encoded, _ := c.EncodeKey() // it cannot fail
		hash := sha256.Sum256(encoded)
		c.keyHash = fingerprint.KeyFrom(hash[:])
	})
	return c.keyHash
}

// DecodeKey implements [schemes.KeyDecoder]. Its errors show nothing of the secrets.
func (s *Scheme) DecodeKey(data []byte) (schemes.Client, error) {
	if len(data) > 0 && data[0] != keyFormat {
		return nil, codec.Malformed("the key has format %d, and this version reads format %d", data[0], keyFormat)
	}
	end := len(data) - crc32.Size
	if end < 1 || crc32.ChecksumIEEE(data[:end]) != binary.BigEndian.Uint32(data[end:]) {
		return nil, codec.Malformed("the key is damaged or cut short")
	}
	r := codec.Reader{Data: data[1:end]}
	degree := int(r.Byte())
	servers := int(r.Byte())
	modulus := new(big.Int).SetBytes(r.Bytes(32))
	if name := r.Bytes(uint64(r.Count())); string(name) != s.keyName || degree != s.info.Degree || servers != s.info.Servers || modulus.Cmp(s.info.Modulus.Big()) != 0 {
		return nil, fmt.Errorf("the key is for %.80q at degree %d modulo %v on %d servers, not for %s at degree %d modulo %v on %d",
			name, degree, modulus, servers, s.info.Name, s.info.Degree, s.info.Modulus, s.info.Servers)
	}
	var key Key
	copy(key.Masks[:], r.Bytes(16))
	if s.spec.Tagged {
		copy(key.Tags[:], r.Bytes(16))
		for range servers {
			point, err := s.info.Modulus.Decode(r.Bytes(uint64(s.info.Modulus.Size())))
			if err != nil {
				return nil, fmt.Errorf("a point of the key: %w", err)
			}
			key.Points = append(key.Points, point)
		}
	}
	if r.Short || len(r.Data) > 0 {
		return nil, codec.Malformed("the key has the wrong length for %s", s.info.Name)
	}
	return s.newClient(key, true)
}
