package masked_test

import (
	"math"
	"math/big"
	"slices"
	"strings"
	"testing"

	"example.com/dcled/field"
	"example.com/dcled/field/bigint"
	"example.com/dcled/field/u128"
	"example.com/dcled/schemes"
	"example.com/dcled/schemes/dcled"
	"example.com/dcled/schemes/dsdcled"
	"example.com/dcled/schemes/masked"
	"example.com/dcled/schemes/poly"
	"example.com/dcled/schemes/schemetest"
)

var m, a, b = masked.Message(), masked.Mask(0), masked.Mask(1)

type (
	values       = []masked.Value
	modification = func(*masked.Spec)
)

var constructors = map[string]func(string, field.Field, masked.Spec) (schemes.Scheme, error){
	"plain": masked.New, "verifiable": masked.NewVerifiable,
}

func holding(v ...masked.Value) modification {
	return func(s *masked.Spec) { s.Servers[1].Holds = v }
}

func answering(answer func(held values) masked.Formula) modification {
	return func(s *masked.Spec) { s.Servers[1].Answer = answer }
}

func client(f masked.Formula) modification { return func(s *masked.Spec) { s.Client = f } }

// stolen returns the last variable that the Answer of a server is given.
func stolen(server, holds int) (v masked.Value) {
	s := dcled.Spec()
	s.Servers[server-1].Holds = slices.Repeat(values{a}, holds)
	s.Servers[server-1].Answer = func(held values) masked.Formula {
		v = held[holds-1]
		return masked.Formula{}
	}
	must(masked.New("thief", u128.New(), s))
	return v
}

func TestBadSpecs(t *testing.T) {
	f := must(bigint.NewMod(big.NewInt(65537)))
	for _, c := range []struct {
		want   string
		modify modification
	}{
		{"degree 0: a Spec takes from 2", func(s *masked.Spec) { *s = masked.Spec{} }},
		{"degree 9", func(s *masked.Spec) { s.Degree = 9 }},
		{"-1 masks", func(s *masked.Spec) { s.Masks = -1 }},
		{"9 masks", func(s *masked.Spec) { s.Masks = 9 }},
		{"0 servers", func(s *masked.Spec) { s.Servers = nil }},
		{"18 servers", func(s *masked.Spec) { s.Servers = slices.Repeat(s.Servers, 9) }},
		{"server 2: its Weight is 0", func(s *masked.Spec) { s.Servers[1].Weight = 0 }},
		{"server 2: it holds 0 values", holding()},
		{"it holds 10 values", holding(slices.Repeat(values{a}, 10)...)},
		{"Holds[1] is 0", holding(a, masked.Value{})},
		{"Holds[0] is 0", holding(a.Minus(a), a)},
		{"Holds[0] uses Mask(2), but Masks is 2", holding(masked.Mask(2), a)},
		{"uses Mask(-1)", holding(m.Plus(masked.Mask(-1)), a)},
		{"uses Mask(8)", holding(masked.Mask(8).Times(0).Plus(m), a)},
		{"multiple outside", holding(m.Plus(a.Times(256)), a)},
		{"multiple outside", holding(a.Times(255).Plus(a), a)},
		{"multiple outside", holding(m.Plus(a.Times(2).Times(math.MinInt)), a)}, // which wraps to 0
		{"Holds[0] uses a variable from the Answer of server 1", holding(stolen(1, 2), a)},
		{"it has no Answer", answering(nil)},
		{"panicked with len(held) = 2", answering(func(held values) masked.Formula { return masked.F(held[2]) })},
		{"does not hold", answering(func(values) masked.Formula { return masked.F(m) })},
		{"does not hold", answering(func(held values) masked.Formula { return masked.Cross(held[0], a) })},
		{"does not hold", answering(func(held values) masked.Formula { return masked.F(held[0].Plus(a)) })},
		{"does not hold", answering(func(held values) masked.Formula { return masked.F(held[0]).Plus(masked.Q(a)) })},
		{"does not hold", answering(func(values) masked.Formula { return masked.F(stolen(1, 2)) })},
		{"does not hold", answering(func(values) masked.Formula { return masked.F(stolen(2, 3)) })},
		{"server 2 divides by a number that has no inverse", answering(func(held values) masked.Formula { return masked.F(held[0]).Over(65537) })},
		{"the client's formula uses the message", client(masked.F(m.Minus(b)))},
		{"the client's formula uses the message", client(masked.Cross(a, m))},
		{"the client's formula uses Mask(5)", client(masked.Q(masked.Mask(5)))},
		{"the client's formula uses a variable from the Answer of server 2", client(masked.Q(stolen(2, 2)))},
		{"the client's formula uses masks that are Random", func(s *masked.Spec) { s.Random = true }},
		{"uses Part(9, ...)", client(masked.Part(9, a))},
		{"uses Part(-1, ...)", client(masked.F(b).Minus(masked.Part(-1, a)))},
		{"divides by 0", client(masked.F(b).Over(0))},
		{"the client's formula divides by a number", client(masked.F(b).Over(-65537))},
	} {
		for kind, construct := range constructors {
			spec := dcled.Spec()
			c.modify(&spec)
			if s, err := construct("mine", f, spec); s != nil || err == nil || !strings.HasPrefix(err.Error(), "mine: ") || !strings.Contains(err.Error(), c.want) {
				t.Errorf("%s: got %v, want an error with %q", kind, err, c.want)
			}
		}
	}
	if _, err := masked.New("", f, dcled.Spec()); err == nil {
		t.Error("a scheme without a name was taken")
	}
}

// These Specs are right, and reach what the built-in schemes do not.
func TestUnusualSpecs(t *testing.T) {
	all := values{m.Minus(masked.Mask(7))}
	for i := range 8 {
		all = append(all, masked.Mask(i))
	}
	largest := masked.Server{Holds: all, Weight: 1, Answer: func(held values) masked.Formula { return masked.F(held[0].Plus(held[8])).Over(16) }}
	half := func(x masked.Value) masked.Server {
		return masked.Server{Holds: values{x}, Weight: math.MinInt, Answer: func(held values) masked.Formula {
			return masked.F(held[0]).Over(2).Over(math.MinInt).Plus(masked.Cross(held[0], masked.Value{}))
		}}
	}
	idle := masked.Server{Holds: values{a}, Weight: 1, Answer: func(values) masked.Formula { return masked.Formula{} }}
	noConstant := masked.Server{Holds: values{m}, Weight: 1, Answer: func(held values) masked.Formula { return masked.Q(held[0]).Plus(masked.L(held[0])) }}
	for name, spec := range map[string]masked.Spec{
		"largest":  {Degree: 2, Masks: 8, Servers: slices.Repeat([]masked.Server{largest}, 16)},
		"halves":   {Degree: 2, Masks: 2, Servers: []masked.Server{half(m.Plus(b.Times(255))), half(m.Minus(b.Times(255)))}, Client: masked.Q(b).Times(-255 * 255)},
		"idle":     {Degree: 3, Masks: 1, Servers: []masked.Server{idle, masked.Evaluates(m, 1)}},
		"constant": {Degree: 2, Masks: 1, Random: true, Servers: []masked.Server{noConstant}, Client: masked.F(masked.Value{})},
	} {
		for kind, construct := range constructors {
			t.Run(name+"/"+kind, func(t *testing.T) { schemetest.Run(t, must(construct(name, u128.New(), spec))) })
		}
	}
}

func TestBuiltInSpecsHideTheMessage(t *testing.T) {
	all := []schemes.Scheme{dcled.New(u128.New())}
	for d := 2; d <= poly.MaxDegree; d++ {
		all = append(all, must(dsdcled.New(u128.New(), d)), must(dsdcled.NewElimination(u128.New(), d)))
	}
	for _, s := range all {
		if info := s.Info(); info.Assumption != "PRF (AES)" {
			t.Errorf("%s at degree %d: the assumption is %q", info.Name, info.Degree, info.Assumption)
		}
	}
}

func TestAssumption(t *testing.T) {
	f := must(bigint.NewMod(big.NewInt(32771))) // 255*128 + 131
	for _, c := range []struct {
		holds   values
		private bool
	}{
		{values{m.Minus(b), a}, true},
		{values{a, b}, true},
		{values{m.Minus(a), m.Minus(a).Times(2)}, true},
		{values{a, m}, false},
		{values{m.Minus(a), m.Minus(a.Times(2))}, false},
		{values{m.Minus(a), a.Minus(b), b}, false},
		{values{m.Plus(a.Times(255)).Plus(b), b.Times(128).Minus(a.Times(131))}, false}, // in this field only
	} {
		spec := dcled.Spec()
		spec.Servers[1].Holds = c.holds
		if got := must(masked.New("mine", f, spec)).Info().Assumption; (got != "no privacy") != c.private {
			t.Errorf("holding %v: the assumption is %q", c.holds, got)
		}
	}
}

func TestATaggedAnswerHasOneCoefficientMoreThanTheDegree(t *testing.T) {
	labels := must(schemes.NewLabels("x"))
	for d := 2; d <= poly.MaxDegree; d++ {
		s := must(masked.NewVerifiable("mine", u128.New(), masked.Spec{Degree: d, Servers: []masked.Server{masked.Evaluates(m, 1)}}))
		shares := must(must(s.KeyGen()).Encrypt(labels, make([]field.Elem, 1)))
		if got := len(must(s.Eval(must(s.Prepare(must(poly.NewBuilder(1).Build()), labels)), shares[0]))); got != 16*(d+1)+s.Info().Fingerprint {
			t.Errorf("an answer at degree %d has %d bytes", d, got)
		}
	}
}

func TestSharesOfAnotherSpecWithTheSameName(t *testing.T) {
	fewer := dcled.Spec()
	fewer.Servers[0] = masked.Evaluates(m.Minus(a), 1)
	s, other := dcled.New(u128.New()), must(masked.New("dcled", u128.New(), fewer))
	labels := must(schemes.NewLabels("x"))
	shares := must(must(other.KeyGen()).Encrypt(labels, make([]field.Elem, 1)))
	square := must(s.Prepare(must(poly.NewBuilder(1).Add(field.Uint64(1), 0, 0).Build()), labels))
	if _, err := s.Eval(square, shares[0]); err == nil {
		t.Error("they were taken")
	}
}
