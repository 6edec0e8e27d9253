// Package synthetic makes synthetic result files for tests. Their numbers
// come from an invented cost model and measure nothing.
package synthetic

import (
	"math/big"
	"slices"
	"strings"

	"example.com/dcled/results"
)

// costs gives a scheme's invented costs in nanoseconds. The first two are
// scaled by the back end; all but dec are for one term or one input.
type costs struct {
	name                  string
	eval, dec             int
	evalTerm, evalInput   int
	decFixed              int
	share, answer, degree int
}

var invented = []costs{
	{name: "plain", eval: 1, degree: 5},
	{name: "dcled", eval: 4, dec: 1, share: 64, answer: 32, degree: 2},
	{name: "vdcled", eval: 8, dec: 5, share: 128, answer: 96, degree: 2},
	{name: "dcled-printed", eval: 5, dec: 2, share: 64, answer: 32, degree: 2},
	{name: "vdcled-printed", eval: 18, dec: 8, share: 128, answer: 96, degree: 2},
	{name: "dced-paillier", evalTerm: 3e6, decFixed: 33e6, share: 800, answer: 784, degree: 2},
	{name: "dced-jl", evalTerm: 4e5, decFixed: 70e6, share: 416, answer: 400, degree: 2},
	{name: "dced-paillier-batched", eval: 4, evalInput: 6e5, decFixed: 9e6, share: 800, answer: 784, degree: 2},
	{name: "dced-jl-batched", evalTerm: 9, evalInput: 7e4, decFixed: 2e6, share: 416, answer: 400, degree: 2},
	{name: "ds-dcled", eval: 6, dec: 1, share: 64, answer: 32, degree: 5},
	{name: "oneshare", eval: 2, dec: 1, share: 32, answer: 32, degree: 5},
}

var backends = []string{"big", "gmp", "u128", "ifma", "goldilocks"}

var picosecondsPerProduct = map[string]int{"big": 90000, "gmp": 40000, "u128": 2500, "ifma": 500, "goldilocks": 900}

// File returns a file with every kind of cell: operations at the given
// sizes, and bursts at waitSize. Each cell has 6 samples, within 2% of its model.
func File(waitSize int, sizes ...int) *results.File {
	f := &file{Header: header()}
	for _, m := range invented {
		for _, backend := range m.backends() {
			k := results.Key{Scheme: m.name, Backend: backend}
			if m.name == "dced-paillier-batched" {
				k.Bignum = "gmp"
			}
			for _, k.N = range sizes {
				f.operations(m, k)
				if backend == "ifma" && m.degree == 2 && k.N == waitSize {
					f.firstRequest(m, k)
				}
			}
			if backend == "ifma" && m.degree > 2 {
				for _, k.Degree = range []int{3, 4, 5} {
					for _, k.N = range []int{10, 50} {
						f.operations(m, k)
					}
				}
			} else if (backend == "ifma" || backend == "gmp") && m.degree == 2 {
				k.N, k.Workers = waitSize, 1
				f.bursts(m, k)
			}
		}
	}
	return (*results.File)(f)
}

func header() results.Header {
	h := results.Header{
		GOOS: "linux", GOARCH: "amd64", CPU: "SYNTHETIC DATA, not a measurement", Cores: "2", Go: "go1.26", GMP: "6.3.0",
		Commit: "0000000", Seed: "1", Profile: "synthetic", Command: "dcled reproduce --profile synthetic", Auto: "ifma",
	}
	for _, m := range invented {
		h.Schemes = append(h.Schemes, results.Scheme{
			Name: m.name, Servers: 2, Verifiable: strings.HasPrefix(m.name, "vdcled"), MaxDegree: m.degree,
			Assumption: "an invented PRF", Messages: "integers mod p",
		})
	}
	for _, name := range backends {
		modulus := "340282366920938463463374607431768211297"
		if name == "goldilocks" {
			modulus = "18446744069414584321"
		}
		p, _ := new(big.Int).SetString(modulus, 10)
		h.Backends = append(h.Backends, results.Backend{Name: name, Modulus: p})
	}
	return h
}

func (m costs) backends() []string {
	switch {
	case m.name == "dcled":
		return backends
	case m.eval == 0 || strings.HasSuffix(m.name, "-printed"):
		return []string{"gmp"}
	case m.name == "plain" || m.name == "vdcled":
		return []string{"gmp", "ifma"}
	}
	return []string{"ifma"}
}

// times uses integers, which are the same on every processor.
func (m costs) times(k results.Key) (eval, dec int) {
	degree := max(k.Degree, 2)
	terms := 1
	for i := 1; i <= degree; i++ {
		terms = terms * (k.N + i) / i
	}
	products := terms*picosecondsPerProduct[k.Backend]/1000 + 4*k.N
	return m.eval*products*degree/2 + m.evalTerm*terms + m.evalInput*(k.N+40), m.dec*(products+30*k.N) + m.decFixed
}

type file results.File

func (f *file) add(op results.Op, k results.Key, ns int, extra results.Values) {
	k.Op = op
	for _, permille := range []int{1000, 980, 1020, 990, 1010, 1000} {
		values := results.Values{results.NsPerOp: float64(ns / 1000 * permille)}
		if ns < 1e9 {
			values[results.NsPerOp] = float64(ns*permille) / 1000
		}
		for unit, v := range extra {
			values[unit] = v
		}
		f.Samples = append(f.Samples, results.Sample{Key: k, Iterations: 1, Values: values})
	}
}

func (f *file) operations(m costs, k results.Key) {
	eval, dec := m.times(k)
	f.add(results.Prepare, k, 5*k.N*k.N, nil)
	if m.name == "plain" {
		f.add(results.Eval, k, eval, nil)
		return
	}
	degree := max(k.Degree, 2)
	f.add(results.KeyGen, k, 300+10*m.decFixed, nil)
	f.add(results.Enc, k, k.N*(90+m.decFixed/4), results.Values{results.ShareBytes: float64(m.share * degree * degree / 4), results.KeyBytes: 0})
	f.add(results.Dec, k, dec, nil)
	sizes := results.Values{results.AnswerBytes: float64(m.answer), results.AllocsPerOp: 4}
	if eval < 300e9 {
		f.add(results.Eval, k, eval, sizes)
	}
	k.Estimated = true
	if eval > 100e9 {
		f.add(results.Eval, k, eval/100*104, sizes)
	}
}

// firstRequest adds the cells of a new program, which costs each party 1 ns per byte.
func (f *file) firstRequest(m costs, k results.Key) {
	eval, dec := m.times(k)
	size := 8 * (k.N + 1) * (k.N + 2)
	k.Program = results.NewProgram
	f.add(results.Eval, k, eval+2*size, results.Values{results.ProgramBytes: float64(size)})
	f.add(results.Dec, k, dec+min(m.dec, 1)*size, nil)
	k.Workers, k.Requests = 1, 10
	f.add(results.Wait, k, 5*(eval+dec+3*size), nil)
	k.Transport = results.GRPC
	if m.dec > 0 {
		f.add(results.Wait, k, 5*(eval+dec+5*size), results.Values{results.WireBytes: float64(2 * size)})
	}
}

func (f *file) bursts(m costs, k results.Key) {
	eval, dec := m.times(k)
	service := eval + dec
	wait := func(op results.Op, k results.Key, mean int) {
		values := results.Values{results.P50: float64(mean), results.P99: float64(2 * mean), results.Throughput: 1e9 / float64(service)}
		if k.Transport != "" {
			values[results.WireBytes] = float64(m.answer + 90)
		}
		f.add(op, k, mean, values)
	}
	remote := k.Backend == "ifma" && !strings.HasPrefix(m.name, "dced")
	for _, t := range []int{10, 100, 1000, 10000} {
		burst := k
		burst.Requests = t
		burst.Estimated = service*t > 30e9
		wait(results.Wait, burst, service*(t+1)/2)
		burst.Transport = results.GRPC
		if remote {
			wait(results.Wait, burst, (service+90e3)*(t+1)/2)
		}
	}
	for _, percent := range []int{20, 50, 80, 95} {
		k.Transport, k.Rate = results.GRPC, float64(1e7*percent/service)
		if remote {
			wait(results.Load, k, service*100/(100-percent))
		}
	}
}

// Keep returns f with only the samples of some cells.
func Keep(f *results.File, keep func(results.Key) bool) *results.File {
	samples := slices.DeleteFunc(slices.Clone(f.Samples), func(s results.Sample) bool { return !keep(s.Key) })
	return &results.File{Header: f.Header, Samples: samples}
}
