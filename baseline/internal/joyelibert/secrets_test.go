package joyelibert

import (
	"math/big"
	"testing"
	"testing/cryptotest"

	"example.com/dcled/baseline/internal/bignum"
)

// Decryption works mod P alone. If y were a square mod Q, the Jacobi symbol of a ciphertext,
// which anyone can compute, would be the lowest bit of its message. A y that is drawn without
// regard to Q is such a square for every second key, so this takes many keys.
func TestCiphertextHidesTheLowestBit(t *testing.T) {
	cryptotest.SetGlobalRandom(t, 1)
	for range 10 {
		k, err := GenerateKey(bignum.General(), 1024)
		if err != nil {
			t.Fatal(err)
		}
		for m := range int64(2) {
			c, err := k.Encrypt(big.NewInt(m))
			if err != nil {
				t.Fatal(err)
			}
			if symbol := big.Jacobi(c, k.Public.group.N()); symbol != 1 {
				t.Fatalf("an encryption of %d has the Jacobi symbol %d", m, symbol)
			}
		}
	}
}
