package gate

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"example.com/dcled/catalog"
	"example.com/dcled/internal/finding"
	"example.com/dcled/internal/gate/checkout"
	"example.com/dcled/internal/gate/worker"
	"example.com/dcled/internal/render/table"
	"example.com/dcled/results"
)

// A History holds the measurements of some commits, each against the first.
type History struct {
	commits []checkout.Commit
	ratios  []map[results.Key]Interval // of each commit; nil for the first, and for one that was left out
	cells   []Cell
	wrong   error // the first wrong result

	accepted Acceptances // up to the last commit
	gone     []string    // the cells that the last commit lacks, unless that was accepted
}

// History measures commits against the first. It takes one commit in every so many, and always the last. It
// saves each comparison in a folder under dir, and reuses those that are there already.
func (l *Lab) History(ctx context.Context, commits []checkout.Commit, every int, dir string) (*History, error) {
	h := new(History)
	for i, c := range commits {
		if i%every == 0 || i == len(commits)-1 {
			h.commits = append(h.commits, c)
		}
	}
	h.ratios = make([]map[results.Key]Interval, len(h.commits))
	if err := l.checkSameRun(dir, commits[0]); err != nil {
		return nil, err
	}
	var err error
	if h.accepted, err = l.accepted(ctx, commits[0], commits[len(commits)-1]); err != nil {
		return nil, err
	}
	before, remove, err := l.Build(ctx, commits[0])
	if err != nil {
		return nil, err
	}
	defer remove()
	walk := &walk{Lab: l, before: before, previous: kept{Build: before}}
	defer walk.previous.replace(kept{})
	var last error
	for i, c := range h.commits[1:] {
		folder := filepath.Join(dir, c.Hash[:12])
		if _, err := os.Stat(samplePath(folder, changed)); err != nil {
			fmt.Fprintf(l.Progress, "%d of %d: %s %s\n", i+1, len(h.commits)-1, c.Short(), table.Printable(c.Subject))
			report, err := walk.measure(ctx, c, c == commits[len(commits)-1])
			last = err
			if l.skips(c, err) {
				if finding.Is(err) {
					h.wrong = cmp.Or(h.wrong, err)
				}
				continue
			}
			if err == nil && !slices.ContainsFunc(report.Rows, hasNews) {
				err = fmt.Errorf("%v: no cell got an interval; the builds share none, or the budget of %v is too short", c, l.Budget)
			}
			if err == nil {
				err = l.Save(report, folder, commits[0], c)
			}
			if err != nil {
				return nil, err
			}
		}
		if h.ratios[i+1], err = loadRatios(folder); err != nil {
			return nil, err
		}
		if c == commits[len(commits)-1] {
			gone, err := loadList(folder, goneKey)
			if err != nil {
				return nil, err
			}
			h.gone = slices.DeleteFunc(gone, func(name string) bool { return len(h.accepted.of(name)) > 0 })
		}
	}
	if !slices.ContainsFunc(h.ratios, func(r map[results.Key]Interval) bool { return r != nil }) {
		return nil, fmt.Errorf("no commit could be measured: %w", last)
	}
	h.cells = l.measured(before, h.ratios)
	return h, nil
}

// hasNews reports whether a row says anything about its cell: that it has an interval, is gone, or runs the
// same code.
func hasNews(r *Row) bool { return r.Ratio.Lo > 0 || r.Outcome == OnlyBase || r.Outcome == SameCode }

// A walk measures one commit after the other against a base.
type walk struct {
	*Lab
	before   Build
	previous kept    // the last commit that was timed; at first, the base
	report   *Report // on that commit; nil for the base
}

// measure times a commit, unless it runs the same code as the last one that was timed. The final commit decides
// the verdict, so it is timed even then, as a check would time it, unless its program is identical.
func (w *walk) measure(ctx context.Context, c checkout.Commit, final bool) (*Report, error) {
	after, err := w.keep(ctx, c)
	if err != nil {
		return nil, err
	}
	g, err := w.Gate(ctx, w.before, after.Build)
	isNeeded := final && !isIdentical(w.previous.Build, after.Build)
	if err == nil && !isNeeded && changedNothing(ctx, w.previous.Build, after.Build, g.Cells) {
		after.remove()
		fmt.Fprintf(w.Progress, "it runs the same code as %s, and is not timed\n", w.previous.Name)
		if w.report == nil {
			w.report = g.newReport()
			markSameCode(w.report.Rows)
		}
		return w.report, nil
	}
	report, err := w.against(ctx, w.before, after.Build, func(g *Gate) { g.Precise = true })
	if err != nil {
		after.remove()
		return nil, err
	}
	w.previous.replace(after)
	w.report = report
	return report, nil
}

// checkSameRun refuses a folder with samples from another machine or with other settings.
func (l *Lab) checkSameRun(dir string, first checkout.Commit) error {
	folders, err := os.ReadDir(dir)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	for _, folder := range folders {
		path := samplePath(filepath.Join(dir, folder.Name()), changed)
		if _, err := os.Stat(path); err != nil {
			continue
		}
		file, err := results.ReadFile(path)
		if err != nil {
			return err
		}
		kept := file.Header.Lines()
		stored := func(key string) string {
			if i := slices.IndexFunc(kept, func(s results.Setting) bool { return s.Key == key }); i >= 0 {
				return kept[i].Value
			}
			return ""
		}
		for _, line := range l.header(first, checkout.Commit{Hash: file.Header.Commit}).Lines() {
			if stored(line.Key) != line.Value {
				return fmt.Errorf("%s is from another machine or has other settings: its %s is %q, not %q; give another folder with --results",
					path, line.Key, stored(line.Key), line.Value)
			}
		}
	}
	return nil
}

// measured returns the cells that any commit has, in the order of the selection.
func (l *Lab) measured(before Build, all []map[results.Key]Interval) (cells []Cell) {
	// The later builds may have been removed by now, but a cell that was measured is in the base too.
	cells, _ = l.Selection.Cells(before.Offer, worker.NewOffer(catalog.Builtin())) // a name may be unknown, and then has no samples
	return slices.DeleteFunc(cells, func(c Cell) bool {
		return !slices.ContainsFunc(all, func(ratios map[results.Key]Interval) bool { return ratios[c.Asked].Lo > 0 })
	})
}

// A point is a cell at one commit.
type point struct {
	commit int // its index in History.commits
	Interval
	step float64 // its ratio to the point before, if that change is a step; otherwise 0
}

// course returns the points of a cell, from the base on, and marks the steps among them.
//
// A step is a change from one point to the next that is worth pointing out. It must exceed both intervals taken
// together, or it could be noise. It must also be at least a third of the cell's threshold.
func (h *History) course(c Cell) []point {
	points := []point{{Interval: Interval{1, 1, 1}}}
	for i, ratios := range h.ratios {
		p := point{commit: i, Interval: ratios[c.Asked]}
		last := points[len(points)-1]
		if p.Lo == 0 {
			continue
		}
		if change := p.Center / last.Center; math.Abs(math.Log(change)) > max(math.Hypot(p.reach(), last.reach()), math.Log1p(c.Threshold/100)/3) {
			p.step = change
		}
		points = append(points, p)
	}
	return points
}

func (h *History) last(c Cell) point {
	points := h.course(c)
	return points[len(points)-1]
}

func (h *History) regressed(c Cell) bool { return h.last(c).Lo > h.accepted.limit(c) }

// Err returns the verdict on the history. It is a finding (see package finding) if a cell ends as a regression
// against the base, if a cell is gone, or if a result was wrong. It is nil only if the last commit passes in
// every cell that it has. Only times are judged, and not allocations or sizes.
func (h *History) Err() error {
	if len(h.gone) > 0 && h.wrong == nil {
		return fmt.Errorf("%w: the last commit lacks %d of the base's cells: %s", finding.ErrRegression, len(h.gone), strings.Join(h.gone, ", "))
	}
	if i := slices.IndexFunc(h.cells, h.regressed); i >= 0 && h.wrong == nil {
		c := h.cells[i]
		return fmt.Errorf("%w: %s ends at %s against %v", finding.ErrRegression, c.Name(), percent(h.last(c).Center), h.commits[0])
	}
	if h.wrong != nil {
		return h.wrong
	}
	end := len(h.commits) - 1
	if h.ratios[end] == nil {
		return fmt.Errorf("the last commit, %s, could not be measured", h.commits[end].Short())
	}
	for _, c := range h.cells {
		if ratio, measured := h.ratios[end][c.Asked]; measured && ratio.Hi > h.accepted.limit(c) {
			return fmt.Errorf("%w: %s ends too noisy, or too near the threshold, to judge; "+
				"to measure the last commit again, delete its folder %.12s", finding.ErrNoisy, c.Name(), h.commits[end].Hash)
		}
	}
	return nil
}
