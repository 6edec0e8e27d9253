package bgv

import (
	"bytes"
	"errors"
	"math/big"
	"testing"

	"github.com/tuneinsight/lattigo/v6/circuits/bgv/lintrans"
	"github.com/tuneinsight/lattigo/v6/core/rlwe"

	"example.com/dcled/field"
	"example.com/dcled/internal/schemes/workload"
	"example.com/dcled/schemes"
	"example.com/dcled/schemes/poly"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func TestSecurityLevel(t *testing.T) {
	p := parameters()
	if p.N() != 4096 || p.LogQP() > 109 || p.Xs() != rlwe.DefaultXs || p.Xe() != rlwe.DefaultXe {
		t.Errorf("N = %d with %.2f bits of modulus, secret %v, error %v", p.N(), p.LogQP(), p.Xs(), p.Xe())
	}
}

func TestLayoutPairsEveryTwoInputs(t *testing.T) {
	for _, n := range []int{1, 2, 3, 64, 65, 128, 129, 512, 513, MaxInputs} {
		l := newLayout(n)
		for j := range n {
			for i := range j + 1 {
				diagonal, slot := l.place(i, j)
				const row = slots / 2 // a rotation stays within its row
				a, b := l.y(slot), l.x(slot/row*row+(slot+diagonal)%row)
				if min(a, b) != i || max(a, b) != j || slot >= slots || diagonal >= l.diagonals {
					t.Fatalf("n = %d: x%d x%d is in slot %d of diagonal %d, which has x%d x%d", n, i, j, slot, diagonal, a, b)
				}
			}
		}
	}
}

func TestProgramsThatRotate(t *testing.T) {
	s := New()
	c := must(s.KeyGen())
	for _, n := range []int{1, 65, 300, 1000} {
		data := must(workload.New(info.Modulus, n, 1))
		data.Labels = must(schemes.FreshLabels(n))
		sent := must(c.Encrypt(data.Labels, data.Messages))[0]
		encoding := must(sent.MarshalBinary())
		held := must(s.DecodeShares(1, data.Labels, encoding))
		if !bytes.Equal(must(held.MarshalBinary()), encoding) || len(encoding)-held.KeySize() != 2*2*3*slots*4+info.Fingerprint {
			t.Errorf("n = %d: %d bytes, %d of them keys, do not round-trip", n, len(encoding), held.KeySize())
		}
		sparse := must(poly.NewBuilder(n).Add(field.Uint64(largest), 0, n/3).Add(field.Uint64(largest), 0, n/3).Add(field.Uint64(5), n/4, n-1).Build())
		for _, f := range []*poly.Polynomial{must(data.Program(2, 0)), sparse} {
			p := must(s.Prepare(f, data.Labels))
			if got, want := must(c.Decrypt(p, []schemes.Answer{must(s.Eval(p, held))})), must(data.Want(f)); got != want {
				t.Errorf("n = %d, %d terms: got %v, want %v", n, f.Len(), got, want)
			}
		}
	}
}

const largest = plaintextModulus - 1

// loudest returns the slots of the plaintext whose every coefficient is t-1. Equal
// slots would be the quietest: they make a constant polynomial.
func loudest(c *client) []uint64 {
	p := parameters().RingT().NewPoly()
	for i := range p.Coeffs[0] {
		p.Coeffs[0][i] = largest
	}
	values := make([]uint64, slots)
	if err := c.encoder.DecodeRingT(p, parameters().DefaultScale(), values); err != nil {
		panic(err)
	}
	return values
}

func TestWorstCaseNoise(t *testing.T) {
	c := must(New().KeyGen()).(*client)
	data := must(workload.New(info.Modulus, MaxInputs, 1))
	sh := must(c.Encrypt(data.Labels, data.Messages))[0].(*shares)
	values, diagonals := loudest(c), lintrans.Diagonals[uint64]{}
	for k := range newLayout(MaxInputs).diagonals {
		// Encoding rotates a diagonal back by its giant step.
		diagonals[k] = make([]uint64, slots)
		for slot := range slots {
			const row = slots / 2
			diagonals[k][slot] = values[slot/row*row+(slot+k/babySteps*babySteps)%row]
		}
	}
	var p program
	if err := p.encode(diagonals, values); err != nil {
		t.Fatal(err)
	}
	// Lattigo keeps m/t + e, so t times the decryption is what must stay below Q/2.
	ringQ, noisy := parameters().RingQ(), c.decryptor.DecryptNew(must(p.product(sh))).Value
	ringQ.INTT(noisy, noisy)
	ringQ.MulScalar(noisy, plaintextModulus, noisy)
	coefficients := make([]*big.Int, slots)
	for i := range coefficients {
		coefficients[i] = new(big.Int)
	}
	ringQ.PolyToBigintCentered(noisy, 1, coefficients)
	bits := 0
	for _, x := range coefficients {
		bits = max(bits, x.BitLen())
	}
	t.Logf("noise of %d bits", bits)
	if bits > 77 {
		t.Errorf("noise of %d bits is close to the limit of 80", bits)
	}
}

func TestTooManyInputs(t *testing.T) {
	s, data := New(), must(workload.New(info.Modulus, MaxInputs+1, 1))
	_, prepare := s.Prepare(must(data.Program(2, 0)), data.Labels)
	_, encrypt := must(s.KeyGen()).Encrypt(data.Labels, data.Messages)
	_, decode := s.DecodeShares(1, data.Labels, nil)
	for _, err := range []error{prepare, encrypt, decode} {
		if !errors.Is(err, poly.ErrSize) {
			t.Errorf("got error %v", err)
		}
	}
}
