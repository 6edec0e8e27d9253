package catalog_test

import (
	"flag"
	"math"
	"testing"

	"pgregory.net/rapid"

	"example.com/dcled/catalog"
	"example.com/dcled/field"
	"example.com/dcled/internal/schemes/workload"
	"example.com/dcled/schemes"
	"example.com/dcled/schemes/poly"
)

// A default seed makes failures repeatable; -rapid.seed=0 explores.
func init() { _ = flag.Set("rapid.seed", "1") }

func delegate(s schemes.Scheme, data *workload.Data, f *poly.Polynomial) (field.Elem, error) {
	client, program := must(s.KeyGen()), must(s.Prepare(f, data.Labels))
	var answers []schemes.Answer
	for _, sh := range must(client.Encrypt(data.Labels, data.Messages)) {
		answers = append(answers, must(s.Eval(program, sh)))
	}
	return client.Decrypt(program, answers)
}

// The conformance suite has few inputs. This reaches the sizes at which tiles,
// nested rows, threads and runs of sparse terms have their edges.
func TestLargerPrograms(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		degree := rapid.IntRange(2, 6).Draw(t, "degree")
		s := must(catalog.Builtin().NewScheme(catalog.Config{
			Scheme:  rapid.SampledFrom([]string{"plain", "voneshare", "ds-dcled", "ds-vdcled"}).Draw(t, "scheme"),
			Backend: rapid.SampledFrom([]string{catalog.Auto, "u128"}).Draw(t, "backend"),
			Threads: rapid.IntRange(1, 3).Draw(t, "threads"),
			Degree:  degree,
		}))
		largest := map[int]int{2: 600, 3: 45, 4: 19, 5: 11, 6: 9}[degree]
		n := largest - rapid.IntRange(0, largest-1).Draw(t, "fewer inputs")
		data := must(workload.New(field.P128(), n, rapid.Uint64().Draw(t, "seed")))
		f := must(data.Program(degree, 0))
		if terms := rapid.SampledFrom([]int{0, 0, 0, 3, 1023, 1024, 1025, 2049}).Draw(t, "sparse terms"); terms > 0 {
			b := poly.NewBuilder(n)
			for k := range terms {
				positions := make([]int, degree)
				for i := range positions {
					positions[i] = int(f.Coefficient(k + i)[0] % uint64(n))
				}
				b.Add(f.Coefficient(k), positions...)
			}
			f = must(b.Build())
		}
		if got, err := delegate(s, data, f); err != nil || got != must(data.Want(f)) {
			t.Fatalf("got %v, %v", got, err)
		}
	})
}

func TestEvalAllocationsDoNotGrow(t *testing.T) {
	for _, f := range catalog.Builtin().Available() {
		if f.Name() == "big" { // math/big allocates as it pleases
			continue
		}
		s := must(catalog.Builtin().NewScheme(catalog.Config{Scheme: "vdcled", Backend: f.Name()}))
		allocations := func(n int) float64 {
			data := must(workload.New(f.Modulus(), n, 1))
			program := must(s.Prepare(must(data.Program(2, 0)), data.Labels))
			shares := must(must(s.KeyGen()).Encrypt(data.Labels, data.Messages))[1:]
			least := math.Inf(1) // the race detector empties pools at random
			for range 30 {
				least = min(least, testing.AllocsPerRun(1, func() { must(s.Eval(program, shares...)) }))
			}
			return least
		}
		if small, large := allocations(4), allocations(70); small != large {
			t.Errorf("%s: %v allocations at n = 4, %v at n = 70", f.Name(), small, large)
		}
	}
}
