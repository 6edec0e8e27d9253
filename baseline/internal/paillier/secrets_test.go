package paillier

import (
	"math/big"
	"testing"
	"testing/cryptotest"

	"example.com/dcled/baseline/internal/bignum"
)

// A short exponent decrypts just as well, but lets a server search for it.
func TestExponentIsHalfAsLongAsN(t *testing.T) {
	cryptotest.SetGlobalRandom(t, 1)
	k := must(GenerateKey(bignum.General(), testBits))
	all := minusOne(bignum.PowerOfTwo(testBits / 2))
	ever, always := new(big.Int), new(big.Int).Set(all)
	for range 64 {
		e := k.Public.randomExponent()
		ever.Or(ever, e)
		always.And(always, e)
	}
	if ever.Cmp(all) != 0 || always.Sign() != 0 {
		t.Errorf("the bits %x are ever set and %x always, want all of the low %d to vary", ever, always, testBits/2)
	}
}
