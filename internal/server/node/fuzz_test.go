package node_test

import (
	"bytes"
	"errors"
	"flag"
	"slices"
	"sync"
	"testing"

	"example.com/dcled/catalog"
	"example.com/dcled/field"
	"example.com/dcled/internal/schemes/workload"
	"example.com/dcled/schemes"
)

// These targets cover what a server and a client decode of each other's bytes,
// for every scheme in the catalogue. Keys differ from run to run, so an input is
// not an encoding but a change to a valid one.

var only = flag.String("scheme", "", "fuzz only this scheme")

// must is for steps that are not under test.
func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// An exchange is one honest run of a scheme.
type exchange struct {
	schemes.Scheme
	client  schemes.Client
	program schemes.Program
	shares  [][]byte
	answers []schemes.Answer
	want    field.Elem
}

var exchanges = sync.OnceValue(func() (all []exchange) {
	for _, entry := range catalog.Builtin().Schemes {
		if *only != "" && entry.Name != *only {
			continue
		}
		e := exchange{Scheme: must(catalog.Builtin().NewScheme(catalog.Config{Scheme: entry.Name, Degree: min(entry.MaxDegree, 3), Bits: 1024}))}
		data := must(workload.New(e.Info().Modulus, 2, 1))
		f := must(data.Program(e.Info().Degree, 0))
		e.client, e.program, e.want = must(e.KeyGen()), must(e.Prepare(f, data.Labels)), must(data.Want(f))
		for _, shares := range must(e.client.Encrypt(data.Labels, data.Messages)) {
			e.shares = append(e.shares, must(shares.MarshalBinary()))
			e.answers = append(e.answers, must(e.Eval(e.program, shares)))
		}
		all = append(all, e)
	}
	return all
})

// fuzzChanges calls test with an exchange, a server's index, and a function that
// overwrites a part of an encoding and may alter its length.
func fuzzChanges(f *testing.F, test func(t *testing.T, e exchange, j int, change func([]byte) []byte)) {
	for scheme := range uint8(len(exchanges())) {
		f.Add(scheme, uint8(0), uint32(0), int8(0), make([]byte, 300))
		f.Add(scheme, uint8(0), uint32(0), int8(0), bytes.Repeat([]byte{0xff}, 300))
		f.Add(scheme, uint8(1), uint32(15), int8(0), []byte{1})
		f.Add(scheme, uint8(1), uint32(0), int8(-1), []byte{})
	}
	f.Fuzz(func(t *testing.T, scheme, server uint8, at uint32, grow int8, patch []byte) {
		e := exchanges()[int(scheme)%len(exchanges())]
		test(t, e, int(server)%len(e.shares), func(valid []byte) []byte {
			changed := make([]byte, max(len(valid)+int(grow), 0))
			copy(changed, valid)
			copy(changed[int(at)%(len(changed)+1):], patch)
			return changed
		})
	})
}

// Shares that are accepted are canonical, and safe to evaluate.
func FuzzDecodeShares(f *testing.F) {
	fuzzChanges(f, func(t *testing.T, e exchange, j int, change func([]byte) []byte) {
		data := change(e.shares[j])
		shares, err := e.DecodeShares(j+1, e.program.Labels(), data)
		if err != nil {
			return
		}
		if !bytes.Equal(must(shares.MarshalBinary()), data) {
			t.Errorf("%s accepted shares that are not canonical", e.Info().Name)
		}
		_, _ = e.Eval(e.program, shares) // an error would do; a panic would not
	})
}

// A bad answer is blamed on its server, and a verifiable scheme accepts none.
func FuzzDecrypt(f *testing.F) {
	fuzzChanges(f, func(t *testing.T, e exchange, j int, change func([]byte) []byte) {
		answers := slices.Clone(e.answers)
		answers[j] = change(answers[j])
		got, err := e.client.Decrypt(e.program, answers)
		bad, blamed := errors.AsType[*schemes.AnswerError](err)
		info := e.Info()
		switch {
		case bytes.Equal(answers[j], e.answers[j]):
			if err != nil || got != e.want {
				t.Errorf("%s gave %v, %v for honest answers; want %v", info.Name, got, err, e.want)
			}
		case err == nil:
			if info.Verifiable || !info.Modulus.Contains(got) || len(answers[j]) != len(e.answers[j]) {
				t.Errorf("%s accepted a bad answer of server %d, giving %v", info.Name, j+1, got)
			}
		case info.CannotBlame && errors.Is(err, schemes.ErrRejected) && got == (field.Elem{}):
		case !blamed || bad.Server != j+1 || got != (field.Elem{}):
			t.Errorf("%s gave %v, %v for a bad answer of server %d", info.Name, got, err, j+1)
		}
	})
}
