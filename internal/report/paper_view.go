package report

import (
	"slices"
	"strings"

	"example.com/dcled/internal/report/table"
	"example.com/dcled/results"
)

// A view is one way to set the paper's schemes against the baseline.
type view struct {
	id, title string
	method    string // how 2S-DCED evaluates
	baselines []subject
	schemes   []subject // the paper's
	plain     []subject // at most one
}

// The names of the views in table1.csv.
const papersID, fastestID, tunedID = "paper", "fastest", "best"

func (v view) ok() bool { return len(v.baselines) > 0 && len(v.schemes) > 0 }

func (v view) subjects() []subject { return slices.Concat(v.baselines, v.schemes, v.plain) }

func (r selection) papersView() view {
	return view{papersID, "The paper's way", "term by term",
		picks(r.papersWay, joyeLibert, paillier), picks(r.papersWay, dcled, vdcled), picks(r.papersWay, plain)}
}

func (r selection) fastestView() view {
	return view{fastestID, "Fastest back end", "term by term",
		picks(r.fastest, joyeLibert, paillier), picks(r.fastest, dcled, vdcled), picks(r.fastest, plain)}
}

func (r selection) tunedView() view {
	return view{tunedID, "Against a tuned baseline", "batched",
		picks(r.fastest, jlBatched, paillierBatched), picks(r.fastest, dcled, vdcled), picks(r.fastest, plain)}
}

// views lists the views that have both sides, without repeats.
func (r selection) views() []view {
	views := slices.DeleteFunc([]view{r.papersView(), r.fastestView(), r.tunedView()}, func(v view) bool { return !v.ok() })
	return slices.CompactFunc(views, func(a, b view) bool { return slices.Equal(a.subjects(), b.subjects()) })
}

// termByTermViews lists the views whose baseline computes as the paper's does.
func (r selection) termByTermViews() []view {
	return slices.DeleteFunc(r.views(), func(v view) bool { return v.id == tunedID })
}

// termByTermView is the paper's way if the run has it, or else the fastest.
func (r selection) termByTermView() view {
	if v := r.papersView(); v.ok() {
		return v
	}
	return r.fastestView()
}

// qualify withholds the verdicts on a row that sets the schemes against the baseline, unless
// the view is the paper's way. Faster arithmetic on one side would decide them by itself.
func (v view) qualify(row Case) Case {
	for i, c := range row.Checks {
		if v.id != papersID && c.Reason != notMeasured {
			row.Checks[i].Verdict, row.Checks[i].Reason = Inconclusive, "the run lacks a back end that computes as the paper's program does"
		}
	}
	return row
}

// libraries says what each side ran on.
func (v view) libraries() string {
	return "on " + libraries(v.schemes) + "; 2S-DCED " + v.method + " on " + libraries(v.baselines)
}

func libraries(subjects []subject) string {
	var names []string
	for _, s := range subjects {
		for _, name := range []string{s.backend, s.bignum} {
			if name != "" && !slices.Contains(names, name) {
				names = append(names, name)
			}
		}
	}
	return strings.Join(names, " and ")
}

// find returns the subject that runs a scheme, batched or not, or else one with no cells.
func (v view) find(scheme string) subject {
	for _, s := range v.subjects() {
		if strings.TrimSuffix(s.scheme, batched) == scheme {
			return s
		}
	}
	return subject{}
}

// pairingColumns heads the entries of [view.pairings].
func pairingColumns() (list []table.Column) {
	for _, title := range paperTitles {
		for _, baseline := range baselineTitles {
			list = append(list, table.Column{Group: title + " against", Name: baseline})
		}
	}
	return list
}

// pairings makes a row that sets each of the paper's schemes against each cryptosystem.
func (v view) pairings(label table.Entry, compare func(s, baseline subject) table.Entry) []table.Entry {
	row := []table.Entry{label}
	for _, scheme := range paperSchemes {
		for _, baseline := range baselineSchemes {
			row = append(row, compare(v.find(scheme), v.find(baseline)))
		}
	}
	return row
}

// lead returns how many times faster the servers of s are than a baseline's.
func (r selection) lead(s, baseline subject, n int, program string) Value {
	k := results.Key{Op: results.Eval, N: n, Program: program}
	return r.cells.get(baseline.in(k), results.NsPerOp).Over(r.cells.get(s.in(k), results.NsPerOp))
}

// leadTable sets the paper's schemes against the batched baseline, on a selection of
// cells with new programs.
func (r selection) leadTable() table.Table {
	t := table.Table{
		Title:   "How many times faster the servers are than the tuned baseline's, for a repeated and a first request",
		Columns: slices.Concat([]table.Column{table.Label("scheme"), table.Label("against"), numberLabel("n")}, named("repeated", "first")),
	}
	evals := r.op(results.Eval).where(func(k results.Key) bool { return k.Degree == 0 && isUsual(repeated(k)) })
	v := evals.tunedView()
	for _, s := range v.schemes {
		for _, baseline := range v.baselines {
			for _, n := range evals.of(s).sizes() {
				lead := func(program string) table.Entry { return entry(r.lead(s, baseline, n, program), table.Times) }
				if first := lead(results.NewProgram); isPresent(first) {
					t.Add(table.Plain(r.title(s.scheme)), table.Plain(cryptosystem(baseline.scheme)), number(n), lead(results.PreparedProgram), first)
				}
			}
		}
	}
	t.Notes = []string{"A first request brings a new program, and a repeated one finds it prepared. The paper's schemes run " + v.libraries() + "."}
	return t
}
