package client

import (
	"testing"
	"testing/cryptotest"
)

func TestEveryBitOfAKeyIsRandom(t *testing.T) {
	cryptotest.SetGlobalRandom(t, 1)
	const keys = 64
	var history [256]uint64 // of each bit, its value in each key
	for k := range keys {
		secret := NewKey().secret()
		for i := range history {
			history[i] |= uint64(secret[i/8]>>(i%8)&1) << k
		}
	}
	seen := map[uint64]bool{0: true, 1<<keys - 1: true}
	for i, values := range history {
		if seen[values] {
			t.Fatalf("in all of %d keys, bit %d is constant or a copy of another", keys, i)
		}
		seen[values] = true
	}
}
