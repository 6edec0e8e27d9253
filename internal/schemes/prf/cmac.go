package prf

import (
	"crypto/subtle"
	"encoding/binary"
)

// cmac is AES-128-CMAC (RFC 4493).
type cmac struct {
	aes encrypter

	// ending[n] is XORed into a last block of n bytes. It is the padding and subkey K2, or just
	// K1 for a full block.
	ending [17][16]byte
}

// An encrypter sets each dst[i] to the encryption of src[i] XOR offset. dst may be src.
type encrypter interface {
	encrypt(dst, src [][16]byte, offset [16]byte)
}

func newCMAC(key Key) *cmac {
	c := &cmac{aes: newEncrypter(key)}
	l := make([][16]byte, 1)
	c.aes.encrypt(l, l, [16]byte{})
	k1 := double(l[0])
	k2 := double(k1)
	for n := range 16 {
		c.ending[n] = k2
		c.ending[n][n] ^= 0x80
	}
	c.ending[16] = k1
	return c
}

// double multiplies by x in GF(2^128).
func double(b [16]byte) [16]byte {
	hi := binary.BigEndian.Uint64(b[:8])
	lo := binary.BigEndian.Uint64(b[8:])
	binary.BigEndian.PutUint64(b[:8], hi<<1|lo>>63)
	binary.BigEndian.PutUint64(b[8:], lo<<1^-(hi>>63)&0x87)
	return b
}

// sum returns the tag of a message.
func (c *cmac) sum(message []byte) [16]byte {
	block := make([][16]byte, 1)
	c.lastBlock(block, string(message), 0)
	c.aes.encrypt(block, block, [16]byte{})
	return block[0]
}

// lastBlock sets out[0] to the input of the last AES call for a message. The message is text,
// followed by one zero byte if zeros is 1 and by none if it is 0.
func (c *cmac) lastBlock(out [][16]byte, text string, zeros int) {
	block := &out[0]
	if len(text)+zeros <= 16 {
		*block = c.ending[len(text)+zeros]
	} else {
		*block = [16]byte{}
		for ; len(text)+zeros > 16; text = text[16:] {
			xorText(block, text[:16])
			c.aes.encrypt(out, out, [16]byte{})
		}
		subtle.XORBytes(block[:], block[:], c.ending[len(text)+zeros][:])
	}
	xorText(block, text)
}

func xorText(block *[16]byte, text string) {
	for i := range min(len(text), 16) {
		block[i] ^= text[i]
	}
}
