package report

import (
	"slices"
	"strconv"

	"example.com/dcled/internal/render/document"
	"example.com/dcled/internal/render/table"
	"example.com/dcled/results"
)

// Contenders returns the n at which most schemes were evaluated, and each of those schemes on
// its fastest back end. In a tie it prefers one of the given n, and then the largest.
func (r Selection) Contenders(preferred []int) (int, []Subject) {
	at := func(n int) Selection { return r.Evaluations().Where(func(k results.Key) bool { return k.N == n }) }
	n := MostOf(r.Evaluations().Sizes(), func(n int) int {
		if slices.Contains(preferred, n) {
			return 2*len(at(n).Schemes()) + 1
		}
		return 2 * len(at(n).Schemes())
	})
	subjects := Picks(at(n).Fastest, at(n).Schemes()...)
	if len(subjects) < 2 {
		return 0, nil
	}
	return n, subjects
}

// CostColumns are the costs by which schemes are compared.
var CostColumns = []struct {
	name, Topic string // in a table, and in a sentence
	Op          results.Op
	Unit        results.Unit
}{
	{"Enc", "Enc", results.Enc, results.NsPerOp},
	{"Eval", "Eval", results.Eval, results.NsPerOp},
	{"Dec", "Dec", results.Dec, results.NsPerOp},
	{"stored per input", "storage", results.Enc, results.ShareBytes},
	{"answer size", "answers", results.Eval, results.AnswerBytes},
}

func (r Selection) choiceSection(preferred []int) document.Section {
	n, subjects := r.Contenders(preferred)
	t := table.Table{
		Title: "Every scheme at degree 2, n = " + strconv.Itoa(n) + ", on its fastest back end",
		Columns: []table.Column{
			table.Label("scheme"), {Name: "servers"}, {Name: "assumption", Left: true},
			{Name: "verifiable", Left: true}, {Name: "message space", Left: true},
		},
	}
	for _, c := range CostColumns {
		t.Columns = append(t.Columns, table.Column{Name: c.name})
	}
	names := table.Table{Title: "What each scheme is", Columns: []table.Column{table.Label("scheme"), {Name: "description", Left: true}}}
	for _, s := range subjects {
		row := append([]table.Entry{table.Plain(s.Scheme)}, r.factEntries(s)...)
		for _, c := range CostColumns {
			row = append(row, r.Show(s.Key(c.Op, n), c.Unit))
		}
		t.Add(row...)
		if summary := r.Scheme(s.Scheme).Summary; summary != "" {
			names.AddPlain(s.Scheme, summary)
		}
	}
	return document.Section{
		ID: "schemes", Title: "Which scheme",
		Intro: "These tables show what each scheme needs and what it costs. Enc covers all n inputs; Eval and the sizes are added up " +
			"over the servers. The message space is the set of values that an input can take, and a smaller one is cheaper to compute in.",
		Tables: table.Finish(names, t),
	}
}

// factEntries gives a subject's servers, assumption, verifiability and message space.
func (r Selection) factEntries(subject Subject) []table.Entry {
	s := r.Scheme(subject.Scheme)
	_, messages := r.MessageSpace(subject)
	verifiable := "no"
	if s.Name == "" {
		return slices.Repeat([]table.Entry{table.Plain(table.Missing)}, 4)
	}
	if s.Verifiable {
		verifiable = "yes"
	}
	return []table.Entry{table.Whole(s.Servers), table.Plain(s.Assumption), table.Plain(verifiable), table.Plain(messages)}
}

func (r Selection) storageSection(preferred []int) document.Section {
	n, subjects := r.Contenders(preferred)
	t := table.Table{
		Title: "Storage, traffic and set-up at n = " + strconv.Itoa(n),
		Columns: append(subjectColumns(),
			table.Column{Group: "stored", Name: "shares"}, table.Column{Group: "stored", Name: "public keys"},
			table.Column{Group: "stored", Name: "tables"},
			table.Column{Group: "a first request", Name: "up"}, table.Column{Group: "a first request", Name: "down"},
			table.Column{Group: "client keeps", Name: "program"},
			table.Column{Group: "set-up", Name: "KeyGen"}, table.Column{Group: "set-up", Name: "Prepare"},
			table.Column{Group: "set-up", Name: "Tabulate"}),
	}
	for _, s := range subjects {
		// A key does not depend on n, so it may have been timed at another.
		keyGen := table.Plain(table.Missing)
		if keys := r.Standard().Op(results.KeyGen).Of(s).Keys; len(keys) > 0 {
			keyGen = r.Show(keys[len(keys)-1], results.NsPerOp)
		}
		shares := r.Value(s.Key(results.Enc, n), results.ShareBytes).Per(1 / float64(n))
		t.Add(append(s.entries(),
			table.Figure(shares, table.Bytes), r.Show(s.Key(results.Enc, n), results.KeyBytes),
			r.Show(s.Key(results.Tabulate, n), results.TableBytes),
			r.Show(s.Key(results.Eval, n), results.RequestBytes), r.Show(s.Key(results.Eval, n), results.AnswerBytes),
			r.Show(s.Key(results.Eval, n), results.KeptBytes),
			keyGen, r.Show(s.Key(results.Prepare, n), results.NsPerOp), r.Show(s.Key(results.Tabulate, n), results.NsPerOp))...)
	}
	return document.Section{
		ID: "storage", Title: "Storage and traffic",
		Intro: "Sizes are those of the encoded data, added up over the servers. The shares are what the servers store for all n inputs. " +
			"A first request sends its program up to the servers, and a later one only a few bytes. Their answers come down. Beside its key, the client of most " +
			"schemes must keep the program to decrypt. KeyGen makes a key. Prepare lays a program out in memory once, and Tabulate makes a " +
			"server's tables for its shares once. Neither is part of Eval.",
		Tables: table.Finish(t),
	}
}
