package report

import (
	"slices"
	"strconv"

	"example.com/dcled/internal/report/table"
	"example.com/dcled/results"
)

// contenders returns the n at which most schemes were evaluated, and each of those schemes on
// its fastest back end. In a tie it prefers an n of the paper's, and then the largest.
func (r selection) contenders() (int, []subject) {
	at := func(n int) selection { return r.evaluations().where(func(k results.Key) bool { return k.N == n }) }
	n := mostOf(r.evaluations().sizes(), func(n int) int {
		if slices.Contains(paperSizes, n) {
			return 2*len(at(n).schemes()) + 1
		}
		return 2 * len(at(n).schemes())
	})
	subjects := picks(at(n).fastest, at(n).schemes()...)
	if len(subjects) < 2 {
		return 0, nil
	}
	return n, subjects
}

// costColumns are the costs by which schemes are compared.
var costColumns = []struct {
	name, topic string // in a table, and in a sentence
	op          results.Op
	unit        results.Unit
}{
	{"Enc", "Enc", results.Enc, results.NsPerOp},
	{"Eval", "Eval", results.Eval, results.NsPerOp},
	{"Dec", "Dec", results.Dec, results.NsPerOp},
	{"stored per input", "storage", results.Enc, results.ShareBytes},
	{"answer size", "traffic", results.Eval, results.AnswerBytes},
}

func (r selection) choiceSection() Section {
	n, subjects := r.contenders()
	t := table.Table{
		Title: "Every scheme at degree 2, n = " + strconv.Itoa(n) + ", on its fastest back end",
		Columns: []table.Column{
			table.Label("scheme"), {Name: "servers"}, {Name: "assumption", Left: true},
			{Name: "verifiable", Left: true}, {Name: "message space", Left: true},
		},
	}
	for _, c := range costColumns {
		t.Columns = append(t.Columns, table.Column{Name: c.name})
	}
	names := table.Table{Title: "What each scheme is", Columns: []table.Column{table.Label("scheme"), {Name: "description", Left: true}}}
	for _, s := range subjects {
		row := append([]table.Entry{table.Plain(s.scheme)}, r.facts(s.scheme)...)
		for _, c := range costColumns {
			row = append(row, r.show(s.key(c.op, n), c.unit))
		}
		t.Add(row...)
		if summary := r.scheme(s.scheme).Summary; summary != "" {
			names.AddPlain(s.scheme, summary)
		}
	}
	return Section{
		ID: "schemes", Title: "Which scheme",
		Intro: "These tables show what each scheme needs and what it costs. Enc covers all n inputs; Eval and the sizes are added up " +
			"over the servers. The message space is the set of values that an input can take, and a smaller one is cheaper to compute in.",
		Tables: finish(names, t),
	}
}

// facts gives a scheme's servers, assumption, verifiability and message space.
func (r selection) facts(scheme string) []table.Entry {
	s, verifiable := r.scheme(scheme), "no"
	if s.Name == "" {
		return slices.Repeat([]table.Entry{table.Plain(missing)}, 4)
	}
	if s.Verifiable {
		verifiable = "yes"
	}
	return []table.Entry{number(s.Servers), table.Plain(s.Assumption), table.Plain(verifiable), table.Plain(s.Messages)}
}

func (r selection) storageSection() Section {
	n, subjects := r.contenders()
	t := table.Table{
		Title: "Storage, traffic and set-up at n = " + strconv.Itoa(n),
		Columns: append(subjectColumns(),
			table.Column{Group: "stored", Name: "shares"}, table.Column{Group: "stored", Name: "public keys"},
			table.Column{Group: "per request", Name: "answer size"},
			table.Column{Group: "set-up", Name: "KeyGen"}, table.Column{Group: "set-up", Name: "Prepare"}),
	}
	for _, s := range subjects {
		// A key does not depend on n, so it may have been timed at another.
		keyGen := table.Plain(missing)
		if keys := r.standard().op(results.KeyGen).of(s).keys; len(keys) > 0 {
			keyGen = r.show(keys[len(keys)-1], results.NsPerOp)
		}
		shares := r.cells.get(s.key(results.Enc, n), results.ShareBytes).Per(1 / float64(n))
		t.Add(append(s.entries(),
			entry(shares, table.Bytes), r.show(s.key(results.Enc, n), results.KeyBytes),
			r.show(s.key(results.Eval, n), results.AnswerBytes),
			keyGen, r.show(s.key(results.Prepare, n), results.NsPerOp))...)
	}
	return Section{
		ID: "storage", Title: "Storage and traffic",
		Intro: "Sizes are those of the encoded data, added up over the servers. The shares are what the servers store for all n inputs. " +
			"KeyGen makes a key. Prepare lays a program out in memory once, and is not part of Eval.",
		Tables: finish(t),
	}
}
