package prf

import (
	"crypto/aes"
	"crypto/cipher"
)

// stdAES encrypts block by block with crypto/aes.
type stdAES struct{ cipher.Block }

func newStdAES(key Key) stdAES {
	block, _ := aes.NewCipher(key[:]) // only the key's length can be wrong
	return stdAES{block}
}

func (a stdAES) encrypt(blocks [][16]byte) {
	for i := range blocks {
		a.Encrypt(blocks[i][:], blocks[i][:])
	}
}
