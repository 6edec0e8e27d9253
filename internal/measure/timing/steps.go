package timing

import (
	"bytes"
	"fmt"
	"math/big"
	"slices"

	"example.com/dcled/field"
	"example.com/dcled/field/bigint"
	"example.com/dcled/internal/finding"
	"example.com/dcled/internal/schemes/prf"
	"example.com/dcled/internal/schemes/workload"
	"example.com/dcled/results"
	"example.com/dcled/schemes"
)

// A Call is one call of a step, with room for its output. Only Do is timed.
type Call struct {
	Do      func() error
	IsRight func() bool
}

// calls returns the operation whose calls come from next.
func calls(next func() Call) operation {
	return func(k int, m meter) (func() error, error) {
		list := make([]Call, k)
		for i := range list {
			list[i] = next()
		}
		err := m(func() (err error) {
			for i := 0; i < k && err == nil; i++ {
				err = list[i].Do()
			}
			return err
		})
		return func() error {
			if i := slices.IndexFunc(list, func(c Call) bool { return !c.IsRight() }); i >= 0 {
				return fmt.Errorf("%w from call %d of %d", finding.ErrWrongResult, i+1, k)
			}
			return nil
		}, err
	}
}

// Making returns a [Call] that runs do, and checks what do returned with isRight.
func Making[Output any](do func() (Output, error), isRight func(Output) bool) Call {
	var out Output
	return Call{
		Do: func() (err error) {
			out, err = do()
			return err
		},
		IsRight: func() bool { return isRight(out) },
	}
}

// setUpStep sets up a step, and returns the function that makes each call of it.
func (b *Bench) setUpStep(op results.Op) (_ func() Call, err error) {
	if op.HasScheme() {
		return b.setUpCoding(op)
	}
	if err := b.needData(); err != nil || b.step != nil {
		return b.step, err
	}
	switch op {
	case results.MatVec:
		b.step, err = b.setUpMatVec()
	case results.Masks:
		b.step, err = b.setUpMasks()
	default:
		b.step, err = b.setUpProducts(op)
	}
	return b.step, err
}

// setUpCoding sets up Encode or Decode, on the shares of server 1. Both are checked against one encoding, which
// is first shown to be right by decoding, evaluating and decrypting it.
func (b *Bench) setUpCoding(op results.Op) (func() Call, error) {
	if err := need(b.needShares, b.needSpotCheck); err != nil {
		return nil, err
	}
	encode := b.shares[0].MarshalBinary
	data, err := encode()
	if err != nil {
		return nil, err
	}
	decode := func() (schemes.Shares, error) { return b.scheme.DecodeShares(1, b.data.Labels, data) }
	shares := slices.Clone(b.shares)
	if shares[0], err = decode(); err != nil {
		return nil, err
	}
	isData := func(got []byte) bool { return bytes.Equal(got, data) }
	encodesAsData := func(got schemes.Shares) bool {
		again, err := got.MarshalBinary()
		return err == nil && isData(again)
	}
	_, err = b.solve(b.client, b.spotCheck, shares)
	if op == results.Encode {
		return func() Call { return Making(encode, isData) }, err
	}
	return func() Call { return Making(decode, encodesAsData) }, err
}

// setUpProducts sets up Mul or Dot. The calls cycle through several pairs of vectors. Together those have more
// branches than a processor can learn, and still fit its cache.
func (b *Bench) setUpProducts(op results.Op) (func() Call, error) {
	const elements = 1 << 13
	n := b.size.N
	m := b.field.Modulus()
	outputs := outputs{field: b.field}
	var pairs []func() Call
	for i := range max(elements/n, 1) {
		data, err := workload.New(m, n, b.lab.seed+uint64(i))
		if err != nil {
			return nil, err
		}
		reversed := slices.Clone(data.Messages)
		slices.Reverse(reversed)
		x, y := b.vector(data.Messages), b.vector(reversed)
		if op == results.Dot {
			pairs = append(pairs, dotCalls(x, y, plainDot(m, data.Messages, reversed)))
			continue
		}
		want := make([]field.Elem, n)
		for j := range want {
			want[j] = plainDot(m, data.Messages[j:j+1], reversed[j:j+1])
		}
		pairs = append(pairs, outputs.calls(func(z []field.Vector) { z[0].Mul(x, y) }, want))
	}
	turn := 0
	return func() Call {
		turn++
		return pairs[turn%len(pairs)]()
	}, nil
}

func dotCalls(x, y field.Vector, want field.Elem) func() Call {
	return func() Call {
		var sum field.Elem
		return Call{
			Do: func() error {
				x.AddDot(&sum, y)
				return nil
			},
			IsRight: func() bool { return sum == want },
		}
	}
}

// setUpMatVec multiplies the messages by the triangle that holds a dense quadratic program.
func (b *Bench) setUpMatVec() (func() Call, error) {
	n := b.size.N
	f, err := b.data.Program(2, 0)
	if err != nil {
		return nil, err
	}
	shape := field.Shape{Columns: n}
	for row := range n {
		shape.Starts = append(shape.Starts, row)
	}
	term := 0
	matrix := b.field.NewMatrix(shape, func(row int, dst []field.Elem) {
		for i := range dst {
			dst[i] = f.Coefficient(term)
			term++
		}
		if row == len(b.products) {
			b.products = append(b.products, plainDot(b.field.Modulus(), dst, b.data.Messages[row:]))
		}
	})
	xs := []field.Vector{b.vector(b.data.Messages)}
	outputs := outputs{field: b.field}
	return outputs.calls(func(ys []field.Vector) { matrix.Mul(ys, xs) }, b.products), nil
}

// setUpMasks sets up Masks, which derives two masks for each label, as 2S-DCLED does. The expected masks come
// by another path: from math/big, and from the labels as a list of names instead of a numbered range.
func (b *Bench) setUpMasks() (func() Call, error) {
	n := b.size.N
	labels := b.data.Labels
	names := make([]string, n)
	for i := range names {
		names[i] = labels.At(i)
	}
	listed, err := schemes.NewLabels(names...)
	if err != nil {
		return nil, err
	}
	plain, err := bigint.NewMod(b.field.Modulus().Big())
	if err != nil {
		return nil, err
	}
	key := prf.NewKey()
	want := []field.Vector{plain.NewVector(n), plain.NewVector(n)}
	prf.New(plain, key).Fill(want, listed, 0)
	masks := prf.New(b.field, key)
	outputs := outputs{field: b.field}
	return outputs.calls(func(dst []field.Vector) { masks.Fill(dst, labels, 0) }, elements(want[0]), elements(want[1])), prf.SelfTest()
}

// outputs holds the vectors that calls store into. They are used again once they have been checked, so
// that no call is timed on memory that is not yet mapped.
type outputs struct {
	field field.Field
	spare [][]field.Vector
}

// calls returns a function that makes calls of fill. Each call must fill one vector for each list in want, with
// the values of that list.
func (o *outputs) calls(fill func([]field.Vector), want ...[]field.Elem) func() Call {
	return func() Call {
		out := o.take(len(want), len(want[0]))
		return Call{
			Do: func() error {
				fill(out)
				return nil
			},
			IsRight: func() bool {
				o.spare = append(o.spare, out)
				return slices.EqualFunc(out, want, holds)
			},
		}
	}
}

// take returns vectors that have just been set to zero, so a call that stores nothing fails its check.
func (o *outputs) take(count, n int) (out []field.Vector) {
	if last := len(o.spare) - 1; last >= 0 {
		out = o.spare[last]
		o.spare = o.spare[:last]
	}
	for len(out) < count {
		out = append(out, o.field.NewVector(n))
	}
	for _, v := range out {
		v.Sub(v, v)
	}
	return out
}

func holds(v field.Vector, want []field.Elem) bool {
	for i, e := range want {
		if v.At(i) != e {
			return false
		}
	}
	return true
}

func elements(v field.Vector) []field.Elem {
	list := make([]field.Elem, v.Len())
	for i := range list {
		list[i] = v.At(i)
	}
	return list
}

func (b *Bench) vector(elements []field.Elem) field.Vector {
	v := b.field.NewVector(len(elements))
	field.SetAll(v, elements)
	return v
}

// plainDot returns the inner product of x and y. It uses math/big and no back end, so that it can check one.
func plainDot(m field.Modulus, x, y []field.Elem) field.Elem {
	sum, product := new(big.Int), new(big.Int)
	for i := range x {
		sum.Add(sum, product.Mul(x[i].Big(), y[i].Big()))
	}
	return m.Reduce(sum)
}

// addStepSizes says how much work one call of a step is.
func (b *Bench) addStepSizes(sizes results.Values, op results.Op) error {
	if op.HasScheme() {
		if err := b.needShares(); err != nil {
			return err
		}
		data, err := b.shares[0].MarshalBinary()
		sizes[results.StepBytes] = 2 * float64(len(data))
		return err
	}
	n := float64(b.size.N)
	elements := 2 * n
	switch op {
	case results.Mul:
		sizes[results.Products] = n
		elements += n
	case results.Dot:
		sizes[results.Products] = n
	case results.MatVec:
		sizes[results.Products] = n * (n + 1) / 2
		elements += sizes[results.Products]
	}
	sizes[results.StepBytes] = elements * float64(b.field.Modulus().Size())
	return nil
}
