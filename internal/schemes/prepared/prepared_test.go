package prepared

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"example.com/dcled/field"
	"example.com/dcled/field/bigint"
	"example.com/dcled/field/bn254"
	"example.com/dcled/field/ifma"
	"example.com/dcled/field/u128"
	"example.com/dcled/field/u64"
	"example.com/dcled/internal/schemes/codec"
	"example.com/dcled/internal/schemes/workload"
	"example.com/dcled/schemes/poly"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// thinned returns a built polynomial with a share of the terms of f, on every step-th input. A few terms occur twice.
func thinned(f *poly.Polynomial, share float64, step int) *poly.Polynomial {
	random := rand.New(rand.NewPCG(1, 2))
	b := poly.NewBuilder(f.Inputs())
terms:
	for t := range f.Terms() {
		for _, i := range t.Inputs {
			if i%step != 0 {
				continue terms
			}
		}
		for chance := share; random.Float64() < chance; chance = 0.01 {
			b.Add(t.Coefficient, t.Inputs...)
		}
	}
	return must(b.Build())
}

func pointOf(f field.Field, p *Polynomial, messages []field.Elem) Point {
	x := f.NewVector(len(messages))
	for i, m := range messages {
		x.Set(i, m)
	}
	if p.Used() == nil {
		return Point{x}
	}
	return p.Scratch().Gather(Point{x}, p.Used())
}

func value(p *Polynomial, x Point) field.Elem {
	s := p.Scratch()
	defer p.Done(s)
	sum := Sum{p.Constant}
	for degree := 1; degree <= poly.MaxDegree; degree++ {
		if p.Has(degree) {
			p.Run(s, degree, []Job{{Sum: &sum, At: x}})
		}
	}
	return sum[0]
}

// derivative returns the derivative of f by one input, at the messages.
func derivative(f *poly.Polynomial, by int, data *workload.Data) field.Elem {
	b := poly.NewBuilder(f.Inputs())
	for t := range f.Terms() {
		for k, i := range t.Inputs {
			if i == by {
				b.Add(t.Coefficient, append(t.Inputs[:k:k], t.Inputs[k+1:]...)...)
			}
		}
	}
	return must(data.Want(must(b.Build())))
}

func TestEveryLayoutGivesTheValueAndTheGradient(t *testing.T) {
	const n = 13
	f := u128.New()
	data := must(workload.New(f.Modulus(), n, 1))
	for degree := 2; degree <= 5; degree++ {
		dense := must(data.Program(degree, 0))
		for _, c := range []struct {
			polynomial *poly.Polynomial
			isMatrix   bool
		}{
			{dense, true},
			{thinned(dense, 0.7, 1), true},
			{thinned(dense, 0.1, 1), false},
			{thinned(dense, 1, 2), degree == 2}, // which leaves inputs unread
			{thinned(dense, 1, 4), false},       // which drops them
		} {
			name := fmt.Sprint(c.polynomial.Len(), " terms of degree ", degree)
			source := codec.Polynomial{Polynomial: c.polynomial}
			want := must(data.Want(c.polynomial))
			p := must(Prepare(f, source))
			x := pointOf(f, p, data.Messages)
			if _, isMatrix := p.parts[degree].(*nested); value(p, x) != want || isMatrix != c.isMatrix {
				t.Errorf("%s: got %v, want %v; a matrix: %t", name, value(p, x), want, isMatrix)
			}
			if degree > MaxGradientDegree {
				continue
			}
			p = must(WithGradient(MaxGradientDegree)(f, source))
			got, g := p.Gradient(p.Scratch(), x)
			for i := range g.Len() {
				input := i
				if p.Used() != nil {
					input = int(p.Used()[i])
				}
				if got != want || g.At(i) != derivative(c.polynomial, input, data) {
					t.Errorf("%s: the value or the derivative by input %d is wrong", name, input)
				}
			}
		}
	}
}

// Repeated terms can make a matrix worth while on just a few of the inputs.
func TestAMatrixOnTheUsedInputs(t *testing.T) {
	f := u128.New()
	data := must(workload.New(f.Modulus(), 10, 1))
	b := poly.NewBuilder(10)
	for k := range uint64(30) {
		b.Add(field.Uint64(k), 9, 3).Add(field.Uint64(k+1), 5, 5)
	}
	built := must(b.Build())
	p := must(Prepare(f, codec.Polynomial{Polynomial: built}))
	if _, isMatrix := p.parts[2].(*nested); !isMatrix || len(p.Used()) != 3 || value(p, pointOf(f, p, data.Messages)) != must(data.Want(built)) {
		t.Errorf("a matrix: %t, on the inputs %v, or a wrong value", isMatrix, p.Used())
	}
}

// BenchmarkBuiltPolynomial times one evaluation at n = 1000: of a dense polynomial, and of a built
// one with 70% of its terms, both as Prepare lays it out and as a list.
func BenchmarkBuiltPolynomial(b *testing.B) {
	fields := []field.Field{u128.New(), u64.New(), bn254.New(), bigint.New()}
	if f, err := ifma.New(); err == nil {
		fields = append(fields, f)
	}
	for _, f := range fields {
		data := must(workload.New(f.Modulus(), 1000, 1))
		dense := must(data.Program(2, 0))
		built := thinned(dense, 0.7, 1)
		run := func(name string, method Method, polynomial *poly.Polynomial) {
			b.Run(f.Name()+"/"+name, func(b *testing.B) {
				p := must(method(f, codec.Polynomial{Polynomial: polynomial}))
				x := pointOf(f, p, data.Messages)
				var got field.Elem
				for b.Loop() {
					got = value(p, x)
				}
				if got != must(data.Want(polynomial)) {
					b.Error("a wrong value")
				}
				b.ReportMetric(float64(b.Elapsed())/float64(b.N)/float64(polynomial.Len()), "ns/term")
			})
		}
		run("dense", Prepare, dense)
		run("built", Prepare, built)
		run("list", List, built)
	}
}
