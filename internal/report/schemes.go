package report

import (
	"slices"
	"strconv"

	"example.com/dcled/internal/render/table"
	"example.com/dcled/results"
)

// Contenders picks the schemes to compare: it returns the n at which the most schemes were evaluated, and each
// of those schemes on its fastest back end. In a tie it prefers an n from preferred, and then the largest. With
// fewer than two schemes it returns nothing.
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

func (r Selection) costTable(n int, subjects []Subject) table.Table {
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
	for _, s := range subjects {
		row := append([]table.Entry{table.Plain(s.Scheme)}, r.factEntries(s)...)
		for _, c := range CostColumns {
			row = append(row, r.Show(s.Key(c.Op, n), c.Unit))
		}
		t.Add(row...)
	}
	t.Notes = []string{"Sizes are added up over the servers. Privacy rests on the servers not colluding, and on the assumption: PRF is a pseudorandom function, and DCR, " +
		"residuosity and LWE are hard problems, to which short exponents and circular security add a condition. The message space is the set of values that an input can take, and a smaller one is cheaper to compute in."}
	return t
}

// factEntries gives a subject's servers, assumption, verifiability and message space.
func (r Selection) factEntries(subject Subject) []table.Entry {
	s := r.Scheme(subject.Scheme)
	_, messages := r.MessageSpace(subject.In(results.Key{}))
	verifiable := "no"
	if s.Name == "" {
		return slices.Repeat([]table.Entry{table.Plain(table.Missing)}, 4)
	}
	if s.Verifiable {
		verifiable = "yes"
	}
	return []table.Entry{table.Whole(s.Servers), table.Plain(s.Assumption), table.Plain(verifiable), table.Plain(messages)}
}

func (r Selection) storageTable(n int, subjects []Subject) table.Table {
	t := table.Table{
		Title: "Storage, traffic and set-up at n = " + strconv.Itoa(n),
		Columns: append(subjectColumns(),
			table.Column{Group: "stored", Name: "shares"}, table.Column{Group: "stored", Name: "public keys"},
			table.Column{Group: "stored", Name: "tables of powers"},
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
	t.Notes = []string{"A first request sends its program up to the servers, and a later one only a few bytes. Their answers come down. " +
		"Beside its key, the client of most schemes must keep the program to decrypt."}
	return t
}
