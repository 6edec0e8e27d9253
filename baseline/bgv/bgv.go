// Package bgv evaluates degree 2 on one server with the BGV scheme of Lattigo, at
// 128-bit security. Messages are integers mod 65537, a far smaller space than the
// other schemes have.
//
// A batch is packed into slots, so a program takes exactly one batch, with the
// labels in the order of encryption, and has at most [MaxInputs] inputs.
//
// Answers are not verified, and show the key holder partial sums of the program.
//
// # Method
//
// The client sends two ciphertexts, X and Y, with the messages in the slots as
// layout.go describes. The server answers
//
//	(A X + L) * Y + constant
//
// where A is a plaintext matrix, applied by baby steps and giant steps, and * is
// slot by slot. The client adds up the slots. Doing that on the server would take
// 12 more rotations and so much noise that the ring would have to double.
package bgv

import (
	"fmt"
	"sync"

	"github.com/tuneinsight/lattigo/v6/schemes/bgv"

	"example.com/dcled/field"
	"example.com/dcled/internal/schemes/fingerprint"
	"example.com/dcled/schemes"
	"example.com/dcled/schemes/poly"
)

// The ring of degree N = 4096 allows 109 bits of modulus at 128-bit security, by
// the Homomorphic Encryption Standard's table for a ternary secret and errors of
// deviation 3.2, which are Lattigo's defaults. The next smaller ring allows 54.
//
// These are the standard deviations of the noise at the largest n, including the factor of the
// plaintext modulus t:
//
//	fresh         3.2 t                                     2^18
//	a baby step   3.2 t sqrt(3N) (q/P) / sqrt(3), at most   2^23
//	A X           that, times t sqrt(129 N)                 2^48.5
//	times Y       that, times 2^18 sqrt(N)                  2^72.5
//
// The third line takes every coefficient of the 129 diagonals at its largest.
// Giant steps and relinearisation add a mere 2^23 each. Decryption holds up to
// Q/2 = 2^80, some 180 deviations. Rescaling to one prime keeps that ratio, and
// adds a rounding error of 15 t = 2^20 against a limit of 2^26.
const (
	logSlots         = 12
	slots            = 1 << logSlots
	plaintextModulus = 65537 // a prime that is 1 mod 2N, so that there are N slots

	// MaxInputs bounds the messages of a batch and the inputs of a program. It is
	// the largest n that the rotation keys and the noise allow for.
	MaxInputs = 1024
)

// parameters are built on first use, because that computes large tables.
var parameters = sync.OnceValue(func() bgv.Parameters {
	p, err := bgv.NewParametersFromLiteral(bgv.ParametersLiteral{
		LogN:             logSlots,
		Q:                []uint64{0x7ff6001, 0x7fe6001, 0x7fce001}, // 27 bits each
		P:                []uint64{0xfff0001},                       // 28 bits
		PlaintextModulus: plaintextModulus,
	})
	if err != nil {
		panic(err) // they are constants
	}
	return p
})

var info = schemes.Info{
	Name: "bgv", Backend: "lattigo", Servers: 1, Degree: 2,
	Assumption: "ring LWE, circular security", Modulus: field.Modulus{plaintextModulus},
	Fingerprint: fingerprint.Size,
}

// schemeHash stands for the scheme in fingerprints. It is the name in ASCII.
const schemeHash = 0x626776

type scheme struct{}

// New returns the scheme.
func New() schemes.Scheme { return scheme{} }

func (scheme) Info() schemes.Info { return info }

func checkInputs(n int) error {
	if n > MaxInputs {
		return fmt.Errorf("%w: %d inputs; the limit of %s is %d", poly.ErrSize, n, info.Name, MaxInputs)
	}
	return nil
}
