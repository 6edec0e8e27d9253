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
	ours      []subject
	plain     []subject // at most one
}

func (v view) ok() bool { return len(v.baselines) > 0 && len(v.ours) > 0 }

func (v view) subjects() []subject { return slices.Concat(v.baselines, v.ours, v.plain) }

func (r selection) papersView() view {
	return view{"paper", "The paper's way", "term by term",
		picks(r.papersWay, paillier, joyeLibert), picks(r.papersWay, dcled, vdcled), picks(r.papersWay, plain)}
}

func (r selection) fastestView() view {
	return view{"fastest", "Fastest back end", "term by term",
		picks(r.fastest, paillier, joyeLibert), picks(r.fastest, dcled, vdcled), picks(r.fastest, plain)}
}

func (r selection) bestView() view {
	return view{"best", "Best against best", "batched",
		picks(r.fastest, paillierBatched, jlBatched), picks(r.fastest, dcled, vdcled), picks(r.fastest, plain)}
}

// views lists the views that have both sides, without repeats.
func (r selection) views() []view {
	views := slices.DeleteFunc([]view{r.papersView(), r.fastestView(), r.bestView()}, func(v view) bool { return !v.ok() })
	return slices.CompactFunc(views, func(a, b view) bool { return slices.Equal(a.subjects(), b.subjects()) })
}

// termByTermView is the paper's way if the run has it, or else the fastest.
func (r selection) termByTermView() view {
	if v := r.papersView(); v.ok() {
		return v
	}
	return r.fastestView()
}

// libraries says what each side ran on.
func (v view) libraries() string {
	return "ours on " + libraries(v.ours) + "; 2S-DCED " + v.method + " on " + libraries(v.baselines)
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

// leadTable sets the paper's schemes against the batched baseline, on a selection of
// cells with new programs.
func (r selection) leadTable() table.Table {
	t := table.Table{
		Title:   "How many times faster Eval is than that of the batched baseline",
		Columns: slices.Concat([]table.Column{table.Label("scheme"), table.Label("against"), numberLabel("n")}, named("repeated", "first")),
	}
	evals := r.op(results.Eval).where(func(k results.Key) bool { return k.Degree == 0 && isUsual(repeated(k)) })
	v := evals.bestView()
	for _, ours := range v.ours {
		for _, baseline := range v.baselines {
			for _, n := range evals.of(ours).sizes() {
				lead := func(program string) table.Entry {
					k := results.Key{Op: results.Eval, N: n, Program: program}
					return entry(r.cells.get(baseline.in(k), results.NsPerOp).Over(r.cells.get(ours.in(k), results.NsPerOp)), table.Times)
				}
				if first := lead(results.NewProgram); isPresent(first) {
					t.Add(table.Plain(ours.scheme), table.Plain(baseline.scheme), number(n), lead(results.PreparedProgram), first)
				}
			}
		}
	}
	t.Notes = []string{"Each side has its fastest back end: " + v.libraries() + "."}
	return t
}
