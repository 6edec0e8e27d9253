package bgv

import (
	"cmp"
	"encoding/binary"
	"fmt"
	"slices"

	"github.com/tuneinsight/lattigo/v6/core/rlwe"
	"github.com/tuneinsight/lattigo/v6/ring"
	"github.com/tuneinsight/lattigo/v6/schemes/bgv"

	"example.com/dcled/field"
	"example.com/dcled/internal/schemes/check"
	"example.com/dcled/internal/schemes/fingerprint"
	"example.com/dcled/schemes"
)

// shares is encoded as the relinearisation key, the rotation keys that its number
// of inputs needs, X and Y. A key has 393,216 bytes, and there are up to 23 for rotations. A ciphertext
// has 196,608, prime by prime in NTT form, and an answer 32,768. Shares and answers end with their fingerprint.
type shares struct {
	labels    *schemes.Labels
	keyID     fingerprint.Key
	keys      rows
	evaluator *bgv.Evaluator
	x, y      *rlwe.Ciphertext
}

// newShares returns shares with room for X and Y.
func newShares(labels *schemes.Labels, relinearize *rlwe.RelinearizationKey, rotate []*rlwe.GaloisKey) *shares {
	params := parameters()
	sh := &shares{
		labels: labels, keys: keyRows(&relinearize.EvaluationKey),
		evaluator: bgv.NewEvaluator(params, rlwe.NewMemEvaluationKeySet(relinearize, rotate...)),
		x:         bgv.NewCiphertext(params, 1, params.MaxLevel()),
		y:         bgv.NewCiphertext(params, 1, params.MaxLevel()),
	}
	for _, key := range rotate {
		sh.keys = append(sh.keys, keyRows(&key.EvaluationKey)...)
	}
	return sh
}

func (sh *shares) Server() int             { return 1 }
func (sh *shares) Labels() *schemes.Labels { return sh.labels }
func (sh *shares) KeySize() int            { return sh.keys.size() }

func (sh *shares) MarshalBinary() ([]byte, error) {
	return fingerprint.SealShares(sh.rows().encode(), 1, sh.keyID, schemeHash, sh.labels), nil
}

func (sh *shares) rows() rows {
	return slices.Concat(sh.keys, ciphertextRows(sh.x), ciphertextRows(sh.y))
}

func (scheme) DecodeShares(server int, labels *schemes.Labels, data []byte) (schemes.Shares, error) {
	if err := check.Encoding(&info, server, labels); err != nil {
		return nil, err
	}
	if err := checkInputs(labels.Len()); err != nil {
		return nil, err
	}
	params := parameters()
	var rotate []*rlwe.GaloisKey
	for _, step := range newLayout(labels.Len()).rotations() {
		key := rlwe.NewGaloisKey(params)
		key.GaloisElement = params.GaloisElement(step)
		rotate = append(rotate, key)
	}
	sh := newShares(labels, rlwe.NewRelinearizationKey(params), rotate)
	data, keyID, err := fingerprint.OpenShares(data, server, schemeHash, labels)
	sh.keyID = keyID
	if err := cmp.Or(err, sh.rows().decode(data)); err != nil {
		return nil, fmt.Errorf("shares of server %d: %w", server, err)
	}
	return sh, nil
}

// rows is the coefficients of some polynomials, with one row per polynomial and prime. It is
// encoded as four big-endian bytes per coefficient and nothing else. Lattigo's own format
// carries lengths and metadata, which a reader would have to trust.
type rows []row

type row struct {
	prime        uint64
	coefficients []uint64
}

func (r rows) with(p ring.Poly, primes []uint64) rows {
	for i, coefficients := range p.Coeffs {
		r = append(r, row{primes[i], coefficients})
	}
	return r
}

func ciphertextRows(c *rlwe.Ciphertext) (r rows) {
	for _, p := range c.Value {
		r = r.with(p, parameters().Q())
	}
	return r
}

func keyRows(key *rlwe.EvaluationKey) (r rows) {
	for _, digit := range key.Value {
		for _, p := range slices.Concat(digit...) {
			r = r.with(p.Q, parameters().Q()).with(p.P, parameters().P())
		}
	}
	return r
}

func (r rows) size() int { return len(r) * slots * 4 }

func (r rows) encode() []byte {
	data := make([]byte, 0, r.size()+fingerprint.Size)
	for _, row := range r {
		for _, c := range row.coefficients {
			if c >= row.prime { // Lattigo reduces lazily
				c %= row.prime
			}
			data = binary.BigEndian.AppendUint32(data, uint32(c))
		}
	}
	return data
}

func (r rows) decode(data []byte) error {
	if err := check.Length(data, r.size()); err != nil {
		return err
	}
	for _, row := range r {
		for i := range row.coefficients {
			if row.coefficients[i], data = uint64(binary.BigEndian.Uint32(data)), data[4:]; row.coefficients[i] >= row.prime {
				return fmt.Errorf("%w: a coefficient is not less than its prime", field.ErrEncoding)
			}
		}
	}
	return nil
}
