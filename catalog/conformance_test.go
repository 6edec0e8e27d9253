package catalog_test

import (
	"bytes"
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"testing"

	"example.com/dcled/catalog"
	"example.com/dcled/field"
	"example.com/dcled/internal/schemes/workload"
	"example.com/dcled/schemes"
	"example.com/dcled/schemes/poly"
)

// testBits keeps public-key operations quick; the baseline's own tests cover 3072.
const testBits = 1024

// TestConformance is the one suite for schemes.Scheme. It runs every scheme at
// every degree on the fastest back end, and up to degree 3 on all the others.
func TestConformance(t *testing.T) {
	auto := must(catalog.Builtin().NewField(catalog.Auto)).Name()
	for _, entry := range catalog.Builtin().Schemes {
		seen := map[string]bool{}
		for _, f := range catalog.Builtin().Available() {
			for degree := 2; degree <= entry.MaxDegree && (degree <= 3 || f.Name() == auto); degree++ {
				s := must(catalog.Builtin().NewScheme(catalog.Config{Scheme: entry.Name, Backend: f.Name(), Degree: degree, Bits: testBits}))
				name := fmt.Sprintf("%s/%s/degree=%d", entry.Name, s.Info().Backend, s.Info().Degree)
				if seen[name] {
					continue
				}
				seen[name] = true
				t.Run(name, func(t *testing.T) {
					t.Parallel()
					x := newFixture(entry, s)
					t.Run("programs", x.programs)
					t.Run("batches", x.batches)
					t.Run("encodings", x.encodings)
					t.Run("refusals", x.refusals)
					t.Run("concurrent", x.concurrent)
					if s.Info().Verifiable {
						t.Run("tampering", x.tampering)
					}
				})
			}
		}
	}
}

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func second[T any](_ T, err error) error { return err }

type fixture struct {
	schemes.Scheme
	*workload.Data
	entry   catalog.Scheme
	info    schemes.Info
	client  schemes.Client
	shares  []schemes.Shares
	dense   *poly.Polynomial
	program schemes.Program // dense, prepared
	largest field.Elem
}

const inputs = 4

var minusOne = big.NewInt(-1)

func newFixture(entry catalog.Scheme, s schemes.Scheme) *fixture {
	x := &fixture{Scheme: s, entry: entry, info: s.Info(), client: must(s.KeyGen())}
	x.largest = x.info.Modulus.Reduce(minusOne)
	x.Data = must(workload.New(x.info.Modulus, inputs, 1))
	x.Messages[1], x.Messages[2] = x.largest, field.Elem{}
	x.shares = must(x.client.Encrypt(x.Labels, x.Messages))
	x.dense = must(x.Program(x.info.Degree, 0))
	x.program = must(s.Prepare(x.dense, x.Labels))
	return x
}

func (x *fixture) answers(p schemes.Program, batches ...[]schemes.Shares) []schemes.Answer {
	answers := make([]schemes.Answer, x.info.Servers)
	for j := range answers {
		var held []schemes.Shares
		for _, b := range batches {
			held = append(held, b[j])
		}
		answers[j] = must(x.Eval(p, held...))
	}
	return answers
}

func (x *fixture) expect(t *testing.T, name string, p schemes.Program, want field.Elem, batches ...[]schemes.Shares) {
	t.Helper()
	if got, err := x.client.Decrypt(p, x.answers(p, batches...)); err != nil || got != want {
		t.Errorf("%s: got %v, %v; want %v", name, got, err, want)
	}
}

func (x *fixture) programs(t *testing.T) {
	programs := map[string]*poly.Polynomial{
		"zero":      must(poly.NewBuilder(inputs).Build()),
		"constant":  must(poly.NewBuilder(inputs).Add(x.largest).Add(field.Uint64(9)).Build()),
		"one input": must(poly.NewBuilder(inputs).Add(field.Uint64(3), 3, 3).Build()),
		"power":     must(poly.NewBuilder(inputs).Add(x.largest, make([]int, x.info.Degree)...).Build()),
		"all zero":  must(poly.Dense(inputs, x.info.Degree, func(int) field.Elem { return field.Elem{} })),
		"all p-1":   must(poly.Dense(inputs, x.info.Degree, func(int) field.Elem { return x.largest })),
	}
	random := rand.New(rand.NewPCG(1, 2))
	for degree := range x.info.Degree + 1 {
		programs[fmt.Sprint("dense ", degree)] = must(x.Program(degree, 1))
		b := poly.NewBuilder(inputs)
		for k := range 12 {
			positions := make([]int, max(0, degree-k%3))
			for i := range positions {
				positions[i] = random.IntN(inputs)
			}
			b.Add(x.dense.Coefficient(k), positions...)
		}
		programs[fmt.Sprint("sparse ", degree)] = must(b.Build())
	}
	for name, f := range programs {
		x.expect(t, name, must(x.Prepare(f, x.Labels)), must(x.Want(f)), x.shares)
	}
}

// batches evaluates on labels from two batches, out of order, by hiding the
// coefficients of a program one degree lower.
func (x *fixture) batches(t *testing.T) {
	if x.entry.OneBatch {
		reversed := must(x.Prepare(x.dense, must(schemes.NewLabels("x3", "x2", "x1", "x0"))))
		if second(x.Eval(reversed, x.shares[0])) == nil {
			t.Error("a packed scheme took labels out of order")
		}
		return
	}
	f := must(poly.NewBuilder(2).Add(x.largest, make([]int, x.info.Degree-1)...).Add(field.Uint64(5), 1).Add(field.Uint64(7)).Build())
	hidden, coefficients, err := poly.Hide(f)
	if err != nil {
		t.Fatal(err)
	}
	secret := must(x.client.Encrypt(must(schemes.NumberedLabels("c", 0, 3)), coefficients))
	p := must(x.Prepare(hidden, must(schemes.NewLabels("x3", "x0", "c0", "c1", "c2"))))
	x.expect(t, "hidden", p, must(f.Eval(x.info.Modulus, []field.Elem{x.Messages[3], x.Messages[0]})), secret, x.shares)
	if err := second(x.Eval(x.program, x.shares[0], x.shares[0])); !errors.Is(err, schemes.ErrRepeatedLabel) {
		t.Errorf("one batch twice: got %v", err)
	}
}

func (x *fixture) encodings(t *testing.T) {
	var decoded []schemes.Shares
	for j, sh := range x.shares {
		data := must(sh.MarshalBinary())
		back := must(x.DecodeShares(j+1, x.Labels, data))
		if sh.Server() != j+1 || back.Server() != j+1 || !bytes.Equal(must(back.MarshalBinary()), data) {
			t.Errorf("shares of server %d do not round-trip", j+1)
		}
		decoded = append(decoded, back)
		for name, bad := range x.spoil(data) {
			if err := second(x.DecodeShares(j+1, x.Labels, bad)); !errors.Is(err, field.ErrEncoding) {
				t.Errorf("%s shares of server %d: got %v", name, j+1, err)
			}
		}
	}
	x.expect(t, "decoded shares", x.program, must(x.Want(x.dense)), decoded)

	answers := x.answers(x.program, x.shares)
	for j := range answers {
		for name, bad := range x.spoil(answers[j]) {
			x.expectBlame(t, name, slices.Replace(slices.Clone(answers), j, j+1, bad), j+1, field.ErrEncoding)
		}
	}
}

func (x *fixture) spoil(data []byte) map[string][]byte {
	bad := map[string][]byte{"empty": nil, "truncated": data[:len(data)-1], "extended": append(slices.Clone(data), 0)}
	if x.info.Modulus.Big().Bit(0) == 1 { // modulo 2^128 all bytes are valid
		bad["out of range"] = bytes.Repeat([]byte{0xff}, len(data))
	}
	return bad
}

func (x *fixture) expectBlame(t *testing.T, name string, answers []schemes.Answer, server int, cause error) {
	t.Helper()
	got, err := x.client.Decrypt(x.program, answers)
	blame, ok := errors.AsType[*schemes.AnswerError](err)
	if !ok || blame.Server != server || !errors.Is(blame, cause) || got != (field.Elem{}) {
		t.Errorf("%s answer of server %d: got %v, %v", name, server, got, err)
	}
}

func (x *fixture) tampering(t *testing.T) {
	answers := x.answers(x.program, x.shares)
	otherProgram := x.answers(must(x.Prepare(must(x.Program(x.info.Degree, 2)), x.Labels)), x.shares)
	labels := must(schemes.NumberedLabels("y", 0, inputs))
	otherLabels := x.answers(must(x.Prepare(x.dense, labels)), must(x.client.Encrypt(labels, x.Messages)))
	size := x.info.Modulus.Size()
	for j, honest := range answers {
		lies := map[string]schemes.Answer{
			"another server's":  answers[(j+1)%len(answers)],
			"another program's": otherProgram[j],
			"other labels'":     otherLabels[j],
		}
		for end := size; end <= len(honest); end += size {
			lie := slices.Clone(honest)
			lie[end-1] ^= 1
			lies[fmt.Sprint("coefficient ", end/size-1, " changed in the")] = lie
		}
		if len(honest) != (x.info.Degree+1)*size {
			t.Errorf("answer of %d bytes at degree %d", len(honest), x.info.Degree)
		}
		for name, lie := range lies {
			x.expectBlame(t, name, slices.Replace(slices.Clone(answers), j, j+1, lie), j+1, schemes.ErrRejected)
		}
	}
	answers[0], answers[1] = answers[1], answers[0]
	x.expectBlame(t, "swapped", answers, 1, schemes.ErrRejected)
}

func (x *fixture) refusals(t *testing.T) {
	modulus := field.Elem(x.info.Modulus)
	strangers := must(x.Prepare(x.dense, must(schemes.NumberedLabels("z", 0, inputs))))
	foreign := must(catalog.Builtin().NewScheme(catalog.Config{Scheme: "shamir", Backend: "big", Degree: 2 + x.info.Degree%7}))
	foreignShares := must(must(foreign.KeyGen()).Encrypt(x.Labels, make([]field.Elem, inputs)))
	foreignProgram := must(foreign.Prepare(must(poly.NewBuilder(inputs).Build()), x.Labels))
	type refusal struct{ got, want error }
	refusals := map[string]refusal{
		"message = modulus":     {second(x.client.Encrypt(must(schemes.NewLabels("m")), []field.Elem{modulus})), field.ErrEncoding},
		"coefficient = modulus": {second(x.Prepare(must(poly.NewBuilder(inputs).Add(modulus, 0, 1).Build()), x.Labels)), field.ErrEncoding},
		"dense, all = modulus":  {second(x.Prepare(must(poly.Dense(inputs, 2, func(int) field.Elem { return modulus })), x.Labels)), field.ErrEncoding},
		"missing label":         {second(x.Eval(strangers, x.shares[0])), schemes.ErrMissingShare},
		"no shares":             {second(x.Eval(x.program)), schemes.ErrMissingShare},
		"nil shares":            {got: second(x.Eval(x.program, nil))},
		"nil program":           {got: second(x.Eval(nil, x.shares[0]))},
		"nil polynomial":        {got: second(x.Prepare(nil, x.Labels))},
		"nil labels":            {got: second(x.Prepare(x.dense, nil))},
		"too few messages":      {got: second(x.client.Encrypt(x.Labels, x.Messages[1:]))},
		"no answers":            {got: second(x.client.Decrypt(x.program, nil))},
		"no such server":        {got: second(x.DecodeShares(x.info.Servers+1, x.Labels, nil))},
		"foreign program":       {got: second(x.Eval(foreignProgram, x.shares[0]))},
		"foreign shares":        {got: second(x.Eval(x.program, foreignShares[0]))},
	}
	if x.info.Degree < poly.MaxDegree {
		refusals["degree"] = refusal{second(x.Prepare(must(x.Program(x.info.Degree+1, 0)), x.Labels)), poly.ErrDegree}
	}
	if x.info.Servers > 1 {
		refusals["two servers' shares"] = refusal{got: second(x.Eval(x.program, x.shares[0], x.shares[1]))}
	}
	for name, r := range refusals {
		if r.got == nil || r.want != nil && !errors.Is(r.got, r.want) {
			t.Errorf("%s: got error %v", name, r.got)
		}
	}
	if text := fmt.Sprintf("%v %+v %#v %x", x.client, x.client, x.client, x.client); strings.Count(text, "key hidden") != 4 {
		t.Errorf("printing a client may show its key: %.200s", text)
	}
}

func (x *fixture) concurrent(t *testing.T) {
	want := must(x.Want(x.dense))
	var wg sync.WaitGroup
	for range 3 {
		wg.Go(func() { x.expect(t, "concurrent", x.program, want, x.shares) })
	}
	wg.Wait()
}
