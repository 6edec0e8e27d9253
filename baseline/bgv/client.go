package bgv

import (
	"errors"
	"fmt"

	"github.com/tuneinsight/lattigo/v6/core/rlwe"
	"github.com/tuneinsight/lattigo/v6/schemes/bgv"

	"example.com/dcled/field"
	"example.com/dcled/internal/schemes/check"
	"example.com/dcled/internal/schemes/fingerprint"
	"example.com/dcled/schemes"
)

type client struct {
	schemes.UsedLabels
	keyID       fingerprint.Key
	secret      *rlwe.SecretKey
	relinearize *rlwe.RelinearizationKey
	rotate      []*rlwe.GaloisKey // fewer inputs need only the first few
	encoder     *bgv.Encoder
	decryptor   *rlwe.Decryptor
}

// Format keeps the key out of logs, whatever the verb.
func (*client) Format(w fmt.State, _ rune) { fmt.Fprintf(w, "%s client (key hidden)", info.Name) }

func (scheme) KeyGen() (schemes.Client, error) {
	params := parameters()
	generator := bgv.NewKeyGenerator(params)
	secret := generator.GenSecretKeyNew()
	return &client{
		keyID:       fingerprint.NewKey(),
		secret:      secret,
		relinearize: generator.GenRelinearizationKeyNew(secret),
		rotate:      generator.GenGaloisKeysNew(params.GaloisElements(newLayout(MaxInputs).rotations()), secret),
		encoder:     bgv.NewEncoder(params),
		decryptor:   bgv.NewDecryptor(params, secret),
	}, nil
}

func (c *client) Encrypt(labels *schemes.Labels, messages []field.Elem) ([]schemes.Shares, error) {
	if err := errors.Join(check.Messages(&info, labels, messages), checkInputs(len(messages))); err != nil {
		return nil, err
	}
	if err := c.Claim(labels); err != nil {
		return nil, err
	}
	l := newLayout(len(messages))
	sh := newShares(labels, c.relinearize, c.rotate[:len(l.rotations())])
	sh.keyID = c.keyID
	if err := errors.Join(c.encrypt(sh.x, messages, l.x), c.encrypt(sh.y, messages, l.y)); err != nil {
		return nil, err
	}
	return []schemes.Shares{sh}, nil
}

// encrypt uses the secret key, which is faster and less noisy than a public one.
func (c *client) encrypt(dst *rlwe.Ciphertext, messages []field.Elem, input func(slot int) int) error {
	values := make([]uint64, slots)
	for slot := range values {
		if i := input(slot); i < len(messages) {
			values[slot] = messages[i][0]
		}
	}
	plaintext := bgv.NewPlaintext(parameters(), dst.Level())
	if err := c.encoder.Encode(values, plaintext); err != nil {
		return err
	}
	return bgv.NewEncryptor(parameters(), c.secret).Encrypt(plaintext, dst)
}

func (c *client) Decrypt(p schemes.Program, answers []schemes.Answer) (field.Elem, error) {
	prog, err := own(p)
	if err != nil {
		return field.Elem{}, err
	}
	return c.decrypt(prog.hash, answers)
}

// DecryptEncoded implements [schemes.EncodedDecrypter]. The client needs no term.
func (c *client) DecryptEncoded(program []byte, answers []schemes.Answer) (field.Elem, error) {
	h, err := check.Identify(&info, program)
	if err != nil {
		return field.Elem{}, err
	}
	return c.decrypt(h.Fingerprint, answers)
}

func (c *client) decrypt(program uint64, answers []schemes.Answer) (field.Elem, error) {
	if err := check.Answers(&info, answers, c.keyID, schemeHash+program); err != nil {
		return field.Elem{}, err
	}
	params := parameters()
	z := bgv.NewCiphertext(params, 1, 0)
	if err := ciphertextRows(z).decode(check.Body(&info, answers[0])); err != nil {
		return field.Elem{}, &schemes.AnswerError{Server: 1, Err: err}
	}
	for _, prime := range params.Q()[1:] { // rescaling has divided by these
		z.Scale = z.Scale.Div(params.NewScale(prime))
	}
	values := make([]uint64, slots)
	if err := c.encoder.Decode(c.decryptor.DecryptNew(z), values); err != nil {
		return field.Elem{}, err
	}
	var sum uint64
	for _, v := range values {
		sum += v
	}
	return field.Uint64(sum % plaintextModulus), nil
}
