package schemetest

import (
	"errors"
	"fmt"
	"maps"
	"slices"

	"example.com/dcled/field"
	"example.com/dcled/field/bigint"
	"example.com/dcled/schemes"
	"example.com/dcled/schemes/masked"
	"example.com/dcled/schemes/poly"
)

// refuses expects an error, which must wrap want unless that is nil.
func (c *check) refuses(call string, got, want error) {
	switch {
	case got == nil:
		c.errorf("%s: got no error", call)
	case want != nil && !errors.Is(got, want):
		c.errorf("%s: got error %q, want one that wraps %q", call, got, want)
	}
}

func (c *check) refusals() {
	modulus := field.Elem(c.info.Modulus)
	c.refuses("Encrypt of the modulus", second(c.client.Encrypt(must(schemes.NewLabels("m")), []field.Elem{modulus})), field.ErrEncoding)
	c.refuses("Encrypt of too few messages", second(c.client.Encrypt(must(schemes.FreshLabels(inputs)), c.Messages[1:])), nil)

	sparse := must(poly.NewBuilder(inputs).Add(modulus, 0, 1).Build())
	dense := must(poly.Dense(inputs, 2, func(int) field.Elem { return modulus }))
	c.refuses("Prepare with the modulus as a coefficient", second(c.Prepare(sparse, c.Labels)), field.ErrEncoding)
	c.refuses("Prepare with the modulus as every coefficient", second(c.Prepare(dense, c.Labels)), field.ErrEncoding)
	lastIsBad := must(poly.Dense(inputs, 2, func(k int) field.Elem {
		if k == dense.Len()-1 {
			return modulus
		}
		return field.Uint64(1)
	}))
	c.refuses("Prepare with the modulus as the last coefficient", second(c.Prepare(lastIsBad, c.Labels)), field.ErrEncoding)
	c.refuses("Prepare of a nil polynomial", second(c.Prepare(nil, c.Labels)), nil)
	c.refuses("Prepare with nil labels", second(c.Prepare(c.dense, nil)), nil)
	if c.info.Degree < poly.MaxDegree {
		c.refuses("Prepare past the scheme's degree", second(c.Prepare(must(c.Program(c.info.Degree+1, 0)), c.Labels)), poly.ErrDegree)
	}

	c.encodedRefusals()

	unknownLabels := c.prepare(c.dense, must(schemes.ColumnLabels("z", 0, inputs)))
	c.refuses("Eval with a missing label", second(c.Eval(unknownLabels, c.shares[0])), schemes.ErrMissingShare)
	c.refuses("Eval without shares", second(c.Eval(c.program)), schemes.ErrMissingShare)
	c.refuses("Eval on nil shares", second(c.Eval(c.program, nil)), nil)
	c.refuses("Eval of a nil program", second(c.Eval(nil, c.shares[0])), nil)
	if c.info.Servers > 1 {
		c.refuses("Eval on two servers' shares", second(c.Eval(c.program, c.shares[0], c.shares[1])), nil)
	}

	foreign := must(masked.New("schemetest", bigint.New(), masked.Spec{Degree: 2, Servers: []masked.Server{masked.Evaluates(masked.Message(), 1)}}))
	foreignShares := must(must(foreign.KeyGen()).Encrypt(c.Labels, make([]field.Elem, inputs)))
	foreignProgram := must(foreign.Prepare(must(poly.NewBuilder(inputs).Build()), c.Labels))
	c.refuses("Eval of another scheme's program", second(c.Eval(foreignProgram, c.shares[0])), nil)
	c.refuses("Eval on another scheme's shares", second(c.Eval(c.program, foreignShares[0])), nil)

	c.refuses("Decrypt without answers", second(c.client.Decrypt(c.program, nil)), nil)
	answers := c.answers(c.program, c.shares)
	c.refuses("Decrypt with an answer too many", second(c.client.Decrypt(c.program, append(slices.Clone(answers), answers[0]))), nil)
	c.refuses("Decrypt with an answer too few", second(c.client.Decrypt(c.program, answers[1:])), nil)
	c.refuses("DecodeShares for a server past the last", second(c.DecodeShares(c.info.Servers+1, c.Labels, nil)), nil)
}

func (c *check) encodedRefusals() {
	good, size := must(schemes.EncodeProgram(c.info.Modulus, c.dense, c.Labels)), c.info.Modulus.Size()
	bad := map[string][]byte{"a byte too few": good[:len(good)-1], "a byte too many": append(slices.Clone(good), 0), "no bytes": nil}
	for name, program := range bad {
		c.refuses("DecryptEncoded on "+name, second(schemes.DecryptEncoded(c.Scheme, c.client, program, c.answers(c.program, c.shares))), field.ErrEncoding)
	}
	if c.info.Modulus.Big().BitLen() <= 8*size { // or else every coefficient is in range
		for degree := range c.info.Degree + 1 {
			program, last := slices.Clone(good), must(poly.DenseLen(inputs, degree))-1
			c.info.Modulus.Big().FillBytes(program[len(program)-(c.dense.Len()-last)*size:][:size])
			bad[fmt.Sprint("the modulus as a coefficient of degree ", degree)] = program
		}
	}
	for _, name := range slices.Sorted(maps.Keys(bad)) {
		c.refuses("PrepareEncoded on "+name, second(schemes.PrepareEncoded(c.Scheme, bad[name])), field.ErrEncoding)
		for j, shares := range c.shares { // also at a server whose formula does not use that degree
			c.refuses(fmt.Sprint("EvalEncoded at server ", j+1, " on ", name), second(schemes.EvalEncoded(c.Scheme, bad[name], shares)), field.ErrEncoding)
		}
	}
	if c.info.Degree < poly.MaxDegree {
		tooHigh := must(schemes.EncodeProgram(c.info.Modulus, must(c.Program(c.info.Degree+1, 0)), c.Labels))
		c.refuses("EvalEncoded past the scheme's degree", second(schemes.EvalEncoded(c.Scheme, tooHigh, c.shares[0])), poly.ErrDegree)
	}
	c.refuses("DecryptAll without answers", second(schemes.DecryptAll(c.client, []schemes.Program{c.program}, nil)), nil)
}

// printing checks that two clients print alike. Its failure does not quote what they printed,
// since that may be a key.
func (c *check) printing() {
	other := c.keyGen()
	for _, verb := range []string{"%v", "%+v", "%#v", "%x"} {
		if fmt.Sprintf(verb, c.client) != fmt.Sprintf(verb, other) {
			c.errorf("two clients print differently under %s, so a log may show a key; give the client a Format method", verb)
		}
	}
}
