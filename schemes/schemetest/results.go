package schemetest

import (
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"

	"example.com/dcled/field"
	"example.com/dcled/schemes"
	"example.com/dcled/schemes/poly"
)

func (c *check) expect(name string, p schemes.Program, want field.Elem, batches ...[]schemes.Shares) {
	got, err := c.client.Decrypt(p, c.answers(p, batches...))
	c.compare(name, got, err, want)
}

func (c *check) compare(name string, got field.Elem, err error, want field.Elem) {
	if err != nil {
		c.errorf("%s: Decrypt failed on honest answers: %v", name, err)
	} else if got != want {
		c.errorf("%s: Decrypt returned %v, but the program's value is %v", name, got, want)
	}
}

func (c *check) programs() {
	programs := map[string]*poly.Polynomial{
		"no terms":                     must(poly.NewBuilder(inputs).Build()),
		"a constant":                   must(poly.NewBuilder(inputs).Add(c.largest).Add(field.Uint64(9)).Build()),
		"the square of one input":      must(poly.NewBuilder(inputs).Add(field.Uint64(3), 3, 3).Build()),
		"the highest power of one":     must(poly.NewBuilder(inputs).Add(c.largest, make([]int, c.info.Degree)...).Build()),
		"dense, every coefficient 0":   must(poly.Dense(inputs, c.info.Degree, func(int) field.Elem { return field.Elem{} })),
		"dense, every coefficient p-1": must(poly.Dense(inputs, c.info.Degree, func(int) field.Elem { return c.largest })),
	}
	random := rand.New(rand.NewPCG(1, 2))
	for degree := range c.info.Degree + 1 {
		programs[fmt.Sprint("dense, degree ", degree)] = must(c.Program(degree, 1))
		b := poly.NewBuilder(inputs)
		for k := range 12 {
			positions := make([]int, max(0, degree-k%3))
			for i := range positions {
				positions[i] = random.IntN(inputs)
			}
			b.Add(c.dense.Coefficient(k), positions...)
		}
		programs[fmt.Sprint("sparse, degree ", degree)] = must(b.Build())

		each := must(poly.NewBuilder(2).Add(c.largest, make([]int, degree)...).Add(field.Uint64(3), []int{0, 1, 1, 0, 1, 0, 0, 1}[:degree]...).Add(field.Uint64(2)).Build())
		programs[fmt.Sprint("three rows, degree ", degree)] = must(poly.SumOverRows(inputs, poly.Rows{Each: each, First: []int{1, 0}, Count: 3}))
		programs[fmt.Sprint("one row, degree ", degree)] = must(poly.SumOverRows(inputs, poly.Rows{Each: each, First: []int{3, 3}, Count: 1}))
	}
	var (
		prepared []schemes.Program
		answers  [][]schemes.Answer
		want     []field.Elem
	)
	for i, name := range slices.Sorted(maps.Keys(programs)) {
		f := programs[name]
		prepared, want = append(prepared, c.prepare(f, c.Labels)), append(want, must(c.Want(f)))
		answers = append(answers, c.answers(prepared[i], c.shares))
		got, err := c.client.Decrypt(prepared[i], answers[i])
		c.compare(name, got, err, want[i])
		encoded := must(schemes.EncodeProgram(c.info.Modulus, f, c.Labels))
		c.expectEncoded(name, encoded, want[i])
		got, err = schemes.DecryptEncoded(c.Scheme, c.client, encoded, answers[i])
		c.compare(name+", encoded only at the client", got, err, want[i])
	}
	// Put a program on other labels in the middle, so that DecryptAll needs other masks there.
	labels := must(schemes.ColumnLabels("y", 0, inputs))
	other := c.prepare(c.dense, labels)
	prepared, want = slices.Insert(prepared, 2, other), slices.Insert(want, 2, must(c.Want(c.dense)))
	answers = slices.Insert(answers, 2, c.answers(other, c.encrypt(labels, c.Messages)))
	if got, err := schemes.DecryptAll(c.client, prepared, answers); err != nil || !slices.Equal(got, want) {
		c.errorf("DecryptAll returned %v and error %v, but the programs' values are %v", got, err, want)
	}
}

func (c *check) expectEncoded(name string, program []byte, want field.Elem) {
	p, err := schemes.PrepareEncoded(c.Scheme, program)
	need(name+": PrepareEncoded", err)
	c.expect(name+", prepared from its encoding", p, want, c.shares)

	answers := make([]schemes.Answer, len(c.shares))
	for j, shares := range c.shares {
		answers[j], err = schemes.EvalEncoded(c.Scheme, program, shares)
		need(fmt.Sprint(name, ": EvalEncoded at server ", j+1), err)
	}
	got, err := schemes.DecryptEncoded(c.Scheme, c.client, program, answers)
	c.compare(name+", encoded", got, err, want)
}

// batches evaluates on labels from two batches, out of order, by hiding the
// coefficients of a program one degree lower.
func (c *check) batches() {
	f := must(poly.NewBuilder(2).Add(c.largest, make([]int, c.info.Degree-1)...).Add(field.Uint64(5), 1).Add(field.Uint64(7)).Build())
	hidden, coefficients, err := poly.Hide(f)
	need("poly.Hide", err)
	secret := c.encrypt(must(schemes.ColumnLabels("c", 0, 3)), coefficients)
	p := c.prepare(hidden, must(schemes.NewLabels(c.Labels.At(3), c.Labels.At(0), "c:0", "c:1", "c:2")))
	c.expect("labels from two batches", p, must(f.Eval(c.info.Modulus, []field.Elem{c.Messages[3], c.Messages[0]})), secret, c.shares)
	if err := second(c.Eval(c.program, c.shares[0], c.shares[0])); !errors.Is(err, schemes.ErrRepeatedLabel) {
		c.errorf("Eval on one batch twice: got error %v, want one that wraps schemes.ErrRepeatedLabel", err)
	}
	c.unusedLabels()
}

func (c *check) oneBatch() {
	reversed := c.prepare(c.dense, must(schemes.NewLabels(c.Labels.At(3), c.Labels.At(2), c.Labels.At(1), c.Labels.At(0))))
	if second(c.Eval(reversed, c.shares[0])) == nil {
		c.errorf("Eval took labels out of order, which a scheme for one batch must refuse")
	}
}
