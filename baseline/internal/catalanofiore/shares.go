package catalanofiore

import (
	"bytes"
	"cmp"
	"fmt"

	"example.com/dcled/baseline/internal/bignum"
	"example.com/dcled/field"
	"example.com/dcled/internal/schemes/check"
	"example.com/dcled/internal/schemes/fingerprint"
	"example.com/dcled/internal/schemes/locate"
	"example.com/dcled/schemes"
)

// A message is split as m = u + a. shares has one of those two halves in the clear and, for a
// server that holds ciphertexts, the other half encrypted.
//
// Its encoding is the key and then, input by input, the clear half and the ciphertext. A server
// without ciphertexts has no key either. An answer is one ciphertext, or else one value. Both end with
// their fingerprint.
type shares struct {
	scheme      *scheme
	server      int
	labels      *schemes.Labels
	clear       field.Vector
	key         *publicKey // nil if there are no ciphertexts
	ciphertexts []bignum.Residue
	powers      *bignum.Powers // of the ciphertexts; nil until they are tabulated
	keyID       fingerprint.Key
}

func (sh *shares) Server() int             { return sh.server }
func (sh *shares) Labels() *schemes.Labels { return sh.labels }

func (sh *shares) KeySize() int {
	key, _ := sh.scheme.sizes(sh.server)
	return key
}

// sizes returns how many bytes a server's shares have for the key and for each input.
func (s *scheme) sizes(server int) (key, input int) {
	if !s.holdsCiphertexts(server) {
		return 0, s.info.Modulus.Size()
	}
	return s.keySize, s.info.Modulus.Size() + s.ciphertextSize
}

func (sh *shares) MarshalBinary() ([]byte, error) {
	keySize, inputSize := sh.scheme.sizes(sh.server)
	data := make([]byte, 0, keySize+sh.labels.Len()*inputSize+fingerprint.Size)
	if sh.key != nil {
		data = append(data, sh.key.encoding...)
	}
	for i := range sh.labels.Len() {
		data = sh.scheme.info.Modulus.Append(data, sh.clear.At(i))
		if sh.key != nil {
			data = append(data, sh.key.group.Encode(sh.key.group.Int(sh.ciphertexts[i]))...)
		}
	}
	return fingerprint.SealShares(data, sh.server, sh.keyID, sh.scheme.hash, sh.labels), nil
}

func (s *scheme) DecodeShares(server int, labels *schemes.Labels, data []byte) (schemes.Shares, error) {
	if err := check.Encoding(&s.info, server, labels); err != nil {
		return nil, err
	}
	sh := &shares{scheme: s, server: server, labels: labels}
	if err := sh.decode(data); err != nil {
		return nil, fmt.Errorf("shares of server %d: %w", server, err)
	}
	return sh, nil
}

func (sh *shares) decode(data []byte) (err error) {
	s, n := sh.scheme, sh.labels.Len()
	keySize, inputSize := s.sizes(sh.server)
	data, sh.keyID, err = fingerprint.OpenShares(data, sh.server, s.hash, sh.labels)
	if err := cmp.Or(err, check.Length(data, int64(keySize)+int64(n)*int64(inputSize))); err != nil {
		return err
	}
	if s.holdsCiphertexts(sh.server) {
		if sh.key, err = s.parse(data[:keySize]); err != nil {
			return fmt.Errorf("public key: %w", err)
		}
	}
	sh.clear = s.ring.NewVector(n)
	for i := range n {
		input, size := data[keySize+i*inputSize:][:inputSize], s.info.Modulus.Size()
		e, err := s.info.Modulus.Decode(input[:size])
		if err != nil {
			return fmt.Errorf("input %d: %w", i, err)
		}
		if sh.clear.Set(i, e); sh.key == nil {
			continue
		}
		c, err := sh.key.group.Decode(input[size:])
		if err != nil {
			return fmt.Errorf("ciphertext %d: %w", i, err)
		}
		sh.ciphertexts = append(sh.ciphertexts, sh.key.group.Residue(c))
	}
	return nil
}

// Tabulate implements [schemes.Tabulator].
func (s *scheme) Tabulate(batch schemes.Shares) (_ schemes.Shares, size int, _ error) {
	sh, ok := batch.(*shares)
	if !ok || sh.scheme.id != s.id {
		return nil, 0, check.Foreign(&s.info, "shares")
	}
	if s.options.TermByTerm || sh.key == nil || len(sh.ciphertexts) > check.MaxTabulated {
		return sh, 0, nil
	}
	with := *sh
	with.powers = sh.key.group.NewPowers(sh.ciphertexts, s.info.Modulus.Bits())
	if with.powers == nil { // no client makes a ciphertext without an inverse
		return sh, 0, nil
	}
	return &with, with.powers.Size(), nil
}

// collect returns the shares of just the labels that p uses, in their order.
func (s *scheme) collect(p *program, batches []schemes.Shares) (*shares, error) {
	server, err := check.Server(batches)
	if err != nil {
		return nil, err
	}
	own := make([]*shares, len(batches))
	for i, b := range batches {
		sh, ok := b.(*shares)
		if !ok || sh.scheme.id != s.id {
			return nil, check.Foreign(&s.info, "shares")
		}
		if own[i] = sh; sh.key != nil && !bytes.Equal(sh.key.encoding, own[0].key.encoding) {
			return nil, locate.ErrKeys
		}
	}
	places, err := locate.Needed(p.used, p.layout.Unread, batches)
	if err != nil || places == nil {
		return own[0], err
	}
	keyID, err := locate.OneKey(places, func(b int) fingerprint.Key { return own[b].keyID })
	if err != nil {
		return nil, err
	}
	sh := &shares{scheme: s, server: server, labels: p.used, clear: s.ring.NewVector(len(places)), key: own[0].key, keyID: keyID}
	for i, at := range places {
		if sh.clear.Set(i, own[at.Batch].clear.At(at.Index)); sh.key != nil {
			sh.ciphertexts = append(sh.ciphertexts, own[at.Batch].ciphertexts[at.Index])
		}
	}
	return sh, nil
}
