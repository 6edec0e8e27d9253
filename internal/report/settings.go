package report

import (
	"slices"

	"example.com/dcled/internal/cell"
	"example.com/dcled/internal/render/table"
	"example.com/dcled/results"
)

// settingsTable gives the servers and the sizes of each scheme that ran under settings of its own, at the
// largest n. It has only what was measured, since the header's facts hold for the default settings.
func (r Selection) settingsTable() table.Table {
	t := table.Table{
		Title: "Servers and sizes under each setting",
		Columns: []table.Column{
			table.Label("scheme"), table.Label(""), {Name: "servers"}, {Name: "stored per input"},
			{Group: "a first request", Name: "up"}, {Group: "a first request", Name: "down"},
		},
		Notes: []string{"Any other table in this section is for the default settings."},
	}
	evals := r.Op(results.Eval)
	set := evals.Where(func(k results.Key) bool { return k != cell.WithoutSettings(k) })
	for _, s := range Picks(set.Fastest, set.Schemes()...) {
		n := slices.Max(set.Of(s).Sizes())
		var rows [][]table.Entry
		for _, eval := range evals.Of(s).Where(func(k results.Key) bool { return k.N == n }).Keys {
			servers := r.Where(func(k results.Key) bool { return isOneServer(k) && cell.OfOperation(k, results.Eval) == eval }).Keys
			rows = append(rows, []table.Entry{
				table.Plain(cell.Describe(r.spell(eval))),
				table.Whole(max(len(servers), 1)), // a single server has no line of its own
				r.Show(cell.OfOperation(eval, results.Enc), results.ShareBytes),
				r.Show(eval, results.RequestBytes), r.Show(eval, results.AnswerBytes),
			})
		}
		table.AddGroup(&t, s.Scheme, rows)
	}
	return t
}
