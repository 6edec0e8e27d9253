package report

import (
	"slices"

	"example.com/dcled/internal/cell"
	"example.com/dcled/internal/render/table"
	"example.com/dcled/results"
)

// ratioTable sets every point of the sweep against the reference, with a column for each value along
// the sweep. Along the reference's own dimension it has a row for each point instead.
func (w sweep) ratioTable() table.Table {
	name := w.reference.Phrase(w.reference.value)
	t := table.Table{
		Title:   "By " + w.along.Label + ": time over that of " + name,
		Columns: slices.Concat([]table.Column{table.Label("")}, subjectColumns(), []table.Column{table.Label("")}),
		Notes:   []string{"Above 1×, it is slower than " + name + ". A time stands where there is no ratio." + w.remark()},
	}
	if w.along == w.reference.Dimension {
		t.Columns = append(t.Columns, table.Named("time", "ratio")...)
		for _, k := range w.points().Keys {
			t.Add(append(w.rowLabels(k), table.Figure(w.time(k), table.Duration), w.ratioEntry(k))...)
		}
		t.Notes = []string{"Above 1×, it is slower than " + name + "."}
		return t
	}

	values := w.points().valuesOf(w.along)
	for _, value := range values {
		t.Columns = append(t.Columns, table.Column{Name: w.along.Phrase(value)})
	}
	for _, row := range w.points().groups(w.lineOf) {
		entries := slices.Repeat([]table.Entry{table.Plain(table.Missing)}, len(values))
		for _, k := range row.Keys {
			entry := w.ratioEntry(k)
			if w.isReference(k) || !table.IsPresent(entry) {
				entry = table.Figure(w.time(k), table.Duration)
			}
			entries[slices.Index(values, w.valueOf(w.along, k))] = entry
		}
		t.Add(append(w.rowLabels(w.lineOf(row.Keys[0])), entries...)...)
	}
	return t
}

func (w sweep) rowLabels(k results.Key) []table.Entry {
	// A row of the reference may have its default, which a description would leave out.
	if d := w.reference.Dimension; w.valueOf(d, k) != "" {
		k = d.Spelled(k, w.valueOf(d, k))
	}
	return slices.Concat([]table.Entry{table.Plain(string(k.Op))}, SubjectOf(k).entries(), []table.Entry{table.Plain(cell.Describe(k))})
}

func (w sweep) ratioEntry(k results.Key) table.Entry {
	if w.isReference(k) {
		return table.Plain("1×")
	}
	return table.Figure(w.ratio(k), table.Times)
}
