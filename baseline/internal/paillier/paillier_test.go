package paillier

import (
	"encoding/json"
	"errors"
	"math/big"
	"strings"
	"sync"
	"testing"

	"example.com/dcled/baseline/internal/bignum"
)

const testBits = 1024

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func TestSelfTest(t *testing.T) {
	if err := SelfTest(); err != nil {
		t.Error(err)
	}
}

func TestSelfTestNamesAMismatch(t *testing.T) {
	var v vectors
	if err := json.Unmarshal(vectorsJSON, &v); err != nil || len(v.Encrypt) != 5 || len(v.Add) != 2 || len(v.Scale) != 3 {
		t.Fatalf("vectors are missing: %v", err)
	}
	v.Encrypt, v.Add, v.Scale = v.Encrypt[:1], nil, nil
	v.Encrypt[0].M.SetInt64(2)
	if err := v.check(bignum.General()); err == nil || !strings.Contains(err.Error(), "encrypt[0]: wrong ciphertext") {
		t.Errorf("got error %v", err)
	}
}

func encrypters(k *PrivateKey, lib bignum.Library) map[string]func(*big.Int) (*big.Int, error) {
	parsed := must(ParsePublicKey(lib, testBits, k.Public.Bytes()))
	return map[string]func(*big.Int) (*big.Int, error){"textbook": parsed.EncryptTextbook, "fixed base": parsed.Encrypt, "CRT": k.Encrypt}
}

// Under -race this is also the test that one key serves many goroutines.
func TestPlaintextRange(t *testing.T) {
	for _, lib := range bignum.Libraries() {
		k := must(GenerateKey(lib, testBits))
		n, p := k.Public.n, k.primes.P.N()
		var wg sync.WaitGroup
		for name, encrypt := range encrypters(k, lib) {
			for _, m := range []*big.Int{new(big.Int), one, minusOne(bignum.PowerOfTwo(testBits/2 - 1)), p, minusOne(n)} {
				wg.Go(func() {
					c := must(encrypt(m))
					if k.Check(c) != nil || k.Decrypt(c, m.BitLen()).Cmp(m) != 0 || k.DecryptTextbook(c).Cmp(m) != 0 {
						t.Errorf("%s on %s: %x does not round-trip", name, lib.Name(), m)
					}
					if must(encrypt(m)).Cmp(c) == 0 {
						t.Errorf("%s on %s: the same ciphertext twice", name, lib.Name())
					}
				})
			}
			for _, m := range []*big.Int{big.NewInt(-1), n, new(big.Int).Add(n, one)} {
				if _, err := encrypt(m); !errors.Is(err, ErrRange) {
					t.Errorf("%s on %s: %x: got error %v", name, lib.Name(), m, err)
				}
			}
		}
		wg.Wait()
		if k.Check(p) == nil || k.Check(k.primes.Q.N()) == nil {
			t.Error("a factor of N passes for a ciphertext")
		}
	}
}

func TestKeySize(t *testing.T) {
	for _, bits := range []int{-128, 0, 2, 8, 896, 1025, 1 << 30} {
		if _, err := GenerateKey(bignum.General(), bits); err == nil {
			t.Errorf("made a key of %d bits", bits)
		}
	}
}
