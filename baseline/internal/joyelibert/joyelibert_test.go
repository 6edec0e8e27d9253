package joyelibert

import (
	"errors"
	"math/big"
	"testing"

	"example.com/dcled/baseline/internal/bignum"
)

func TestRoundTrip(t *testing.T) {
	limit := bignum.PowerOfTwo(K)
	largest := new(big.Int).Sub(limit, big.NewInt(1))
	for _, lib := range bignum.Libraries() {
		k, err := GenerateKey(lib, 1024)
		if err != nil {
			t.Fatal(err)
		}
		public, err := ParsePublicKey(lib, 1024, k.Public.Bytes())
		if err != nil {
			t.Fatal(err)
		}
		n := public.group.N()
		// The formula itself, in math/big.
		byFormula := func(m *big.Int) (*big.Int, error) {
			x := bignum.Random(n)
			return x.Mod(x.Mul(x.Exp(x, limit, n), new(big.Int).Exp(public.y, m, n)), n), nil
		}
		for name, encrypt := range map[string]func(*big.Int) (*big.Int, error){"formula": byFormula, "public": public.Encrypt, "CRT": k.Encrypt} {
			for _, m := range []*big.Int{new(big.Int), big.NewInt(1), bignum.PowerOfTwo(K - 1), largest, bignum.Random(limit)} {
				c, err := encrypt(m)
				if err != nil || k.Check(c) != nil || big.Jacobi(c, n) != 1 || k.Decrypt(c).Cmp(m) != 0 || k.DecryptTextbook(c).Cmp(m) != 0 {
					t.Errorf("%s on %s: %x does not round-trip: %v", name, lib.Name(), m, err)
				}
			}
		}
		for _, m := range []*big.Int{big.NewInt(-1), limit} {
			if _, err := k.Encrypt(m); !errors.Is(err, ErrRange) {
				t.Errorf("%x: got error %v", m, err)
			}
		}
	}
}

func TestKeySize(t *testing.T) {
	if _, err := GenerateKey(bignum.General(), 256); err == nil {
		t.Error("made a key whose primes have no room for 2^128")
	}
}
