package record

import (
	"bytes"
	"math"
	"math/big"
	"reflect"
	"testing"

	"pgregory.net/rapid"

	"example.com/dcled/internal/seeded"
	"example.com/dcled/results"
)

func TestAnyTextRoundTrips(t *testing.T) {
	hostile := rapid.SampledFrom([]string{"a\n" + "BenchmarkEval/scheme=dcled/backend=u128/n=10" + " 1 1 ns/op", `"quoted"`, " x ", "\xff", "a\rb", "\uFEFF"})
	seeded.Check(t, func(t *rapid.T) {
		text := rapid.OneOf(hostile, rapid.String()).Draw(t, "text")
		want := &results.File{
			Header: results.Header{
				CPU: text, Extra: []results.Setting{{Key: "note", Value: text}},
				Schemes:  []results.Scheme{{Name: "dced-jl", Servers: 2, Verifiable: true, MaxDegree: 3, Assumption: text, Messages: text, Title: text, Plaintext: true}},
				Backends: []results.Backend{{Name: "tiny", Modulus: big.NewInt(97), Rank: 7, Textbook: true}},
			},
			Samples: []results.Sample{{Key: results.Key{Op: results.Wait, Scheme: "s", Backend: "b", N: 1}, Iterations: 3, Values: results.Values{results.NsPerOp: 100, results.P50: 0, results.Throughput: 1e-7}}},
		}
		var buf bytes.Buffer
		if err := Header(&buf, want.Header); err != nil {
			t.Fatal(err)
		}
		if err := Sample(&buf, want.Samples[0]); err != nil {
			t.Fatal(err)
		}
		if got, err := results.Read(&buf, "f"); err != nil || !reflect.DeepEqual(got, want) {
			t.Fatalf("got %+v, %v; want %+v", got, err, want)
		}
	})
}

func TestSampleRefuses(t *testing.T) {
	good := results.Key{Op: results.Eval, Scheme: "s", Backend: "b", N: 1}
	for _, s := range []results.Sample{
		{Key: results.Key{Op: results.Eval, Scheme: "a b", Backend: "b"}, Iterations: 1, Values: results.Values{results.NsPerOp: 1}},
		{Key: results.Key{Op: results.Eval, Scheme: "a/t=1", Backend: "b"}, Iterations: 1, Values: results.Values{results.NsPerOp: 1}},
		{Key: good, Iterations: 1, Values: results.Values{results.NsPerOp: math.NaN()}},
		{Key: good, Iterations: 1, Values: results.Values{results.NsPerOp: 1, "a\nb": 1}},
		{Key: good, Iterations: 1, Values: results.Values{}},
	} {
		var buf bytes.Buffer
		if err := Sample(&buf, s); err == nil || buf.Len() > 0 {
			t.Errorf("%v: wrote %q", s, &buf)
		}
	}
}
