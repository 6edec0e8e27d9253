package catalog_test

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"example.com/dcled/catalog"
	"example.com/dcled/field"
	"example.com/dcled/internal/schemes/locate"
	"example.com/dcled/internal/schemes/workload"
	"example.com/dcled/internal/seeded"
	"example.com/dcled/schemes"
	"example.com/dcled/schemes/poly"
)

// delegate has each party take the program in one of three ways, in turn from the given one on.
func delegate(s schemes.Scheme, data *workload.Data, f *poly.Polynomial, way int) (field.Elem, error) {
	client, encoded := must(s.KeyGen()), must(schemes.EncodeProgram(s.Info().Modulus, f, data.Labels))
	next := func() schemes.Program {
		switch way++; way % 3 {
		case 0:
			return must(s.Prepare(f, data.Labels))
		case 1:
			return must(schemes.PrepareEncoded(s, encoded))
		}
		return nil
	}
	var answers []schemes.Answer
	for _, sh := range must(client.Encrypt(data.Labels, data.Messages)) {
		if program := next(); program != nil {
			answers = append(answers, must(s.Eval(program, sh)))
		} else {
			answers = append(answers, must(schemes.EvalEncoded(s, encoded, sh)))
		}
	}
	if program := next(); program != nil {
		return client.Decrypt(program, answers)
	}
	return schemes.DecryptEncoded(s, client, encoded, answers)
}

// The conformance suite has few inputs. This reaches the sizes at which tiles,
// nested rows, threads and runs of sparse terms have their edges.
func TestLargerPrograms(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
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
		if got, err := delegate(s, data, f, rapid.IntRange(0, 2).Draw(t, "way")); err != nil || got != must(data.Want(f)) {
			t.Fatalf("got %v, %v", got, err)
		}
	})
}

// The batched baselines make their gradient from the encoded rows, a band at a time.
func TestEncodedGradients(t *testing.T) {
	for _, c := range []catalog.Config{{Scheme: "dced-jl-batched"}, {Scheme: "dced-paillier-batched"}, {Scheme: "labhe", Backend: "bn254"}} {
		c.Bits = 1024
		s := must(catalog.Builtin().NewScheme(c))
		data := must(workload.New(s.Info().Modulus, 67, 1))
		f := must(data.Program(2, 0))
		for way := range 2 {
			if got, err := delegate(s, data, f, way); err != nil || got != must(data.Want(f)) {
				t.Errorf("%s, way %d: got %v, %v", c.Scheme, way, got, err)
			}
		}
	}
}

// Runs of inputs overlap or leave most inputs out, and end on either side of a stretch.
func TestSumsOverRows(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		degree := rapid.IntRange(2, 4).Draw(t, "degree")
		name := rapid.SampledFrom([]string{"plain", "ds-vdcled", "shamir", "vdcled"}).Draw(t, "scheme")
		if name == "vdcled" {
			degree = 2
		}
		s := must(catalog.Builtin().NewScheme(catalog.Config{Scheme: name, Degree: degree}))
		rows := poly.Rows{Count: rapid.SampledFrom([]int{1, 7, 100, 1024, 2048, 2049, 4200}).Draw(t, "rows")}
		data := must(workload.New(field.P128(), rows.Count+rapid.IntRange(0, 12000).Draw(t, "more inputs"), 1))
		rows.First = rapid.SliceOfN(rapid.IntRange(0, len(data.Messages)-rows.Count), 1, 3).Draw(t, "first")
		b := poly.NewBuilder(len(rows.First))
		for k := range rapid.IntRange(0, 3).Draw(t, "terms") {
			b.Add(data.Messages[k%len(data.Messages)], rapid.SliceOfN(rapid.IntRange(0, len(rows.First)-1), 0, degree).Draw(t, "variables")...)
		}
		rows.Each = must(b.Build())
		f := must(poly.SumOverRows(len(data.Messages), rows))
		if got, err := delegate(s, data, f, rapid.IntRange(0, 2).Draw(t, "way")); err != nil || got != must(data.Want(f)) {
			t.Fatalf("got %v, %v", got, err)
		}
	})
}

// The sums have a constant and differ in their rows, of which the first has enough for several blocks.
func TestSumsOverRowsAloneAndTogether(t *testing.T) {
	data := must(workload.New(field.P128(), 9000, 1))
	each := must(poly.NewBuilder(2).Add(data.Messages[0]).Add(data.Messages[1], 1).Add(data.Messages[2], 0, 1).Build())
	var fs []*poly.Polynomial
	for _, rows := range []poly.Rows{{Count: 4000, First: []int{0, 4500}}, {Count: 2000, First: []int{100, 0}}, {Count: 5, First: []int{8995, 8995}}} {
		rows.Each = each
		fs = append(fs, must(poly.SumOverRows(len(data.Messages), rows)))
	}
	wants := must(data.Wants(fs))
	for _, name := range []string{"dcled", "vdcled", "ds-vdcled", "voneshare", "gradient", "fetch"} {
		s := must(catalog.Builtin().NewScheme(catalog.Config{Scheme: name}))
		client := must(s.KeyGen())
		shares := must(client.Encrypt(data.Labels, data.Messages))
		var answers [][]schemes.Answer
		for _, f := range must(locate.Asked(must(catalog.Builtin().Scheme(name)).AtClient, client, fs)) {
			var own []schemes.Answer
			for _, sh := range shares {
				own = append(own, must(s.Eval(must(s.Prepare(f, data.Labels)), sh)))
			}
			answers = append(answers, own)
		}
		programs := must(workload.Prepare(s, fs, data.Labels))
		if got, err := schemes.DecryptAll(client, programs, locate.ForEach(answers, len(fs))); err != nil || !slices.Equal(got, wants) {
			t.Errorf("%s, together: got %v, %v", name, got, err)
		}
		if got, err := client.Decrypt(programs[0], answers[0]); err != nil || got != wants[0] {
			t.Errorf("%s, alone: got %v, %v", name, got, err)
		}
	}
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
