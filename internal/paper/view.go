package paper

import (
	"slices"
	"strings"

	"example.com/dcled/internal/render/document"
	"example.com/dcled/internal/render/table"
	"example.com/dcled/internal/report"
	"example.com/dcled/internal/stats"
	"example.com/dcled/results"
)

// A view is one way to set the paper's schemes against the baseline.
type view struct {
	id, title string
	method    string // how 2S-DCED evaluates
	baselines []report.Subject
	schemes   []report.Subject // the paper's
	plain     []report.Subject // at most one
}

// The names of the views in table1.csv, whose readers know the one that is grouped by rows as "paper".
const printedID, rowsID, fastestID, tunedID = "printed", "paper", "fastest", "best"

func (v view) ok() bool { return len(v.baselines) > 0 && len(v.schemes) > 0 }

func (v view) subjects() []report.Subject { return slices.Concat(v.baselines, v.schemes, v.plain) }

// The first three views are the steps from the paper's formulas to our fastest code. They all have the
// same baseline, which works term by term.

func printedView(r report.Selection) view {
	return view{printedID, "As printed", "term by term",
		report.Picks(r.Textbook, joyeLibert, paillier), report.Picks(r.Textbook, dcled+printed, vdcled+printed), nil}
}

func rowsView(r report.Selection) view {
	return view{rowsID, "Grouped by rows", "term by term",
		report.Picks(r.Textbook, joyeLibert, paillier), report.Picks(r.Textbook, dcled, vdcled), report.Picks(r.Textbook, plain)}
}

func fastestView(r report.Selection) view {
	return view{fastestID, "Tuned", "term by term",
		report.Picks(r.Fastest, joyeLibert, paillier), report.Picks(r.Fastest, dcled, vdcled), report.Picks(r.Fastest, plain)}
}

func tunedView(r report.Selection) view {
	return view{tunedID, "Against a tuned baseline", "batched",
		report.Picks(r.Fastest, jlBatched, paillierBatched), report.Picks(r.Fastest, dcled, vdcled), report.Picks(r.Fastest, plain)}
}

// allViews lists the views that have both sides, without repeats.
func allViews(r report.Selection) []view {
	views := slices.DeleteFunc([]view{printedView(r), rowsView(r), fastestView(r), tunedView(r)}, func(v view) bool { return !v.ok() })
	return slices.CompactFunc(views, func(a, b view) bool { return slices.Equal(a.subjects(), b.subjects()) })
}

// termByTermViews lists the views whose baseline works term by term, as the paper prints it.
func termByTermViews(r report.Selection) []view {
	return slices.DeleteFunc(allViews(r), func(v view) bool { return v.id == tunedID })
}

// termByTermView is the view that comes closest to the paper, of those that the run has.
func termByTermView(r report.Selection) view {
	if views := termByTermViews(r); len(views) > 0 {
		return views[0]
	}
	return fastestView(r)
}

// Why a run may be unable to judge a comparison with the baseline.
const (
	tunedOnOneSide = "the run has the paper's schemes only with tuned arithmetic, which would decide this by itself"
	withoutGMP     = "the paper used GMP and this run did not, so it neither confirms nor refutes the paper"
	notAsPrinted   = "the run has the paper's schemes only grouped by rows, which is less work than the paper prints"
)

// objection says why the view's arithmetic is not the paper's, and is empty if it is.
func (v view) objection() string {
	switch {
	case v.id == fastestID:
		return tunedOnOneSide
	case libraries(slices.Concat(v.schemes, v.baselines)) != papersLibrary:
		return withoutGMP
	}
	return ""
}

// withheld returns the row without its verdicts, unless the objection to them is empty.
func withheld(row document.Case, objection string) document.Case {
	for i, c := range row.Checks {
		if objection != "" && c.Reason != notMeasured {
			row.Checks[i].Verdict = document.Inconclusive
			row.Checks[i].Reason = objection
		}
	}
	return row
}

// libraries says what each side ran on.
func (v view) libraries() string {
	return "on " + libraries(v.schemes) + "; 2S-DCED " + v.method + " on " + libraries(v.baselines)
}

func libraries(subjects []report.Subject) string {
	var names []string
	for _, s := range subjects {
		for _, name := range []string{s.Backend, s.Bignum} {
			if name != "" && !slices.Contains(names, name) {
				names = append(names, name)
			}
		}
	}
	return strings.Join(names, " and ")
}

// find returns the subject that runs a scheme, in whichever way, or else one with no cells.
func (v view) find(scheme string) report.Subject {
	for _, s := range v.subjects() {
		if family(s.Scheme) == scheme {
			return s
		}
	}
	return report.Subject{}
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
func (v view) pairings(label table.Entry, compare func(s, baseline report.Subject) table.Entry) []table.Entry {
	row := []table.Entry{label}
	for _, scheme := range paperSchemes {
		for _, baseline := range baselineSchemes {
			row = append(row, compare(v.find(scheme), v.find(baseline)))
		}
	}
	return row
}

// leadOver returns how many times faster the servers of s are than a baseline's.
func leadOver(r report.Selection, s, baseline report.Subject, n int, program string) stats.Value {
	theirs, ours := leadTimes(r, s, baseline, n, program)
	return theirs.Over(ours)
}

// leadEntry is [leadOver] for a table that also shows times.
func leadEntry(r report.Selection, s, baseline report.Subject, n int, program string) table.Entry {
	return report.Ratio(leadTimes(r, s, baseline, n, program))
}

// leadTimes returns the two times that a lead divides. A call of the baseline that ran in full beats an
// estimate, unless the core was busy and only the estimate took turns with the scheme.
func leadTimes(r report.Selection, s, baseline report.Subject, n int, program string) (theirs, ours stats.Value) {
	k := results.Key{Op: results.Eval, N: n, Program: program}
	theirs = r.Value(baseline.In(k), results.NsPerOp)
	ours = r.Value(s.In(k), results.NsPerOp)
	if lead := theirs.Over(ours); lead.Paired || lead.Noise != stats.Busy {
		return theirs, ours
	}
	k.Estimated = true
	if estimate := r.Exactly(baseline.In(k), results.NsPerOp); estimate.Over(ours).Paired {
		return estimate, ours
	}
	return theirs, ours
}
