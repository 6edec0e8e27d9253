package results

import (
	"math"
	"reflect"
	"testing"

	"example.com/dcled/field"
)

// Users' files of format 1 must stay readable for good. Never edit the file: a
// new format gets a new one.
func TestFormat1StaysReadable(t *testing.T) {
	got, err := ReadFile("testdata/format1.txt")
	if err != nil {
		t.Fatal(err)
	}
	header := Header{
		GOOS: "linux", GOARCH: "amd64", CPU: "An invented CPU\nwith invented figures", Cores: "2", Go: "go1.26.8", GMP: "6.2.1",
		Commit: "0123456789ab", Build: "0123456789abcdef", Seed: "1", Profile: "full", Auto: "ifma",
		Params: "count=10 sample=30ms forecast=1s modulus-bits=3072", Command: "dcled reproduce --profile full --seed 1",
		Schemes:  []Scheme{{Name: "vdcled", Servers: 2, Verifiable: true, MaxDegree: 2, Assumption: "PRF (AES)", Messages: "128-bit prime"}},
		Backends: []Backend{{Name: "ifma", Modulus: field.P128().Big()}},
	}
	if !reflect.DeepEqual(got.Header, header) {
		t.Errorf("got header %+v", got.Header)
	}
	samples := []Sample{
		{Key{Op: Enc, Scheme: "vdcled", Backend: "ifma", N: 10}, 7, Values{NsPerOp: 1000, KeyBytes: 0, ShareBytes: 128}},
		{
			Key{Op: Eval, Scheme: "dced-paillier-batched", Backend: "ifma", N: 50, Degree: 3, Threads: 2, Bignum: "gmp"},
			5, Values{NsPerOp: 2000.5, AllocsPerOp: 81, AnswerBytes: 1536},
		},
		{Key{Op: EvalOf(2), Scheme: "vdcled", Backend: "ifma", N: 10}, 3, Values{NsPerOp: 3000}},
		{
			Key{Op: Wait, Scheme: "dced-jl", Backend: "gmp", N: 500, Requests: 100, Workers: 1, Estimated: true},
			1, Values{NsPerOp: 4000, P50: 4100, P99: 4200, Throughput: 0.25},
		},
		{
			Key{Op: Load, Scheme: "vdcled", Backend: "ifma", N: 500, Requests: 150, Workers: 2, Transport: GRPC, Rate: 2500.5},
			1, Values{NsPerOp: 5000, WireBytes: 68},
		},
	}
	if !reflect.DeepEqual(got.Samples, samples) {
		t.Errorf("got samples %+v", got.Samples)
	}
}

// This file is a whole run of the first release. Never edit it either.
func TestAReleasedRunStaysReadable(t *testing.T) {
	f, err := ReadFile("testdata/format1-reference.txt")
	if err != nil {
		t.Fatal(err)
	}
	eval := f.Summary(Key{Op: Eval, Scheme: "dcled", Backend: "ifma", N: 1000}, NsPerOp)
	if len(f.Samples) != 6632 || len(f.Header.Schemes) != 15 || math.Round(eval.Median/1e3) != 458 {
		t.Errorf("%d samples of %d schemes, and an Eval of %v ns", len(f.Samples), len(f.Header.Schemes), eval.Median)
	}
}

// This file is a sample of a run of the second release, which records the noise. Never edit it.
func TestARunWithQuietTimesStaysReadable(t *testing.T) {
	f, err := ReadFile("testdata/format1-quiet.txt")
	if err != nil {
		t.Fatal(err)
	}
	eval := f.Summary(Key{Op: Eval, Scheme: "dcled", Backend: "ifma", N: 1000}, NsPerOp)
	asRan := f.Summary(Key{Op: Eval, Scheme: "dced-jl", Backend: "gmp", N: 1000}, AsRan)
	if len(f.Samples) != 285 || f.Header.Schemes[1].Title != "2S-DCLED" || math.Round(eval.Median) != 478922 || asRan.Median != 364227736617.727 {
		t.Errorf("%d samples, an Eval of %v ns, and one of %v ns as it ran", len(f.Samples), eval.Median, asRan.Median)
	}
}
