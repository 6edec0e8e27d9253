package catalog_test

import (
	"encoding/hex"
	"errors"
	"reflect"
	"slices"
	"testing"

	"example.com/dcled/catalog"
	"example.com/dcled/field"
	"example.com/dcled/internal/schemes/engine"
	"example.com/dcled/internal/schemes/fingerprint"
	"example.com/dcled/schemes"
	"example.com/dcled/schemes/poly"
)

func eachScheme(t *testing.T, test func(*testing.T, schemes.Scheme)) {
	for _, entry := range catalog.Builtin().Schemes {
		t.Run(entry.Name, func(t *testing.T) {
			test(t, must(catalog.Builtin().NewScheme(catalog.Config{Scheme: entry.Name, Bits: testBits})))
		})
	}
}

// body returns shares or an answer without the fingerprint.
func body(data []byte) []byte { return data[:len(data)-fingerprint.Size] }

func TestNoLabelIsUsedTwice(t *testing.T) {
	eachScheme(t, func(t *testing.T, s schemes.Scheme) {
		try := func(what string, c schemes.Client, labels *schemes.Labels, want error) {
			t.Helper()
			if _, err := c.Encrypt(labels, make([]field.Elem, labels.Len())); !errors.Is(err, want) {
				t.Errorf("%s: got error %v, want %v", what, err, want)
			}
		}
		c := must(s.KeyGen())
		column, fresh := must(schemes.ColumnLabels("x", 9, 2)), must(schemes.FreshLabels(2))
		for _, labels := range []*schemes.Labels{column, fresh} {
			if _, err := c.Encrypt(labels, nil); err == nil {
				t.Error("encrypted no messages")
			}
			try("the first use", c, labels, nil)
			try("the second use", c, labels, schemes.ErrRepeatedLabel)
			try("one of them in a list", c, must(schemes.NewLabels("new", labels.At(1))), schemes.ErrRepeatedLabel)
			try("without the check", c, schemes.UnsafeAllowReuse(labels), nil)
		}
		copied := must(schemes.FreshLabels(1))
		twin := reflect.New(reflect.TypeFor[schemes.Labels]()) // as a plain assignment makes it, which go vet would refuse
		twin.Elem().Set(reflect.ValueOf(copied).Elem())
		try("fresh labels", c, copied, nil)
		try("a copy of their struct", c, twin.Interface().(*schemes.Labels), schemes.ErrRepeatedLabel)
		try("a label of a refused call", c, must(schemes.NewLabels("new")), nil)
		try("another key", must(s.KeyGen()), column, nil)

		key, err := schemes.EncodeKey(c)
		if err != nil {
			return
		}
		for _, decoded := range []schemes.Client{schemes.GuardLabels(must(schemes.DecodeKey(s, key))), must(s.(schemes.KeyDecoder).DecodeKey(key))} {
			try("a decoded key on a name", decoded, must(schemes.NewLabels("unused")), schemes.ErrRepeatedLabel)
			try("a decoded key on spent labels", decoded, fresh, schemes.ErrRepeatedLabel)
			later := must(schemes.FreshLabels(2))
			try("a decoded key on fresh labels", decoded, later, nil)
			try("the first client on those", c, must(schemes.DecodeLabels(must(later.MarshalBinary()))), schemes.ErrRepeatedLabel)
		}
	})
}

// Format 1 of shares and of programs is format 2 without the fingerprint.
func TestFormat1StillEvaluates(t *testing.T) {
	f, labels := must(poly.NewBuilder(2).Add(field.Uint64(1), 0, 1).Build()), must(schemes.NewLabels("w", "h"))
	eachScheme(t, func(t *testing.T, s schemes.Scheme) {
		info, c := s.Info(), must(s.KeyGen())
		if info.Fingerprint == 0 && info.Name != "fetch" {
			t.Error("it has no fingerprints, so the conformance suite may try no mix-ups")
		}
		program := must(schemes.EncodeProgram(info.Modulus, f, labels))
		old := slices.Concat([]byte{1}, program[1:33], program[41:])
		var answers []schemes.Answer
		for j, sh := range must(c.Encrypt(labels, []field.Elem{{6}, {7}})) {
			data := must(sh.MarshalBinary())
			data = data[:len(data)-info.Fingerprint]
			decoded := must(s.DecodeShares(j+1, labels, data))
			if !slices.Equal(must(decoded.MarshalBinary()), data) {
				t.Errorf("the shares of server %d have changed", j+1)
			}
			answers = append(answers, must(schemes.EvalEncoded(s, [][]byte{old, program}[j%2], decoded)))
		}
		for _, asked := range [][]byte{old, program} {
			if got, err := schemes.DecryptEncoded(s, c, asked, answers); got != field.Uint64(42) {
				t.Errorf("a program in format %d: got %v and %v", asked[0], got, err)
			}
		}
	})
}

// Stored shares hold these fingerprints. None depends on the messages.
func TestKnownFingerprints(t *testing.T) {
	s := must(catalog.Builtin().NewScheme(catalog.Config{Scheme: "dcled"}))
	for want, labels := range map[string]*schemes.Labels{
		"64636c65642f32025dcaa4c854c28b2c226565a90ea15e85": must(schemes.ColumnLabels("x", 9, 2)),
		"64636c65642f32025dcaa4c854c28b2c00ee340e43d37ae9": must(schemes.NewLabels("width", "height07")),
	} {
		for _, messages := range [][]field.Elem{{{1}, {2}}, {{3}, {}}} {
			data := must(must(must(s.(*engine.Scheme).WithKey(engine.Key{})).Encrypt(labels, messages))[1].MarshalBinary())
			if got := hex.EncodeToString(data[len(data)-fingerprint.Size:]); got != want {
				t.Errorf("%q: got %s, want %s", labels.At(0), got, want)
			}
		}
	}
}

// However a program reaches a party, and in whichever order its terms were added, it is the same program.
func TestEqualProgramsAreNoMixUp(t *testing.T) {
	labels := must(schemes.ColumnLabels("x", 0, 2))
	forwards := must(poly.NewBuilder(2).Add(field.Uint64(1), 0, 1).Add(field.Uint64(2), 0).Build())
	backwards := must(poly.NewBuilder(2).Add(field.Uint64(2), 0).Add(field.Uint64(1), 1, 0).Build())
	eachScheme(t, func(t *testing.T, s schemes.Scheme) {
		c := must(s.KeyGen())
		encoded := must(schemes.EncodeProgram(s.Info().Modulus, backwards, must(schemes.NewLabels("x:0", "x:1"))))
		var answers []schemes.Answer
		for _, sh := range must(c.Encrypt(labels, []field.Elem{{6}, {7}})) {
			answers = append(answers, must(schemes.EvalEncoded(s, encoded, sh)))
		}
		if got, err := c.Decrypt(must(s.Prepare(forwards, labels)), answers); got != field.Uint64(54) {
			t.Errorf("got %v and %v", got, err)
		}
	})
}
