package report

import (
	"strconv"

	"example.com/dcled/internal/cell"
	"example.com/dcled/internal/render/table"
	"example.com/dcled/results"
)

// settingsTable gives the servers and the sizes of each scheme that ran under settings of its own. It has
// only what was measured, since the header's facts hold for the default settings.
func (r Selection) settingsTable(n int, subjects []Subject) table.Table {
	t := table.Table{
		Title: "Servers and sizes under each setting, at n = " + strconv.Itoa(n),
		Columns: []table.Column{
			table.Label("scheme"), table.Label("setting"), {Name: "servers"}, {Name: "stored per input"},
			{Group: "a first request", Name: "up"}, {Group: "a first request", Name: "down"},
		},
		Notes: []string{"The other tables of this section are for the default settings."},
	}
	for _, s := range subjects {
		evals := r.Where(func(k results.Key) bool { return cell.WithoutSettings(k) == s.Key(results.Eval, n) }).Keys
		if len(evals) < 2 {
			continue
		}
		var rows [][]table.Entry
		for _, eval := range evals {
			servers := r.Where(func(k results.Key) bool { return isOneServer(k) && cell.OfOperation(k, results.Eval) == eval }).Keys
			rows = append(rows, []table.Entry{
				table.Plain(cell.Describe(results.Key{Extra: r.spell(eval).Extra})),
				table.Whole(max(len(servers), 1)), // a single server has no line of its own
				r.Show(cell.OfOperation(eval, results.Enc), results.ShareBytes),
				r.Show(eval, results.RequestBytes), r.Show(eval, results.AnswerBytes),
			})
		}
		table.AddGroup(&t, s.Scheme, rows)
	}
	return t
}
