package catalanofiore

import (
	"errors"
	"fmt"
	"math/big"

	"example.com/dcled/baseline/internal/bignum"
	"example.com/dcled/field"
	"example.com/dcled/internal/schemes/check"
	"example.com/dcled/internal/schemes/fingerprint"
	"example.com/dcled/internal/schemes/prf"
	"example.com/dcled/internal/steps"
	"example.com/dcled/schemes"
)

type client struct {
	*scheme
	schemes.UsedLabels
	keyID fingerprint.Key
	key   *secretKey
	prf   *prf.PRF // nil unless the scheme is labeled
}

// Format keeps the key out of logs, whatever the verb.
func (c *client) Format(w fmt.State, _ rune) { fmt.Fprintf(w, "%s client (key hidden)", c.info.Name) }

func (s *scheme) KeyGen() (schemes.Client, error) {
	key, err := s.generate()
	if err != nil {
		return nil, err
	}
	c := &client{scheme: s, key: key, keyID: fingerprint.NewKey()}
	if s.options.Labeled {
		c.prf = prf.New(s.ring, prf.NewKey())
	}
	return c, nil
}

// masks returns a for each label.
func (c *client) masks(labels *schemes.Labels) field.Vector {
	a := c.ring.NewVector(labels.Len())
	if c.prf != nil {
		c.prf.Fill([]field.Vector{a}, labels, 0)
		return a
	}
	for i := range a.Len() {
		a.Set(i, c.info.Modulus.Random())
	}
	return a
}

func (c *client) Encrypt(labels *schemes.Labels, messages []field.Elem) ([]schemes.Shares, error) {
	if err := check.Messages(&c.info, labels, messages); err != nil {
		return nil, err
	}
	if err := c.Claim(labels); err != nil {
		return nil, err
	}
	u, a := c.ring.NewVector(len(messages)), c.masks(labels)
	for i, m := range messages {
		u.Set(i, m)
	}
	u.Sub(u, a)

	halves := [2]field.Vector{u, a}
	out := make([]schemes.Shares, c.info.Servers)
	for j := range out {
		sh := &shares{scheme: c.scheme, server: j + 1, labels: labels, clear: halves[j], keyID: c.keyID}
		if out[j] = sh; !c.holdsCiphertexts(sh.server) {
			continue
		}
		sh.key, sh.ciphertexts = c.key.public, make([]bignum.Residue, len(messages))
		steps.Begin()
		for i := range sh.ciphertexts {
			ciphertext, err := c.key.encrypt(halves[1-j].At(i).Big())
			if err != nil {
				return nil, err
			}
			sh.ciphertexts[i] = sh.key.group.Residue(ciphertext)
			steps.Done(1)
		}
	}
	return out, nil
}

func (c *client) Decrypt(p schemes.Program, answers []schemes.Answer) (field.Elem, error) {
	prog, err := c.own(p)
	if err != nil {
		return field.Elem{}, err
	}
	return c.decrypt(prog, answers)
}

// DecryptEncoded implements [schemes.EncodedDecrypter].
func (c *client) DecryptEncoded(encoded []byte, answers []schemes.Answer) (field.Elem, error) {
	if c.prf == nil {
		h, err := check.Identify(&c.info, encoded)
		if err != nil {
			return field.Elem{}, err
		}
		return c.decrypt(&program{hash: h.Fingerprint}, answers)
	}
	prog, err := c.decodeForOneUse(encoded)
	if err != nil {
		return field.Elem{}, err
	}
	return c.decrypt(prog, answers)
}

// decrypt needs only the fingerprint of the program, unless the scheme is labeled.
func (c *client) decrypt(prog *program, answers []schemes.Answer) (field.Elem, error) {
	if err := check.Answers(&c.info, answers, c.keyID, c.hash+prog.hash); err != nil {
		return field.Elem{}, err
	}
	// Two ciphertexts are multiplied first, so there is only ever one decryption.
	var (
		clearPart field.Elem
		product   = big.NewInt(1)
		failures  []error
	)
	for j, answer := range answers {
		var err error
		answer = check.Body(&c.info, answer)
		if c.holdsCiphertexts(j + 1) {
			err = c.multiply(product, answer)
		} else {
			clearPart, err = c.info.Modulus.Decode(answer)
		}
		if err != nil {
			failures = append(failures, &schemes.AnswerError{Server: j + 1, Err: err})
		}
	}
	if failures != nil {
		return field.Elem{}, errors.Join(failures...)
	}
	if c.prf != nil {
		clearPart = prog.value(prog.layout.Constant, c.masks(prog.used))
		if err := prog.layout.Err(); err != nil {
			return field.Elem{}, err
		}
	}
	return c.ring.Add(c.info.Modulus.Reduce(c.key.decrypt(product)), clearPart), nil
}

// multiply multiplies product by the ciphertext in an answer.
func (c *client) multiply(product *big.Int, answer schemes.Answer) error {
	ciphertext, err := c.key.public.group.Decode(answer)
	if err != nil {
		return err
	}
	product.Mul(product, ciphertext) // decryption reduces it
	return c.key.check(ciphertext)
}
