package gate

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"io"
	"math"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"example.com/dcled/catalog"
	"example.com/dcled/internal/finding"
	"example.com/dcled/internal/report/compare"
	"example.com/dcled/results"
)

// fake is a worker on a made-up clock.
type fake func(request) reply

func (f fake) ask(req request) (reply, error) { return f(req), nil }
func (fake) close() error                     { return nil }

// simulated returns a build in which cell n=1 has the given slowdown and further
// allocations. Each process has its own luck, and each slice its own noise.
func simulated(random *rand.Rand, noise, slowdown, allocs float64) Build {
	return func(context.Context) (worker, error) {
		luck := random.NormFloat64()
		return fake(func(req request) reply {
			rep := reply{NsPerOp: 1000 * math.Exp(noise*(luck+random.NormFloat64()))}
			if req.Iterations == 0 {
				rep.Exact = results.Values{results.AllocsPerOp: 2}
			}
			if req.Cell.N == 1 {
				rep.NsPerOp *= slowdown
				for unit := range rep.Exact {
					rep.Exact[unit] += allocs
				}
			}
			return rep
		}), nil
	}
}

func newGate(before, after Build) Gate {
	g := Gate{Base: before, New: after, Threshold: 7, Budget: time.Hour, Progress: io.Discard}
	for n := range 20 {
		g.Cells = append(g.Cells, Cell{results.Eval, catalog.Config{Scheme: "dcled", Backend: "u128"}, n + 1})
	}
	return g
}

func TestVerdicts(t *testing.T) {
	for _, c := range []struct {
		name                    string
		noise, slowdown, allocs float64
		first                   compare.Outcome
		err, shows              string
	}{
		{"identical", 0.03, 1, 0, compare.Same, "", "no regression"},
		{"slower", 0.03, 1.15, 0, compare.Regression, "regression in 1 of", "REGRESSION"},
		{"faster", 0.01, 0.5, 0, compare.Improvement, "", "improved"},
		{"one more allocation", 0.01, 1, 1, compare.Same, "regression in 1 of", "allocs/op"},
		{"hopelessly noisy", 2, 1, 0, Inconclusive, "inconclusive", "inconclusive"},
	} {
		for seed := range uint64(5) {
			random := rand.New(rand.NewPCG(seed, 0))
			report, err := newGate(simulated(random, c.noise, 1, 0), simulated(random, c.noise, c.slowdown, c.allocs)).Run(t.Context())
			if err != nil {
				t.Fatal(err)
			}
			err = report.Err()
			if report.Rows[0].Outcome != c.first || (err == nil) != (c.err == "") || err != nil && !strings.HasPrefix(err.Error(), c.err) {
				t.Errorf("%s, seed %d: %v\n%s", c.name, seed, err, report.Text())
			}
			if !strings.Contains(report.Text(), c.shows) || !strings.Contains(report.Markdown(), c.shows) {
				t.Errorf("%s: %q is missing from\n%s", c.name, c.shows, report.Text())
			}
		}
	}
}

func TestNothingMeasuredIsNoPass(t *testing.T) {
	steady := simulated(rand.New(rand.NewPCG(1, 0)), 0, 1, 0)
	noBudget := newGate(steady, steady)
	noBudget.Budget = -1
	for _, g := range []Gate{noBudget, newGate(always(reply{Unknown: "unknown scheme"}), steady)} {
		report, err := g.Run(t.Context())
		if err != nil || report.Err() == nil || errors.Is(report.Err(), finding.ErrRegression) {
			t.Errorf("got %v\n%s", err, report.Text())
		}
	}
	if _, err := newGate(steady, always(reply{Error: "41", Wrong: true})).Run(t.Context()); !finding.Is(err) {
		t.Errorf("a wrong result gave %v", err)
	}
}

func always(rep reply) Build {
	return func(context.Context) (worker, error) { return fake(func(request) reply { return rep }), nil }
}

// The requests are spelt out because later gates send them to this commit's worker.
func TestWorkerProtocol(t *testing.T) {
	const cell = `"Cell":{"Op":"Eval","Config":{"Scheme":"vdcled","Backend":"u128"},"N":3}`
	var out bytes.Buffer
	if err := Serve(catalog.Builtin(), strings.NewReader(`{`+cell+`} {`+cell+`,"Iterations":2} {"Cell":{"Config":{"Scheme":"later"}}}`), &out); err != nil {
		t.Fatal(err)
	}
	var replies [3]reply
	decoder := json.NewDecoder(&out)
	for i := range replies {
		if err := decoder.Decode(&replies[i]); err != nil {
			t.Fatal(err)
		}
	}
	if replies[0].Exact["answer-B"] != 96 || replies[1].Error != "" || replies[1].Exact != nil || !strings.Contains(replies[2].Unknown, "later") {
		t.Errorf("got %+v", replies)
	}
}
