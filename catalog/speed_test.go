package catalog_test

import (
	"testing"
	"time"

	"example.com/dcled/catalog"
	"example.com/dcled/field"
	"example.com/dcled/internal/schemes/workload"
	"example.com/dcled/schemes"
	"example.com/dcled/schemes/poly"
)

// A job is a program with its data, ready to be timed step by step.
type job struct {
	scheme  schemes.Scheme
	client  schemes.Client
	f       *poly.Polynomial
	labels  *schemes.Labels
	shares  []schemes.Shares
	program schemes.Program
	answers []schemes.Answer
	got     field.Elem
	want    field.Elem
}

func newJob(config catalog.Config, n int, change func(*poly.Polynomial) *poly.Polynomial) *job {
	s := must(catalog.Builtin().NewScheme(config))
	data := must(workload.New(s.Info().Modulus, n, 1))
	j := &job{scheme: s, client: must(s.KeyGen()), f: change(must(data.Program(2, 0))), labels: data.Labels}
	j.want = must(data.Want(j.f))
	j.shares = must(j.client.Encrypt(data.Labels, data.Messages))
	j.answers = make([]schemes.Answer, len(j.shares))
	j.prepare()
	j.eval()
	return j
}

func (j *job) prepare() { j.program = must(j.scheme.Prepare(j.f, j.labels)) }
func (j *job) decrypt() { j.got = must(j.client.Decrypt(j.program, j.answers)) }

func (j *job) eval() {
	for i, shares := range j.shares {
		j.answers[i] = must(j.scheme.Eval(j.program, shares))
	}
}

func drawn(f *poly.Polynomial) *poly.Polynomial { return f }

func stored(f *poly.Polynomial) *poly.Polynomial {
	coefficients := make([]field.Elem, f.Len())
	for k := range coefficients {
		coefficients[k] = f.Coefficient(k)
	}
	return must(poly.Dense(f.Inputs(), f.Degree(), func(k int) field.Elem { return coefficients[k] }))
}

// built keeps 70% of the terms.
func built(f *poly.Polynomial) *poly.Polynomial {
	b := poly.NewBuilder(f.Inputs())
	for t := range f.Terms() {
		if t.Coefficient[0]%10 < 7 {
			b.Add(t.Coefficient, t.Inputs...)
		}
	}
	return must(b.Build())
}

// BenchmarkRatios reports one time over another, at n = 1000. The two take turns, so that a busy
// machine slows both. A turn starts with a call that is not timed, which warms the caches.
func BenchmarkRatios(b *testing.B) {
	on := func(scheme, backend string) *job {
		return newJob(catalog.Config{Scheme: scheme, Backend: backend}, 1000, drawn)
	}
	dcled := catalog.Config{Scheme: "dcled"}
	dense := on("dcled", catalog.Auto)
	gradient := on("gradient", catalog.Auto)
	type step struct {
		job *job
		run func(*job)
	}
	eval := func(j *job) step { return step{j, (*job).eval} }
	for name, pair := range map[string][2]step{
		"built-Eval/dense-Eval":    {eval(newJob(dcled, 1000, built)), eval(dense)},
		"Prepare-drawn/Eval":       {{dense, (*job).prepare}, eval(dense)},
		"Prepare-stored/Eval":      {{newJob(dcled, 1000, stored), (*job).prepare}, eval(dense)},
		"gradient-Eval/dcled-Eval": {eval(gradient), eval(dense)},
		"gradient-Dec/plain-Eval":  {{gradient, (*job).decrypt}, eval(on("plain", catalog.Auto))},
		"u64/auto":                 {eval(on("dcled", "u64")), eval(dense)},
		"prio128/auto":             {eval(on("dcled", "prio128")), eval(dense)},
	} {
		b.Run(name, func(b *testing.B) {
			var times [2]time.Duration
			for b.Loop() {
				for side, s := range pair {
					s.run(s.job)
					start := time.Now()
					for range 4 {
						s.run(s.job)
					}
					times[side] += time.Since(start)
				}
			}
			for _, s := range pair {
				s.job.eval()
				if s.job.decrypt(); s.job.got != s.job.want {
					b.Fatalf("got %v, want %v", s.job.got, s.job.want)
				}
			}
			b.ReportMetric(float64(times[0])/float64(times[1]), "ratio")
			b.ReportMetric(float64(times[0])/float64(4*b.N), "ns/op")
		})
	}
}

// From about 760 inputs on, ifma on one thread finds a gradient without a transposed copy of the program.
func TestGradientsOfALargeProgram(t *testing.T) {
	for _, form := range []func(*poly.Polynomial) *poly.Polynomial{drawn, built} {
		j := newJob(catalog.Config{Scheme: "gradient"}, 771, form)
		j.decrypt()
		if j.got != j.want {
			t.Errorf("got %v, want %v", j.got, j.want)
		}
	}
}
