//go:build !purego

package prf

import "golang.org/x/sys/cpu"

// expandKey derives round keys 1 to 10 from round key 0.
//
//go:noescape
func expandKey(keys *[11][16]byte)

// encryptBlocks encrypts n >= 1 blocks in place.
//
//go:noescape
func encryptBlocks(keys *[11][16]byte, blocks *[16]byte, n int)

type aesni struct{ keys [11][16]byte }

func newEncrypter(key Key) encrypter {
	if !cpu.X86.HasAES {
		return newStdAES(key)
	}
	a := &aesni{keys: [11][16]byte{key}}
	expandKey(&a.keys)
	return a
}

func (a *aesni) encrypt(blocks [][16]byte) { encryptBlocks(&a.keys, &blocks[0], len(blocks)) }
