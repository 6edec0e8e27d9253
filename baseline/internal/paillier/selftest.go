package paillier

import (
	_ "embed"
	"encoding/json"
	"errors"
	"fmt"
	"math/big"

	"example.com/dcled/baseline/internal/bignum"
	"example.com/dcled/field"
)

// vectorsJSON is output of github.com/didiercrunch/paillier on a throw-away key.
//
//go:embed vectors.json
var vectorsJSON []byte

type vectors struct {
	P, Q    hexInt
	Encrypt []struct{ M, R, C hexInt }
	Add     []struct {
		Of   [2]int
		M, C hexInt
	}
	Scale []struct {
		Of      int
		K, M, C hexInt
	}
}

type hexInt struct{ *big.Int }

func (x *hexInt) UnmarshalJSON(data []byte) error {
	var text string
	if err := json.Unmarshal(data, &text); err != nil {
		return err
	}
	var ok bool
	if x.Int, ok = new(big.Int).SetString(text, 16); !ok {
		return errors.New("not a hexadecimal number")
	}
	return nil
}

// SelfTest checks encryption, sums, multiples and both ways to decrypt against
// built-in vectors at 3072 bits, on every big-number library of this build.
func SelfTest() error {
	var v vectors
	if err := json.Unmarshal(vectorsJSON, &v); err != nil {
		return fmt.Errorf("reading the Paillier vectors: %w", err)
	}
	var errs []error
	for _, lib := range bignum.Libraries() {
		errs = append(errs, v.check(lib))
	}
	return errors.Join(errs...)
}

func (v *vectors) check(lib bignum.Library) error {
	key := newPrivateKey(lib, v.P.Int, v.Q.Int)
	group := key.Public.group
	var errs []error
	expect := func(list string, i int, what string, got *big.Int, want hexInt) {
		if got == nil || got.Cmp(want.Int) != 0 {
			errs = append(errs, fmt.Errorf("paillier on %s: vector %s[%d]: wrong %s", lib.Name(), list, i, what))
		}
	}
	expectBoth := func(list string, i int, got *big.Int, c, m hexInt) {
		expect(list, i, "ciphertext", got, c)
		expect(list, i, "plaintext", key.Decrypt(c.Int, m.BitLen()), m)
	}
	for i, t := range v.Encrypt {
		c, err := key.Public.encryptWith(t.M.Int, t.R.Int)
		errs = append(errs, err)
		expectBoth("encrypt", i, c, t.C, t.M)
		expect("encrypt", i, "textbook plaintext", key.DecryptTextbook(t.C.Int), t.M)
	}
	for i, t := range v.Add {
		expectBoth("add", i, group.Mul(v.Encrypt[t.Of[0]].C.Int, v.Encrypt[t.Of[1]].C.Int), t.C, t.M)
	}
	for i, t := range v.Scale {
		base := v.Encrypt[t.Of].C.Int
		expectBoth("scale", i, group.Exp(base, t.K.Int), t.C, t.M)
		k, err := field.FromBig(t.K.Int)
		errs = append(errs, err)
		power := group.MultiExp([]bignum.Residue{group.Residue(base)}, []field.Elem{k}, 1)
		expect("scale", i, "multi-exponentiation", group.Int(power), t.C)
	}
	return errors.Join(errs...)
}
