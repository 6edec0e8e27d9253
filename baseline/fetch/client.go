package fetch

import (
	"bytes"
	"crypto/aes"
	"crypto/cipher"
	"crypto/rand"
	"errors"
	"fmt"
	"slices"
	"sync"

	"example.com/dcled/field"
	"example.com/dcled/internal/schemes/check"
	"example.com/dcled/internal/schemes/codec"
	"example.com/dcled/internal/schemes/fingerprint"
	"example.com/dcled/schemes"
	"example.com/dcled/schemes/poly"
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
	values, err := c.DecryptAll([]schemes.Program{p}, [][]schemes.Answer{answers})
	if err != nil {
		return field.Elem{}, err
	}
	return values[0], nil
}

// DecryptAll implements [schemes.JointDecrypter]. It opens an answer once for consecutive programs that have it.
func (c *client) DecryptAll(programs []schemes.Program, answers [][]schemes.Answer) ([]field.Elem, error) {
	if len(answers) != len(programs) {
		return nil, fmt.Errorf("%d lists of answers for %d programs", len(answers), len(programs))
	}
	values := make([]field.Elem, len(programs))
	var batches []schemes.Shares
	for i, p := range programs {
		prog, err := c.own(p)
		if err == nil && (i == 0 || len(answers[i]) != 1 || !bytes.Equal(answers[i][0], answers[i-1][0])) {
			batches, err = c.open(answers[i])
		}
		if err == nil {
			values[i], err = c.valueOf(c.plain.Eval(prog.plain, batches...))
		}
		if err != nil {
			return nil, err
		}
	}
	return values, nil
}

// DecryptEncoded implements [schemes.EncodedDecrypter].
func (c *client) DecryptEncoded(encoded []byte, answers []schemes.Answer) (field.Elem, error) {
	batches, err := c.open(answers)
	if err != nil {
		return field.Elem{}, err
	}
	return c.valueOf(schemes.EvalEncoded(c.plain, encoded, batches...))
}

// valueOf takes the results of evaluating in the clear.
func (c *client) valueOf(value schemes.Answer, err error) (field.Elem, error) {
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

// open returns the messages in the server's answer, as batches of the plaintext scheme.
func (c *client) open(answers []schemes.Answer) (batches []schemes.Shares, err error) {
	if err := check.Answers(&c.info, answers, c.keyID, 0); err != nil {
		return nil, err
	}
	text := texts.Get().(*[]byte)
	defer texts.Put(text)
	for r := (&codec.Reader{Data: answers[0]}); len(r.Data) > 0 || batches == nil; {
		batch, err := c.openRun(r, text)
		if err != nil {
			return nil, rejected(err)
		}
		batches = append(batches, batch)
	}
	return batches, nil
}

// texts holds the memory that blocks are decrypted into.
var texts = sync.Pool{New: func() any { return new([]byte) }}

// openRun opens the next block, and all after it whose labels continue its range. As one batch they
// usually have just the labels of the program, which then need no looking up.
func (c *client) openRun(r *codec.Reader, text *[]byte) (schemes.Shares, error) {
	sealer := c.sealer()
	encodedLabels := r.Bytes(uint64(r.Count()))
	labels, err := schemes.DecodeLabels(encodedLabels)
	if err != nil {
		return nil, codec.Malformed("a block has no valid labels")
	}
	prefix, first, isRange := labels.Range()
	*text = (*text)[:0]
	total := 0
	for count := min(labels.Len(), blockSize); count > 0; {
		sealed := r.Bytes(uint64(c.sealedSize(count)))
		if r.Short {
			return nil, codec.Malformed("a block is cut short")
		}
		if cap(*text)-len(*text) < len(sealed) { // Open would copy all of it to gain just one block
			*text = slices.Grow(*text, len(sealed)+len(r.Data))
		}
		if *text, err = sealer.Open(*text, nil, sealed, encodedLabels); err != nil {
			return nil, errors.New("a block was not sealed under this key")
		}
		total += count
		count = 0
		if isRange && total <= poly.MaxInputs-blockSize {
			encodedLabels, count = continuation(r, prefix, first+total)
		}
	}
	if isRange {
		if labels, err = schemes.DecodeLabels(codec.EncodeRange(prefix, first, total)); err != nil {
			return nil, err
		}
	}
	return c.plain.DecodeShares(1, labels, *text)
}

// continuation reads the labels of the next block if they are a range from the given one on. Otherwise the count is 0.
func continuation(r *codec.Reader, prefix string, first int) (encodedLabels []byte, count int) {
	ahead := *r
	encodedLabels = ahead.Bytes(uint64(ahead.Count()))
	labels, err := schemes.DecodeLabels(encodedLabels)
	ownPrefix, ownFirst, isRange := labels.Range()
	if err != nil || !isRange || ownPrefix != prefix || ownFirst != first {
		return nil, 0
	}
	*r = ahead
	return encodedLabels, min(labels.Len(), blockSize)
}
