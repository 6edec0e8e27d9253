package fetch

import (
	"crypto/aes"
	"crypto/cipher"
	"crypto/rand"
	"errors"
	"fmt"

	"example.com/dcled/field"
	"example.com/dcled/internal/schemes/check"
	"example.com/dcled/internal/schemes/codec"
	"example.com/dcled/internal/schemes/fingerprint"
	"example.com/dcled/schemes"
)

type client struct {
	*scheme
	schemes.UsedLabels
	sealer func() cipher.AEAD // a function, so that no way of printing a client reaches the key
	keyID  fingerprint.Key
}

// Format keeps the key out of logs, whatever the verb.
func (c *client) Format(w fmt.State, _ rune) { fmt.Fprint(w, "fetch client (key hidden)") }

func (s *scheme) KeyGen() (schemes.Client, error) {
	if _, err := s.plain.KeyGen(); err != nil { // which is where it reports a missing back end
		return nil, err
	}
	key := make([]byte, 16)
	_, _ = rand.Read(key) // documented never to fail
	block, err := aes.NewCipher(key)
	if err != nil {
		return nil, err
	}
	sealer, err := cipher.NewGCMWithRandomNonce(block)
	if err != nil {
		return nil, err
	}
	return &client{scheme: s, sealer: func() cipher.AEAD { return sealer }, keyID: fingerprint.NewKey()}, nil
}

func (c *client) Encrypt(labels *schemes.Labels, messages []field.Elem) ([]schemes.Shares, error) {
	if err := check.Messages(&c.info, labels, messages); err != nil {
		return nil, err
	}
	if err := c.Claim(labels); err != nil {
		return nil, err
	}
	var text []byte
	sh, err := c.newShares(labels, func(block, encodedLabels []byte, lo, hi int) []byte {
		text = text[:0]
		for _, m := range messages[lo:hi] {
			text = c.info.Modulus.Append(text, m)
		}
		return c.sealer().Seal(block, nil, text, encodedLabels)
	})
	if err != nil {
		return nil, err
	}
	sh.keyID = c.keyID
	return []schemes.Shares{sh}, nil
}

func (c *client) Decrypt(p schemes.Program, answers []schemes.Answer) (field.Elem, error) {
	prog, err := c.own(p)
	if err != nil {
		return field.Elem{}, err
	}
	return c.evaluate(answers, func(blocks []schemes.Shares) (schemes.Answer, error) { return c.plain.Eval(prog.plain, blocks...) })
}

// DecryptEncoded implements [schemes.EncodedDecrypter].
func (c *client) DecryptEncoded(encoded []byte, answers []schemes.Answer) (field.Elem, error) {
	return c.evaluate(answers, func(blocks []schemes.Shares) (schemes.Answer, error) {
		return schemes.EvalEncoded(c.plain, encoded, blocks...)
	})
}

func (c *client) evaluate(answers []schemes.Answer, eval func(blocks []schemes.Shares) (schemes.Answer, error)) (field.Elem, error) {
	if err := check.Answers(&c.info, answers, c.keyID, 0); err != nil {
		return field.Elem{}, err
	}
	blocks, err := c.open(answers[0])
	if err != nil {
		return field.Elem{}, rejected(err)
	}
	value, err := eval(blocks)
	if errors.Is(err, schemes.ErrMissingShare) || errors.Is(err, schemes.ErrRepeatedLabel) {
		return field.Elem{}, rejected(err)
	}
	if err != nil {
		return field.Elem{}, err
	}
	return c.info.Modulus.Decode(value[:c.info.Modulus.Size()])
}

func rejected(cause error) error {
	return &schemes.AnswerError{Server: 1, Err: fmt.Errorf("%w (%w)", schemes.ErrRejected, cause)}
}

// open returns the messages of each block, as a batch of the plaintext scheme.
func (c *client) open(answer schemes.Answer) (blocks []schemes.Shares, err error) {
	var text []byte
	for r := (codec.Reader{Data: answer}); len(r.Data) > 0 || blocks == nil; {
		encodedLabels := r.Bytes(uint64(r.Count()))
		labels, err := schemes.DecodeLabels(encodedLabels)
		if err != nil {
			return nil, codec.Malformed("a block has no valid labels")
		}
		sealed := r.Bytes(uint64(c.sealedSize(min(labels.Len(), blockSize))))
		if r.Short {
			return nil, codec.Malformed("a block is cut short")
		}
		if text, err = c.sealer().Open(text[:0], nil, sealed, encodedLabels); err != nil {
			return nil, errors.New("a block was not sealed under this key")
		}
		block, err := c.plain.DecodeShares(1, labels, text)
		if err != nil {
			return nil, err
		}
		blocks = append(blocks, block)
	}
	return blocks, nil
}
