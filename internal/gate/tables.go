package gate

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"example.com/dcled/internal/render/table"
	"example.com/dcled/internal/report/compare"
	"example.com/dcled/results"
)

// Text formats the report for a terminal.
func (r *Report) Text(screen table.Screen) string {
	return r.render(screen.Table) + screen.Fold(strings.TrimSpace(r.warning+"\n"+r.conclusion())) + "\n"
}

// Markdown formats the report for a pull request.
func (r *Report) Markdown() string {
	text := "### Performance gate: " + r.conclusion() + "\n\n"
	if r.warning != "" {
		text += "**" + table.EscapeMarkdown(r.warning) + "**\n\n"
	}
	return text + r.render(table.Table.Markdown)
}

func (r *Report) conclusion() string {
	if err := r.Err(); err != nil {
		return err.Error()
	}
	return "no regression"
}

func (r *Report) render(set func(table.Table) string) (text string) {
	for _, t := range []table.Table{r.timeTable(), r.differenceTable(), r.exactTable(), r.oneSidedTable(), r.acceptedTable(), r.buildTable()} {
		if len(t.Rows) > 0 {
			text += set(t) + "\n"
		}
	}
	return text
}

func (r *Report) timeTable() table.Table {
	t := table.Table{Title: "Time of one call", Columns: columns("base", "change", "interval", "could see", "rounds")}
	rows := r.byUrgency()
	equal := 0
	for _, row := range rows {
		var times []float64
		for _, round := range row.rounds {
			times = append(times, round.times[base])
		}
		verdict := string(row.Outcome)
		if row.Cell.Threshold != r.usualThreshold() {
			verdict += fmt.Sprintf(" at %v%%", row.Cell.Threshold)
		}
		change, interval, couldSee := percent(row.Ratio.Center), row.Ratio.bounds(), percent(row.Detectable)
		if row.isClear() { // a few rounds give a change that is only noise
			change, interval, couldSee, verdict = "", "", "", string(SameCode)
		}
		t.AddPlain(row.Cell.Name(), median(times, table.Duration), change, interval, couldSee, strconv.Itoa(len(row.rounds)), verdict)
		equal += len(row.counts()) - len(row.changedCounts())
	}
	if isIdentical(r.builds[base], r.builds[changed]) {
		t.Notes = []string{"The two programs are the same, byte for byte, so nothing was timed."}
		return t
	}
	t.Notes = []string{
		fmt.Sprintf("A regression is an interval wholly above %v%%. \"Could see\" is the smallest slowdown that this run, "+
			"with its noise, would have called a regression. Measured in %.0f s.", r.usualThreshold(), r.Elapsed.Seconds()),
		fmt.Sprintf("Exact counts that are unchanged (allocations, and sizes of shares, answers and programs): %d.", equal),
	}
	if same := len(r.with(SameCode)); same > 0 {
		t.Notes = append(t.Notes, fmt.Sprintf("In %d of %d cells both sides run the same code, and a brief timing shows no clear regression.", same, len(rows)))
	}
	return t
}

// differenceTable says where to look, for each cell whose code has changed.
func (r *Report) differenceTable() table.Table {
	const shown = 3
	t := table.Table{
		Title:   "Where the code differs most",
		Columns: []table.Column{table.Label("cell"), {Name: "functions and data", Left: true}},
		Notes: []string{"A name without a remark is a function or data whose contents differ. A block is a run of statements without a branch. Those of the set-up and of " +
			strconv.Itoa(countedCalls) + " calls are counted."},
	}
	for _, row := range r.byUrgency() {
		var names []string
		for _, d := range row.differences[:min(shown, len(row.differences))] {
			names = append(names, d.String())
		}
		if more := len(row.differences) - shown; more > 0 {
			names = append(names, fmt.Sprintf("and %d more", more))
		}
		if row.sameCode && row.Outcome == compare.Regression {
			names = []string{"none was found; look for something that start-up leaves behind"}
		}
		if names != nil {
			t.AddPlain(row.Cell.Name(), strings.Join(names, ", "))
		}
	}
	return t
}

// byUrgency returns the rows that both builds have, those that fail first.
func (r *Report) byUrgency() []*Row {
	rows := slices.DeleteFunc(slices.Clone(r.Rows), (*Row).oneSided)
	urgency := map[compare.Outcome]int{compare.Regression: -2, Inconclusive: -1, SameCode: 1}
	slices.SortStableFunc(rows, func(a, b *Row) int { return urgency[a.Outcome] - urgency[b.Outcome] })
	return rows
}

// usualThreshold is the one that most cells have.
func (r *Report) usualThreshold() (usual float64) {
	cells := map[float64]int{}
	for _, row := range r.Rows {
		cells[row.Cell.Threshold]++
		if cells[row.Cell.Threshold] > cells[usual] {
			usual = row.Cell.Threshold
		}
	}
	return usual
}

func (r *Report) exactTable() table.Table {
	t := table.Table{Title: "Exact counts that changed", Columns: columns("unit", "base", "new")}
	for _, row := range r.Rows {
		for _, c := range row.changedCounts() {
			t.AddPlain(row.Cell.Name(), string(c.unit), median(c.values[base], full), median(c.values[changed], full), string(row.countOutcome(c)))
		}
	}
	return t
}

func (r *Report) oneSidedTable() table.Table {
	t := table.Table{Title: "Cells that were not compared", Columns: []table.Column{table.Label("cell"), table.Label(""), table.Label("why")}}
	for _, row := range r.Rows {
		if row.oneSided() {
			why, _, _ := strings.Cut(row.Why, ";") // a list of the known names may follow
			t.AddPlain(row.Cell.Name(), string(row.Outcome), why)
		}
	}
	return t
}

func (r *Report) acceptedTable() table.Table {
	t := table.Table{Title: "What may be slower, larger or gone", Columns: []table.Column{table.Label("cell"), {Name: "accepted by", Left: true}}}
	for _, row := range r.Rows {
		if len(row.accepted) > 0 {
			t.AddPlain(row.Cell.Name(), row.accepted.String())
		}
	}
	return t
}

// Problems returns a line for each time, count or lost cell that fails the check.
func (r *Report) Problems() (lines []string) {
	for _, name := range r.gone() {
		lines = append(lines, name+" is gone")
	}
	for _, row := range r.Rows {
		if row.Outcome == compare.Regression {
			line := fmt.Sprintf("%s is slower: %s (%s)", row.Cell.Name(), percent(row.Ratio.Center), row.Ratio.bounds())
			if len(row.differences) > 0 {
				line += "; look at " + row.differences[0].ShortName()
			}
			lines = append(lines, line)
		}
		for _, c := range row.counts() {
			if row.countOutcome(c) == compare.Regression {
				lines = append(lines, fmt.Sprintf("%s grew from %s to %s %s", row.Cell.Name(), median(c.values[base], full), median(c.values[changed], full), c.unit))
			}
		}
	}
	return lines
}

func (r *Report) buildTable() table.Table {
	t := table.Table{Title: "What was built", Columns: []table.Column{table.Label("side"), table.Label("source"), {Name: "with", Left: true}}}
	for side, b := range r.builds {
		if b.Contents != "" {
			t.AddPlain(sampleFolders[side], b.Name, b.Contents)
		}
	}
	return t
}

// columns marks every column as a label, so that a narrow screen does not split a row from its
// verdict.
func columns(names ...string) []table.Column {
	out := []table.Column{table.Label("cell")}
	for _, name := range names {
		out = append(out, table.Column{Name: name, Label: true})
	}
	return append(out, table.Label("verdict"))
}

func median(values []float64, format func(float64) string) string {
	if len(values) == 0 {
		return ""
	}
	return format(results.Summarize(values).Median)
}

func full(x float64) string { return strconv.FormatFloat(x, 'f', -1, 64) }

func percent(ratio float64) string {
	if ratio <= 0 || math.IsInf(ratio, 0) {
		return ""
	}
	return fmt.Sprintf("%+.1f%%", (ratio-1)*100)
}

func (i Interval) bounds() string {
	if percent(i.Lo) == "" || percent(i.Hi) == "" {
		return ""
	}
	return percent(i.Lo) + " to " + percent(i.Hi)
}
