package results_test

import (
	"fmt"
	"strings"

	"example.com/dcled/results"
)

// The figures in this file are invented.
func Example() {
	file, err := results.Read(strings.NewReader(`dcled-format: 1
cpu: Example CPU

BenchmarkEval/scheme=dcled/backend=u128/n=10 100 900 ns/op
BenchmarkEval/scheme=dcled/backend=u128/n=10 100 700 ns/op
BenchmarkEval/scheme=dcled/backend=u128/n=10 100 800 ns/op
BenchmarkEval/scheme=dced-jl/backend=gmp/n=500/estimated=true 1 5000 ns/op
`), "example")
	if err != nil {
		panic(err)
	}
	for _, key := range file.Keys() {
		s := file.Summary(key, results.NsPerOp)
		fmt.Printf("%s, n = %d: median %v ns of %d, estimated: %t\n", key.Scheme, key.N, s.Median, s.Count, key.Estimated)
	}
	// Output:
	// dcled, n = 10: median 800 ns of 3, estimated: false
	// dced-jl, n = 500: median 5000 ns of 1, estimated: true
}
