package engine

import (
	"errors"
	"fmt"
	"math/big"

	"example.com/dcled/field"
	"example.com/dcled/internal/schemes/check"
	"example.com/dcled/internal/schemes/fingerprint"
	"example.com/dcled/internal/schemes/prepared"
	"example.com/dcled/schemes"
	"example.com/dcled/schemes/poly"
)

// A Hermite gives the weights of one server's part in a scheme with gradients. Value multiplies its
// answer y. Slope multiplies the dot product of its gradient with the curve's derivative at its point.
// It is nil for a server that sends no gradient.
type Hermite struct{ Value, Slope *big.Rat }

// gradients is a scheme on a curve whose servers also answer with the program's gradient. It has the
// keys, shares and programs of its base.
type gradients struct {
	base    *Scheme
	weights []gradientWeights
}

type gradientWeights struct {
	value weight
	masks []weight // of the gradient's dot product with each mask; nil if there is no gradient
}

// NewWithGradients takes a Spec from [OnCurve], and weights for each of its servers.
func NewWithGradients(name string, f field.Field, spec Spec, weights []Hermite) (schemes.Scheme, error) {
	base, err := New(name, f, spec)
	if err != nil {
		return nil, err
	}
	base.layOut = prepared.WithGradient(prepared.MaxGradientDegree)
	base.endMask = spec.Masks
	s := &gradients{base, make([]gradientWeights, len(weights))}
	for j, w := range weights {
		own := &s.weights[j]
		if own.value, err = newWeight(f, w.Value); err != nil {
			return nil, err
		}
		for mask := 0; mask < spec.Masks && w.Slope != nil; mask++ {
			derivative := (mask + 1) * spec.Servers[j].Holds[0][mask] // of u^(mask+1)
			next, err := newWeight(f, new(big.Rat).Mul(w.Slope, big.NewRat(int64(derivative), 1)))
			if err != nil {
				return nil, err
			}
			own.masks = append(own.masks, next)
		}
	}
	return s, nil
}

func (s *gradients) Info() schemes.Info { return s.base.info }

func (s *gradients) KeyGen() (schemes.Client, error) { return s.newClient(s.base.KeyGen()) }

// DecodeKey implements [schemes.KeyDecoder].
func (s *gradients) DecodeKey(data []byte) (schemes.Client, error) {
	return s.newClient(s.base.DecodeKey(data))
}

func (s *gradients) Prepare(f *poly.Polynomial, labels *schemes.Labels) (schemes.Program, error) {
	return s.base.Prepare(f, labels)
}

// PrepareEncoded implements [schemes.ProgramDecoder].
func (s *gradients) PrepareEncoded(encoded []byte) (schemes.Program, error) {
	return s.base.PrepareEncoded(encoded)
}

func (s *gradients) DecodeShares(server int, labels *schemes.Labels, data []byte) (schemes.Shares, error) {
	return s.base.DecodeShares(server, labels, data)
}

// sendsGradient reports false also for batches that the base will refuse as not its own.
func (s *gradients) sendsGradient(batches []schemes.Shares) bool {
	j, err := check.Server(batches)
	return err == nil && 1 <= j && j <= len(s.weights) && s.weights[j-1].masks != nil
}

// Eval answers with the value and then, if this server sends one, the derivative by each input.
func (s *gradients) Eval(p schemes.Program, batches ...schemes.Shares) (schemes.Answer, error) {
	if !s.sendsGradient(batches) {
		return s.base.Eval(p, batches...)
	}
	prog, err := s.base.own(p)
	if err != nil {
		return nil, err
	}
	scratch := prog.layout.Scratch()
	defer prog.layout.Done(scratch)
	_, held, origin, err := s.base.collect(scratch, prog, batches)
	if err != nil {
		return nil, err
	}
	value, g := prog.layout.Gradient(scratch, held[0])
	m := s.base.info.Modulus
	size := m.Size()
	length := (1 + prog.labels.Len()) * size
	answer := make(schemes.Answer, length, length+fingerprint.Size)
	m.Append(answer[:0], value)
	for i := range g.Len() {
		input := i
		if used := prog.layout.Used(); used != nil {
			input = int(used[i])
		}
		m.Append(answer[:(1+input)*size], g.At(i))
	}
	return origin.Append(answer), nil
}

// EvalEncoded implements [schemes.ProgramDecoder].
func (s *gradients) EvalEncoded(encoded []byte, batches ...schemes.Shares) (schemes.Answer, error) {
	if !s.sendsGradient(batches) {
		return s.base.EvalEncoded(encoded, batches...)
	}
	p, err := s.PrepareEncoded(encoded)
	if err != nil {
		return nil, err
	}
	return s.Eval(p, batches...)
}

type gradientClient struct {
	*schemes.UsedLabels // those of the base

	base    *client
	weights []gradientWeights
}

func (s *gradients) newClient(base schemes.Client, err error) (schemes.Client, error) {
	if err != nil {
		return nil, err
	}
	own := base.(*client)
	return &gradientClient{&own.UsedLabels, own, s.weights}, nil
}

// Format keeps the key out of logs, whatever the verb.
func (c *gradientClient) Format(w fmt.State, verb rune) { c.base.Format(w, verb) }

// EncodeKey implements [schemes.KeyEncoder].
func (c *gradientClient) EncodeKey() ([]byte, error) { return c.base.EncodeKey() }

func (c *gradientClient) Encrypt(labels *schemes.Labels, messages []field.Elem) ([]schemes.Shares, error) {
	return c.base.Encrypt(labels, messages)
}

func (c *gradientClient) Decrypt(p schemes.Program, answers []schemes.Answer) (field.Elem, error) {
	prog, err := c.base.own(p)
	if err != nil {
		return field.Elem{}, err
	}
	scratch := prog.layout.Scratch()
	defer prog.layout.Done(scratch)
	return c.decrypt(prog.labels, prog.hash, scratch.Point, answers)
}

// DecryptEncoded implements [schemes.EncodedDecrypter].
func (c *gradientClient) DecryptEncoded(encoded []byte, answers []schemes.Answer) (field.Elem, error) {
	h, err := check.Identify(&c.base.info, encoded)
	if err != nil {
		return field.Elem{}, err
	}
	labels, err := schemes.DecodeLabels(h.Labels)
	if err != nil {
		return field.Elem{}, err
	}
	return c.decrypt(labels, h.Fingerprint, c.base.newVectors, answers)
}

func (c *gradientClient) decrypt(labels *schemes.Labels, program uint64, newVectors func(count, n int) prepared.Point, answers []schemes.Answer) (field.Elem, error) {
	if err := check.Answers(&c.base.info, answers, c.base.keyID(), c.base.hash+program); err != nil {
		return field.Elem{}, err
	}
	masks := newVectors(c.base.spec.Masks, labels.Len())
	dots := newVectors(len(masks), 1)
	c.base.fill(masks, labels, 0)
	var result field.Elem
	var failures []error
	for j, answer := range answers {
		if err := c.addAnswer(&result, c.weights[j], masks, dots, check.Body(&c.base.info, answer)); err != nil {
			failures = append(failures, &schemes.AnswerError{Server: j + 1, Err: err})
		}
	}
	if failures != nil {
		return field.Elem{}, errors.Join(failures...)
	}
	return result, nil
}

// addAnswer overwrites dots, which has a vector of length 1 for each mask.
func (c *gradientClient) addAnswer(result *field.Elem, w gradientWeights, masks, dots []field.Vector, answer schemes.Answer) error {
	f := c.base.field
	size := f.Modulus().Size()
	entries := masks[0].Len()
	if w.masks == nil {
		entries = 0
	}
	if err := check.Length(answer, int64(1+entries)*int64(size)); err != nil {
		return err
	}
	value, err := f.Modulus().Decode(answer[:size])
	w.value.addTo(f, result, &value)

	// As one row of an encoded matrix, the gradient is checked and multiplied in a single pass.
	for lo := 0; lo < entries && err == nil; lo += field.MaxColumns {
		hi := min(lo+field.MaxColumns, entries)
		row := answer[(1+lo)*size : (1+hi)*size]
		err = field.MulEncoded(f, field.Shape{Columns: hi - lo, Starts: []int{0}}, [][]byte{row}, dots, cut(masks, lo, hi))
		for k, dot := range dots {
			w.masks[k].addTo(f, result, new(dot.At(0)))
		}
	}
	return err
}
