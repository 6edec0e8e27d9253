package report

import (
	"example.com/dcled/internal/render/table"
	"example.com/dcled/results"
)

// Show is the table entry for one unit of one cell of the file.
func (r Selection) Show(k results.Key, unit results.Unit) table.Entry {
	f := r.Value(k, unit)
	if unit == results.AnswerBytes || unit == results.RequestBytes || unit == results.KeptBytes {
		f.Estimated = false // these sizes are exact even if only a part of the program ran
	}
	return table.Figure(f, table.Formatter(unit))
}

func (r Selection) showAll(k results.Key, units ...results.Unit) []table.Entry {
	var entries []table.Entry
	for _, unit := range units {
		entries = append(entries, r.Show(k, unit))
	}
	return entries
}

// subjectColumns heads the entries of [subject.entries].
func subjectColumns() []table.Column {
	return []table.Column{table.Label("scheme"), table.Label("back end")}
}

func (s Subject) entries() []table.Entry {
	return []table.Entry{table.Plain(s.Scheme), table.Plain(s.Library())}
}
