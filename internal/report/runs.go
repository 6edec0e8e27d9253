package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"example.com/dcled/internal/render/chart"
	"example.com/dcled/internal/render/document"
	"example.com/dcled/internal/render/table"
	"example.com/dcled/internal/stats"
	"example.com/dcled/results"
)

// A Source is a result file with the name that a report shows for it.
type Source struct {
	Name string
	File *results.File
	// Claims are the verdicts of the run, if its own report has any.
	Claims []document.Claim
	// Brief is as in [Focus]. If it is set for any run, the sweeps are left out here too.
	Brief bool
}

// sideBySide is several runs, which its tables call A, B and so on.
type sideBySide struct {
	Selection // the cells of all runs together
	runs      []Selection
	names     []string
	claims    [][]document.Claim
}

func letter(run int) string { return string(rune('A' + run)) }

// SideBySide sets from 2 to [chart.MaxRuns] runs against the first of them.
func SideBySide(sources []Source) *document.Document {
	var c sideBySide
	var all results.File
	for i, s := range sources {
		f := pairAuto(sources, i)
		c.runs = append(c.runs, Select(f))
		c.names = append(c.names, letter(i)+": "+s.Name)
		c.claims = append(c.claims, s.Claims)
		all.Samples = append(all.Samples, f.Samples...)
		for _, scheme := range s.File.Header.Schemes {
			if !slices.ContainsFunc(all.Header.Schemes, func(known results.Scheme) bool { return known.Name == scheme.Name }) {
				all.Header.Schemes = append(all.Header.Schemes, scheme)
			}
		}
	}
	all.Header.Backends = sources[0].File.Header.Backends
	c.Selection = Select(&all)
	differences, inShort := c.differenceSection()
	var sweeps []document.Section
	if !slices.ContainsFunc(sources, func(s Source) bool { return s.Brief }) {
		sweeps = c.sweepSections()
	}
	return &document.Document{
		Title: "Runs side by side", Intro: strings.Join(c.names, "; ") + ". " + inShort,
		Sections: finish(slices.Concat(
			[]document.Section{differences, c.gapSection(), c.verdictSection()}, sweeps, []document.Section{c.cellSection()})),
	}
}

func (c sideBySide) sweepSections() (sections []document.Section) {
	for _, w := range allSweeps(c.Selection) {
		section := w.section()
		section.Charts = w.charts(c.runs, c.names)
		sections = append(sections, section)
	}
	return sections
}

// pairAuto returns run i, ready to be matched with the others. If auto chose different back ends in different
// runs, their cells would not match. So in that case it renames this run's choice to "auto", in every cell that
// no other run has. Each machine's fastest back end is then compared with the others' fastest.
func pairAuto(sources []Source, i int) *results.File {
	f := *sources[i].File
	differs := false
	elsewhere := map[results.Key]bool{}
	for j, other := range sources {
		differs = differs || other.File.Header.Auto != f.Header.Auto
		for _, s := range other.File.Samples {
			s.Key.Estimated = false
			elsewhere[s.Key] = elsewhere[s.Key] || j != i
		}
	}
	f.Samples = slices.Clone(f.Samples)
	for j := range f.Samples {
		k := f.Samples[j].Key
		k.Estimated = false
		if differs && k.Backend == f.Header.Auto && !elsewhere[k] {
			f.Samples[j].Key.Backend, f.Samples[j].Key.Bignum = "auto", ""
		}
	}
	return &f
}

// probeSettings returns the clock speed of a run's quiet times, and what the probe of package quiet read on a
// quiet core. A run that was busy throughout gives itself away by a higher reading than another run on the same
// machine.
func (r Selection) probeSettings() (lines []results.Setting) {
	if mhz := r.Median(results.ClockMHz); mhz > 0 {
		lines = append(lines, results.Setting{Key: "clock speed", Value: table.Count(mhz) + " MHz"})
	}
	if ratio := r.Median(results.ProbeRatio); ratio > 0 {
		lines = append(lines, results.Setting{Key: "noise probe on an idle core", Value: fmt.Sprintf("%.1f", ratio)})
	}
	return lines
}

// identities describes the schemes and back ends whose names mean different things in different runs, such as a
// back end with another prime. It returns what they mean in the given run.
func (c sideBySide) identities(run Selection) (lines []results.Setting) {
	describe := func(r Selection, kind, name string) string {
		if b := r.Backend(name); kind == "back end" && b.Modulus != nil {
			return "modulus " + b.Modulus.String()
		}
		if s := r.Scheme(name); kind == "scheme" && s.Name != "" {
			return fmt.Sprintf("%d servers, verifiable: %t, %s", s.Servers, s.Verifiable, s.Assumption)
		}
		return ""
	}
	add := func(kind string, names []string) {
		for _, name := range names {
			own := describe(run, kind, name)
			if own != "" && slices.ContainsFunc(c.runs, func(r Selection) bool { return cmp.Or(describe(r, kind, name), own) != own }) {
				lines = append(lines, results.Setting{Key: kind + " " + name, Value: own})
			}
		}
	}
	add("back end", Distinct(c.Selection, func(k results.Key) string { return k.Backend }))
	add("scheme", c.Schemes())
	return lines
}

func (c sideBySide) runColumns(group string) (list []table.Column) {
	for i := range c.runs {
		list = append(list, table.Column{Group: group, Name: letter(i)})
	}
	return list
}

// headerParts sorts the header's keys by what a difference in them means.
var headerParts = []struct {
	name string
	keys []string
}{
	{"machine", []string{"cpu", "cores", "goos", "goarch", "auto"}},
	{"build", []string{"commit", "build", "go", "gmp"}},
}

// differenceSection compares the headers, and also says the outcome in two sentences.
func (c sideBySide) differenceSection() (document.Section, string) {
	var keys []string
	values := map[string][]string{}
	for i, run := range c.runs {
		for _, line := range slices.Concat(environment(run.Header), run.probeSettings(), c.identities(run)) {
			if values[line.Key] == nil {
				keys = append(keys, line.Key)
				values[line.Key] = slices.Repeat([]string{table.Missing}, len(c.runs))
			}
			values[line.Key][i] = line.Value
		}
	}
	differs := func(key string) bool { return len(slices.Compact(slices.Clone(values[key]))) > 1 }
	different := table.Table{Title: "What differs", Columns: []table.Column{table.Label("key"), table.Label("run"), {Name: "value", Left: true}}}
	var same []string
	for _, key := range keys {
		switch {
		case !differs(key):
			same = append(same, key+": "+values[key][0])
		case key == "command": // too long for a table
			for i, value := range values[key] {
				different.Notes = append(different.Notes, "The command of "+letter(i)+": "+value)
			}
			different.AddPlain(key, "", "see below")
		default:
			var rows [][]table.Entry
			for i, value := range values[key] {
				rows = append(rows, []table.Entry{table.Plain(letter(i)), table.Plain(value)})
			}
			table.AddGroup(&different, key, rows)
		}
	}
	if len(different.Rows) == 0 {
		different.AddPlain("nothing")
	}
	if len(same) > 0 {
		different.Notes = append(different.Notes, "These are the same in every run: "+strings.Join(same, "; ")+".")
	}
	var sentences []string
	for _, part := range headerParts {
		if changed := slices.DeleteFunc(slices.Clone(part.keys), func(key string) bool { return !differs(key) }); len(changed) > 0 {
			sentences = append(sentences, fmt.Sprintf("The %ss differ (%s).", part.name, strings.Join(changed, ", ")))
		} else {
			sentences = append(sentences, fmt.Sprintf("The files show no difference between the %ss.", part.name))
		}
	}
	return document.Section{ID: "differences", Title: "Machines and builds", Intro: "These facts come from the header of each result file.", Tables: table.Present(different)}, strings.Join(sentences, " ")
}

// ratio is a cell's time in one run divided by that in the first.
func (c sideBySide) ratio(run int, k results.Key) stats.Value {
	return c.runs[run].Value(k, results.NsPerOp).Over(c.runs[0].Value(k, results.NsPerOp))
}

func (c sideBySide) gapSection() document.Section {
	t := table.Table{
		Title: "Gaps to run A",
		Columns: slices.Concat([]table.Column{table.Label("run"), table.Label("operation")},
			table.Named("cells in both", "median ratio", "median gap", "90th percentile", "inside A's interval")),
		Notes: []string{"A gap is how much longer the longer of two times is, as a percentage of the shorter. " +
			"It compares quiet times if both runs have one, and otherwise times that include the moments when other work slowed the core down. " +
			"The last column says how many times lie inside the interval of the same cell in run A, of those that have one."},
	}
	var panels []chart.Panel
	whole := c.Where(func(k results.Key) bool { return !isOneServer(k) })
	for run := 1; run < len(c.runs); run++ {
		p := chart.Panel{Title: letter(run) + " against A", X: chart.Axis{Label: "time in A", Time: true}, Y: chart.Axis{Label: "time divided by that in A", Ratio: true}}
		var rows [][]table.Entry
		for _, op := range whole.ops() {
			keys := whole.Op(op).Where(func(k results.Key) bool { return c.ratio(run, k).Median > 0 }).Keys
			if len(keys) > 0 {
				rows = append(rows, append([]table.Entry{table.Plain(string(op))}, c.gaps(run, keys)...))
			}
			points := chart.Series{Name: string(op), Meaning: "operation " + string(op), Scatter: true}
			for _, k := range keys {
				points.Add(c.runs[0].Value(k, results.NsPerOp).Median, c.ratio(run, k))
			}
			p.Series = append(p.Series, points)
		}
		table.AddGroup(&t, letter(run), rows)
		panels = append(panels, p)
	}
	if len(t.Rows) == 0 {
		t.AddPlain(table.Missing, table.Missing, "0")
		t.Notes = []string{"No other run has a cell of run A. Cells match only if their scheme, back end and sizes are all the same."}
	}
	return document.Section{
		ID: "gaps", Title: "How far apart they are", Intro: cellDefinition + " A ratio above 1 means that the run was slower than run A.",
		Charts: chart.New("runs", "Each marker is a cell that both runs have.", panels...), Tables: table.Present(t),
	}
}

// gaps sums up how far some cells of a run are from those of the first.
func (c sideBySide) gaps(run int, keys []results.Key) []table.Entry {
	g := gapsBetween(c.runs[0], c.runs[run].Where(func(k results.Key) bool { return slices.Contains(keys, k) }))
	percent := func(x float64) table.Entry { return table.Plain(fmt.Sprintf("%.1f%%", 100*x)) }
	return []table.Entry{
		table.Whole(g.Cells), table.Plain(table.Times(g.Ratio)), percent(g.Median), percent(g.P90),
		table.Plain(fmt.Sprintf("%d of %d", g.Inside, g.Ranges)),
	}
}

func (c sideBySide) verdictSection() document.Section {
	var tables []table.Table
	claims := slices.Concat(c.claims...)
	slices.SortStableFunc(claims, func(a, b document.Claim) int { return cmp.Compare(a.Number, b.Number) })
	for _, claim := range slices.CompactFunc(claims, func(a, b document.Claim) bool { return a.Number == b.Number }) {
		tables = append(tables, c.verdictTable(claim.Number, claim.Title))
	}
	return document.Section{
		ID: "verdicts", Title: "Claims", Tables: tables,
		Intro: "Each run's own report introduces the schemes, quotes each claim and states its rule.",
	}
}

// verdictTable shows one claim, with a row for every check that any run has.
func (c sideBySide) verdictTable(number, title string) table.Table {
	t := table.Table{Title: number + ". " + title, Columns: append([]table.Column{table.Label("case"), table.Label("of")}, c.runColumns("")...)}
	rows := map[[2]string]int{}
	set := func(labels [2]string, run int, e table.Entry) {
		if _, seen := rows[labels]; !seen {
			rows[labels] = len(t.Rows)
			t.AddPlain(append(labels[:], slices.Repeat([]string{table.Missing}, len(c.runs))...)...)
		}
		t.Rows[rows[labels]].Entries[len(labels)+run] = e
	}
	for run, claims := range c.claims {
		index := slices.IndexFunc(claims, func(claim document.Claim) bool { return claim.Number == number })
		if index < 0 {
			continue
		}
		claim := claims[index]
		set([2]string{"the claim as a whole"}, run, table.Plain(string(claim.Verdict())))
		for _, row := range claim.Cases {
			for i, check := range row.Checks {
				set([2]string{row.Label, claim.Subjects[i]}, run, table.Entry{Text: check.Value, Note: string(check.Verdict)})
			}
		}
	}
	return t
}

func (c sideBySide) cellSection() document.Section {
	s := document.Section{ID: "cells", Title: "Every cell", Terms: c.terms()}
	for _, op := range c.ops() {
		t := summaryTable(cmp.Or(map[results.Op]string{results.Wait: "Mean wait", results.Load: "Mean latency"}[op], string(op)), c.runColumns(""))
		for run := 1; run < len(c.runs); run++ {
			t.Columns = append(t.Columns, table.Named(letter(run)+" / A")...)
		}
		for _, k := range c.Op(op).Keys {
			row := c.summaryLabels(k)
			for _, run := range c.runs {
				row = append(row, run.Show(k, results.NsPerOp))
			}
			for run := 1; run < len(c.runs); run++ {
				row = append(row, Ratio(c.runs[run].Value(k, results.NsPerOp), c.runs[0].Value(k, results.NsPerOp)))
			}
			t.Add(row...)
		}
		s.Tables = append(s.Tables, table.Present(t)...)
	}
	return s
}
