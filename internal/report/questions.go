package report

import (
	"cmp"
	"slices"

	"example.com/dcled/internal/cell"
	"example.com/dcled/internal/render/chart"
	"example.com/dcled/internal/render/document"
	"example.com/dcled/internal/render/table"
	"example.com/dcled/internal/stats"
	"example.com/dcled/results"
)

// Each section in this file answers one question that readers come with. It picks the cells and the
// dimension, and a sweep makes the sentence, the plot and the table.

// sweep returns the sweep of the selected cells along one dimension. Its ratios compare the values of the
// dimension compared, which may be the same one. They refer to that dimension's default, if it has one and the
// run names no other value.
func (r Selection) sweep(along, compared *cell.Dimension) sweep {
	// Do not copy a scheme to the settings that only other schemes have (see [sweeps]). No ratio here is
	// between schemes, so none needs the copies.
	r.sweptOptions = nil
	s := newSweeps(r)
	if along == cell.Rate {
		s = s.ignoring(cell.Requests) // a load of a fixed length has more requests at a higher rate
	}
	return s.against(s.referenceIn(compared, compared.Default)).sweepAlong(along)
}

// besideDefault returns a sweep along d that sets each chosen cell beside the same cell at d's default.
func (r Selection) besideDefault(d *cell.Dimension, chosen func(results.Key) bool) sweep {
	defaults := groupBy(r.Where(chosen).Keys, d.Without)
	return r.Where(func(k results.Key) bool { return chosen(k) || defaults[k] != nil }).sweep(d, d)
}

func onlyN(k results.Key) results.Key { return results.Key{N: k.N} }

// variesLink reports whether the run measured this cell over some simulated link too. If so, the sweep along
// the links shows it, and other sections leave it out.
func (r Selection) variesLink(k results.Key) bool {
	return slices.ContainsFunc(r.Keys, func(other results.Key) bool {
		return cell.Link.Of(other) != "" && cell.Link.Without(other) == cell.Link.Without(k)
	})
}

// SchemeSection returns the section that sets the costs of the [Selection.Contenders] side by side. Unlike the
// other sections, it opens with no sentence that answers its question.
func (r Selection) SchemeSection(preferred []int) document.Section {
	n, subjects := r.Contenders(preferred)
	cells := r.Standard().Of(subjects...).Where(func(k results.Key) bool { return k.N == n })
	eval := func(k results.Key) float64 { return r.Time(SubjectOf(k), results.Eval, n).Median }
	slices.SortStableFunc(cells.Keys, func(a, b results.Key) int { return cmp.Compare(eval(a), eval(b)) })
	w := cells.sweep(cell.Scheme, cell.Scheme)
	panels := w.panelsOf(chart.TimeAxis, w.time, results.Eval, results.Dec)
	for _, p := range panels {
		for i := range p.Series {
			p.Series[i].Name = p.Series[i].Meaning // the x axis has this name, so the legend need not repeat it
		}
	}
	return document.Section{
		ID: "schemes", Title: "What does each scheme cost?",
		Charts: chart.New("schemes", "The time of all servers (Eval) and of the client (Dec), with each scheme on its fastest back end.", panels...),
		Tables: []table.Table{r.costTable(n, subjects), r.settingsTable(), r.storageTable(n, subjects)},
	}
}

func (r Selection) waitingSection(focus Focus) document.Section {
	waits := r.Op(results.Wait)
	if local := waits.Where(IsLocal); len(local.Keys) > 0 {
		waits = local // the section on real servers has the others
	}
	drawn := waits.largestGroup(ConditionsOf)
	w := drawn.sweep(cell.Requests, cell.Scheme)
	listed := w
	if !focus.Brief {
		listed = waits.sweep(cell.Requests, cell.Scheme)
	}
	plot := "waiting"
	if focus.DrawsWaiting {
		plot = "bursts"
	}
	charts := chart.New(plot, "Mean wait when t requests arrive at once.", w.panelsOf(chart.TimeAxis, w.time, results.Wait)...)
	return document.Section{
		ID: "waiting", Title: "How long do clients wait when many ask at once?",
		Answer: w.timesAtEnd(results.Wait, "the mean wait is"),
		Intro:  "The servers and the client share one process, unless the conditions say grpc.",
		Charts: chart.WithNote(charts, r.WaitsNote(drawn)),
		Tables: []table.Table{listed.gridTable("Mean waiting time", listed.timeEntry, results.P50, results.P99, results.Throughput)},
	}
}

func (r Selection) serverSection() document.Section {
	w := r.Op(results.Wait).besideDefault(cell.Transport, func(k results.Key) bool { return !IsLocal(k) && !r.variesLink(k) })
	const note = "Wire bytes count all that travels, in both directions. The program travels only if it is new, since the servers have it otherwise."
	manner := func(transport string) string {
		return map[string]string{results.Local: "in one process", results.GRPC: "over gRPC"}[transport]
	}
	return document.Section{
		ID: "servers", Title: "What do real servers add?", Answer: w.greatestRatio("Without a link, the mean wait is", manner),
		Intro:  "Over gRPC, each server is a process of its own. Local servers run inside the client's process. No link is simulated here.",
		Tables: []table.Table{w.pairTable("Mean waiting time", note, results.P99, results.Throughput, results.WireBytes)},
	}
}

func (r Selection) loadSection(brief bool) document.Section {
	loads := r.Op(results.Load)
	w := loads.sweep(cell.Rate, cell.Scheme)
	latency := chart.Axis{Label: "latency", Time: true}
	s := document.Section{
		ID: "load", Title: "What does a rising load do?",
		Intro: "Requests arrive at random at the offered rate, whether or not earlier ones have been answered. " +
			"A request's latency counts from the moment at which it was due to be sent.",
		Charts: chart.New("load", "Latency against offered load.", slices.Concat(
			titled("median", w.panelsOf(latency, w.inUnit(results.P50), results.Load)),
			titled("99th percentile", w.panelsOf(latency, w.inUnit(results.P99), results.Load)))...),
	}
	var peaks []Named
	for _, subject := range loads.Subjects() {
		served := func(k results.Key) stats.Value { return r.Value(k, results.Throughput) }
		peak := slices.MaxFunc(loads.Of(subject).Keys, func(a, b results.Key) int { return cmp.Compare(served(a).Median, served(b).Median) })
		peaks = append(peaks, Named{subject.name(), served(peak)})
	}
	if span := Span(peaks, table.Number); span != "" {
		s.Short = "The peak rate, in requests a second, is " + span + "."
	}
	if !brief {
		for _, c := range Distinct(loads, ConditionsOf) {
			s.Tables = append(s.Tables, loads.Waits(c).summary())
		}
	}
	return s
}

func (r Selection) degreeSection() document.Section {
	usual := r.Where(IsUsual)
	higher := usual.Op(results.Eval).Where(func(k results.Key) bool { return k.Degree > 2 })
	cells := usual.Of(Picks(higher.Fastest, higher.Schemes()...)...)
	sizes := higher.Of(cells.Subjects()...).largestGroup(onlyN).Sizes()
	atSize := cells.Op(results.Eval, results.Dec).Where(func(k results.Key) bool { return slices.Contains(sizes, k.N) })
	w := atSize.sweep(cell.Degree, cell.Scheme)
	// The storage for one input is the same at every n, so Enc may have run at another.
	stored := cells.Op(results.Enc).largestGroup(onlyN).sweep(cell.Degree, cell.Scheme)
	return document.Section{
		ID: "degree", Title: "What does a higher degree cost?", Answer: w.timesAtEnd(results.Eval, "Eval takes"),
		Intro: "A dense program of degree d has (n+d)/d times as many terms as one of degree d-1. " +
			"Eval and the storage add up all servers, and some schemes need more servers at a higher degree.",
		Charts: chart.New("degree", "The cost of a dense program, by its degree.", slices.Concat(
			w.panelsOf(chart.TimeAxis, w.time, results.Eval, results.Dec),
			titled("storage", stored.panelsOf(chart.Axis{Label: "bytes per input"}, stored.inUnit(results.ShareBytes), results.Enc)))...),
		Tables: []table.Table{w.gridTable("Time by degree", w.timeEntry)},
	}
}

func (r Selection) firstSection() document.Section {
	requests := r.Op(results.Eval, results.Dec, results.Wait)
	w := requests.besideDefault(cell.Program, func(k results.Key) bool { return k.Program != "" && !r.variesLink(k) })
	const note = "In a wait, new programs come from a pool that is too large for the processor's cache."
	manner := func(kind string) string { return "with a " + kind + " program" }
	return document.Section{
		ID: "first", Title: "What does a new program cost?", Answer: w.greatestRatio("An operation takes", manner),
		Intro:  "In a first request each server decodes and checks the program's bytes, and the client reads what it needs of them, inside the timed call.",
		Tables: []table.Table{w.pairTable("Time by kind of program", note, results.ProgramBytes, results.WireBytes)},
	}
}
