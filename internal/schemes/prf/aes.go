package prf

import (
	"crypto/aes"
	"crypto/cipher"
	"encoding/binary"
)

// stdAES encrypts block by block with crypto/aes.
type stdAES struct{ cipher.Block }

func newStdAES(key Key) stdAES {
	block, _ := aes.NewCipher(key[:]) // only the key's length can be wrong
	return stdAES{block}
}

func (a stdAES) encrypt(dst, src [][16]byte, offset [16]byte) {
	for i := range dst {
		dst[i] = xor(&src[i], &offset)
		a.Encrypt(dst[i][:], dst[i][:])
	}
}

func xor(a, b *[16]byte) (sum [16]byte) {
	words := binary.LittleEndian
	words.PutUint64(sum[:8], words.Uint64(a[:8])^words.Uint64(b[:8]))
	words.PutUint64(sum[8:], words.Uint64(a[8:])^words.Uint64(b[8:]))
	return sum
}
