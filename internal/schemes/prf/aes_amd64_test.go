//go:build !purego

package prf

import (
	"slices"
	"testing"
)

func TestEveryWidthOfThisProcessor(t *testing.T) {
	key, offset := NewKey(), NewKey()
	a, ok := newEncrypter(key).(*aesni)
	if !ok {
		t.Skip("no AES instructions")
	}
	for ; a.group > 0; a.group /= 2 {
		var src [][16]byte
		for n := range 40 {
			got, want := make([][16]byte, n+1), make([][16]byte, n+1) // the last must stay 0
			a.encrypt(got[:n], src, offset)
			newStdAES(key).encrypt(want[:n], src, offset)
			if !slices.Equal(got, want) {
				t.Fatalf("%d blocks in groups of %d differ from crypto/aes", n, a.group)
			}
			src = append(src, NewKey())
		}
	}
}
