package catalanofiore

import (
	"bytes"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"
	"testing"

	"example.com/dcled/field"
	"example.com/dcled/field/u128"
	"example.com/dcled/internal/schemes/check"
	"example.com/dcled/internal/schemes/workload"
	"example.com/dcled/schemes"
	"example.com/dcled/schemes/poly"
)

// The catalogue's conformance suite covers the interface. These tests cover what
// is peculiar to public-key schemes.

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

type fixture struct {
	*scheme
	*workload.Data
	client *client
	shares []schemes.Shares
}

func newFixture(s schemes.Scheme, n int) *fixture {
	x := &fixture{scheme: s.(*scheme), client: must(s.KeyGen()).(*client)}
	x.Data = must(workload.New(x.info.Modulus, n, 1))
	x.shares = must(x.client.Encrypt(x.Labels, x.Messages))
	return x
}

func (x *fixture) eval(f *poly.Polynomial) (p schemes.Program, answers []schemes.Answer) {
	p = must(x.Prepare(f, x.Labels))
	for _, sh := range x.shares {
		answers = append(answers, must(x.Eval(p, sh)))
	}
	return p, answers
}

func (x *fixture) expect(t *testing.T, f *poly.Polynomial) {
	t.Helper()
	if got, want := must(x.client.Decrypt(x.eval(f))), must(x.Want(f)); got != want {
		t.Errorf("%s: got %v, want %v", x.info.Name, got, want)
	}
}

func each(t *testing.T, n int, test func(t *testing.T, x *fixture)) {
	all := []schemes.Scheme{must(NewPaillier(u128.New(), Options{Bits: 1024, Labeled: true}))}
	for _, o := range []Options{{Bits: 1024, TermByTerm: true}, {Bits: 1024}, {Bits: 1024, Degree: 3, Threads: 2}} {
		all = append(all, must(NewPaillier(u128.New(), o)), must(NewJoyeLibert(o)))
	}
	for _, s := range all {
		t.Run(fmt.Sprint(s.Info().Name, "/degree=", s.Info().Degree), func(t *testing.T) { test(t, newFixture(s, n)) })
	}
}

func TestManyInputs(t *testing.T) {
	each(t, 33, func(t *testing.T, x *fixture) {
		x.expect(t, must(x.Program(x.info.Degree, 0)))
		x.expect(t, must(poly.NewBuilder(33).Add(field.Uint64(3), 30, 7).Add(field.Uint64(5), 19).Build()))
	})
}

func TestDefaultKeySize(t *testing.T) {
	for _, c := range []struct {
		schemes.Scheme
		key, ciphertext int
	}{
		{must(NewPaillier(u128.New(), Options{})), 384 + 768, 768},
		{must(NewJoyeLibert(Options{})), 384 + 384, 384},
	} {
		x := newFixture(c.Scheme, 3)
		x.expect(t, must(x.Program(2, 0)))
		got := []int{x.shares[0].KeySize(), len(must(x.shares[0].MarshalBinary())), x.shares[1].KeySize(), len(must(x.shares[1].MarshalBinary()))}
		if want := []int{c.key, c.key + 3*(16+c.ciphertext) + x.info.Fingerprint, 0, 3*16 + x.info.Fingerprint}; !slices.Equal(got, want) {
			t.Errorf("%s: sizes %v, want %v", x.info.Name, got, want)
		}
	}
}

func TestNegativeConstantsKeepTheirSign(t *testing.T) {
	each(t, 1, func(t *testing.T, x *fixture) {
		signed := func(v int64) field.Elem { return x.info.Modulus.Reduce(big.NewInt(v)) }
		x.Labels = must(schemes.NewLabels("a", "b"))
		x.shares = must(x.client.Encrypt(x.Labels, []field.Elem{signed(3), signed(-4)}))
		f := must(poly.NewBuilder(2).Add(signed(-2), 0, 0).Add(signed(-1), 0, 1).Add(signed(-5), 0).Add(signed(-7)).Build())
		if got := must(x.client.Decrypt(x.eval(f))); got != signed(-18+12-15-7) {
			t.Errorf("got %v", got)
		}
	})
}

func TestZeroProgramIsRandomised(t *testing.T) {
	each(t, 2, func(t *testing.T, x *fixture) {
		zero := must(poly.Dense(2, x.info.Degree, func(int) field.Elem { return field.Elem{} }))
		_, first := x.eval(zero)
		_, second := x.eval(zero)
		for j := range x.info.Degree - 1 {
			// Mod N, so that Paillier's random plaintext cannot stand in for its r.
			n := new(big.Int).SetBytes(x.client.key.public.encoding[:1024/8])
			a, b := new(big.Int).SetBytes(check.Body(&x.info, first[j])), new(big.Int).SetBytes(check.Body(&x.info, second[j]))
			if a.Mod(a, n).Cmp(b.Mod(b, n)) == 0 {
				t.Errorf("server %d answers with the same randomness twice", j+1)
			}
		}
	})
}

func TestPaillierHidesTheQuotient(t *testing.T) {
	const width = 2*128 + 28 + 64
	for _, o := range []Options{{Bits: 1024}, {Bits: 1024, TermByTerm: true}} {
		x := newFixture(must(NewPaillier(u128.New(), o)), 2)
		p, seen, widest := x.info.Modulus, map[string]bool{}, 0
		var remainders []field.Elem
		for range 24 {
			_, answers := x.eval(must(x.Program(2, 0)))
			integer := x.client.key.decrypt(new(big.Int).SetBytes(check.Body(&x.info, answers[0])))
			seen[integer.String()], widest = true, max(widest, integer.BitLen())
			remainders = append(remainders, p.Reduce(integer))
		}
		if len(seen) != 24 || widest < width || widest > width+1 || len(slices.Compact(remainders)) != 1 {
			t.Errorf("%s: %d distinct integers of up to %d bits, want 24 of %d with one remainder", x.info.Name, len(seen), widest, width)
		}
	}
}

func TestBatchesUnderDifferentKeys(t *testing.T) {
	each(t, 1, func(t *testing.T, x *fixture) {
		other := must(must(x.KeyGen()).Encrypt(must(schemes.NewLabels("y")), x.Messages))
		p := must(x.Prepare(must(poly.NewBuilder(2).Add(field.Uint64(1), 0, 1).Build()), must(schemes.NewLabels(x.Labels.At(0), "y"))))
		for j := range x.info.Degree - 1 {
			if _, err := x.Eval(p, x.shares[j], other[j]); err == nil || !strings.Contains(err.Error(), "different keys") {
				t.Errorf("server %d: got error %v", j+1, err)
			}
		}
	})
}

func TestMalformedKeysAndCiphertexts(t *testing.T) {
	each(t, 1, func(t *testing.T, x *fixture) {
		const n = 1024 / 8
		good := must(x.shares[0].MarshalBinary())
		fill := func(lo, hi int, b byte) []byte {
			return slices.Replace(slices.Clone(good), lo, hi, bytes.Repeat([]byte{b}, hi-lo)...)
		}
		for name, bad := range map[string][]byte{
			"zero N":           fill(0, n, 0),
			"short N":          fill(0, 1, 0x7f),
			"even N":           fill(n-1, n, 2),
			"zero base":        fill(n, x.keySize, 0),
			"large base":       fill(n, x.keySize, 0xff),
			"zero ciphertext":  fill(x.keySize+16, len(good), 0),
			"large ciphertext": fill(x.keySize+16, len(good), 0xff),
		} {
			if _, err := x.DecodeShares(1, x.Labels, bad); !errors.Is(err, field.ErrEncoding) {
				t.Errorf("%s: got error %v", name, err)
			}
		}

		p, answers := x.eval(must(x.Program(2, 0)))
		answers[0] = make([]byte, x.ciphertextSize)
		copy(answers[0][x.ciphertextSize-n:], good[:n])
		_, err := x.client.Decrypt(p, answers)
		if blame, ok := errors.AsType[*schemes.AnswerError](err); !ok || blame.Server != 1 {
			t.Errorf("N as an answer: got error %v", err)
		}
	})
}

func TestLimits(t *testing.T) {
	for _, o := range []Options{{Bits: 16}, {Bits: -1}, {Bits: 1 << 20}, {Degree: 1}, {Degree: 4}, {Degree: 3, TermByTerm: true}, {Threads: -1}} {
		_, paillier := NewPaillier(u128.New(), o)
		_, joyeLibert := NewJoyeLibert(o)
		if paillier == nil || joyeLibert == nil {
			t.Errorf("%+v: got errors %v and %v", o, paillier, joyeLibert)
		}
	}
	for _, c := range []struct {
		n, degree int
		want      error
	}{{11583, 2, nil}, {644, 3, nil}, {645, 3, poly.ErrSize}} {
		if err := checkGradient(must(poly.Dense(c.n, c.degree, func(int) field.Elem { return field.Elem{} }))); !errors.Is(err, c.want) {
			t.Errorf("%+v: got error %v", c, err)
		}
	}
}
