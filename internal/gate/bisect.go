package gate

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"path/filepath"
	"slices"

	"example.com/dcled/internal/finding"
	"example.com/dcled/internal/gate/checkout"
	"example.com/dcled/internal/render/table"
	"example.com/dcled/internal/report/compare"
)

// A Culprit is where a cell became slower.
type Culprit struct {
	Cell Cell
	// Suspects ends with the first commit that was found to be slow. Any before it could not be measured, so
	// the slowdown may be theirs.
	Suspects []checkout.Commit

	Own   Interval // the last suspect's time over that of the commit before the first suspect
	Total Interval // the same ratio over the whole range

	// Alone means that no other commit changed the cell's code. Own and Total then differ only by noise.
	Alone bool
}

// Bisect finds the commit that slowed a cell. Of the cells that regress from the first commit to the
// last, it follows the one that slowed most. It returns nil if none regresses. The samples of each
// comparison go to a folder of dir.
func (l *Lab) Bisect(ctx context.Context, commits []checkout.Commit, dir string) (*Culprit, error) {
	before, remove, err := l.Build(ctx, commits[0])
	if err != nil {
		return nil, err
	}
	defer remove()
	s := &search{Lab: l, commits: commits, dir: dir, before: before, slow: len(commits) - 1, skipped: map[int]bool{}}
	s.fastBuild = kept{Build: before}
	defer s.fastBuild.replace(kept{})
	if s.slowBuild, err = s.keep(ctx, commits[s.slow]); err != nil {
		return nil, err
	}
	defer s.slowBuild.replace(kept{})
	report, err := s.compare(ctx, before, s.slowBuild.Build, 0, s.slow, func(g *Gate) { g.FailFast = true })
	if err != nil {
		return nil, err
	}
	slower := report.with(compare.Regression)
	if gone := report.gone(); len(slower) == 0 && len(gone) > 0 {
		return nil, fmt.Errorf("the last commit lacks %s, so its time cannot be searched; dcled gate history shows where it went", gone[0])
	}
	if len(slower) == 0 {
		return nil, report.unjudged()
	}
	worst := slices.MaxFunc(slower, func(a, b *Row) int { return cmp.Compare(a.Ratio.Center, b.Ratio.Center) })
	fmt.Fprintf(l.Progress, "%s is at %s by %v\n", worst.Cell.Name(), percent(worst.Ratio.Center), commits[s.slow])

	s.isInCode = !worst.sameCode
	// A commit counts as slow if it shows at least half of the slowdown that was not accepted. Slowdowns
	// multiply, so half is the square root.
	halfway := Cell{worst.Cell.Asked, 100 * (math.Sqrt(worst.Ratio.Center/worst.accepted.ratio()) - 1)}
	for i, ok := s.next(); ok; i, ok = s.next() {
		if err := s.try(ctx, i, halfway); err != nil {
			return nil, err
		}
	}
	own, err := s.confirm(ctx, worst.Cell)
	if err != nil {
		return nil, err
	}
	return &Culprit{worst.Cell, commits[s.fast+1 : s.slow+1], own, worst.Ratio, !s.timedOthers}, nil
}

// A search narrows down the commits between one that is fast and one that is slow.
type search struct {
	*Lab
	commits    []checkout.Commit
	dir        string
	before     Build // the build of the first commit
	fast, slow int   // indexes of the last commit known to be fast, and the first known to be slow
	skipped    map[int]bool

	fastBuild, slowBuild kept
	// isInCode means that the slowdown came with a change in the cell's code. A commit that runs the same code
	// as the fast or the slow end then needs no timing.
	isInCode bool
	// timedOthers means that some commit had to be timed, since its code may differ from that of both ends.
	timedOthers bool
}

// next returns the untried commit nearest to the middle.
func (s *search) next() (best int, ok bool) {
	distance := func(i int) int { return max(2*i-s.fast-s.slow, s.fast+s.slow-2*i) }
	for i := s.fast + 1; i < s.slow; i++ {
		if !s.skipped[i] && (!ok || distance(i) < distance(best)) {
			best = i
			ok = true
		}
	}
	return best, ok
}

func (s *search) compare(ctx context.Context, before, after Build, from, to int, adjust func(*Gate)) (*Report, error) {
	report, err := s.against(ctx, before, after, adjust)
	if err != nil {
		return nil, err
	}
	return report, s.Save(report, filepath.Join(s.dir, s.commits[from].Short()+"-"+s.commits[to].Short()), s.commits[from], s.commits[to])
}

// try moves one end of the search to commit i, or leaves that commit out.
func (s *search) try(ctx context.Context, i int, halfway Cell) error {
	b, err := s.keep(ctx, s.commits[i])
	defer b.replace(kept{})
	isSlow := false
	if err == nil {
		isSlow, err = s.isSlow(ctx, i, b.Build, halfway)
	}
	s.skipped[i] = s.skips(s.commits[i], err)
	switch {
	case s.skipped[i]:
		return nil
	case err != nil:
		return err
	case isSlow:
		s.slow = i
		s.slowBuild, b = b, s.slowBuild
	default:
		s.fast = i
		s.fastBuild, b = b, s.fastBuild
	}
	return nil
}

// isSlow reports whether commit i, whose build is b, is slower than the first commit by more than the threshold
// of halfway.
func (s *search) isSlow(ctx context.Context, i int, b Build, halfway Cell) (bool, error) {
	for end, known := range []Build{s.fastBuild.Build, s.slowBuild.Build} {
		if s.isInCode && changedNothing(ctx, known, b, []Cell{halfway}) {
			fmt.Fprintf(s.Progress, "%v runs the same code as %s\n", s.commits[i], known.Name)
			return end == 1, nil
		}
	}
	report, err := s.compare(ctx, s.before, b, 0, i, func(g *Gate) {
		// Raise the halfway mark by what was accepted up to this commit, so that no accepted slowdown is
		// blamed.
		halfway.Threshold = (100+halfway.Threshold)*g.Accepted.of(halfway.Name()).ratio() - 100
		g.Cells = []Cell{halfway}
		g.Progress = io.Discard
	})
	if err != nil {
		return false, err
	}
	row := report.Rows[0]
	if row.oneSided() {
		return false, unusableError{errors.New(row.Why)}
	}
	if !hasNews(row) {
		return false, fmt.Errorf("the budget of %v is too short for an interval", s.Budget)
	}
	s.timedOthers = true
	fmt.Fprintf(s.Progress, "%v is at %s (%s)\n", s.commits[i], percent(row.Ratio.Center), cmp.Or(row.Ratio.bounds(), string(row.Outcome)))
	// If the interval includes the halfway mark, go by its center: confirm checks the final result.
	return row.Ratio.Center > 1+halfway.Threshold/100, nil
}

// confirm measures the two ends of the search against each other.
func (s *search) confirm(ctx context.Context, c Cell) (Interval, error) {
	report, err := s.compare(ctx, s.fastBuild.Build, s.slowBuild.Build, s.fast, s.slow, func(g *Gate) {
		g.Cells = []Cell{c}
		g.Progress = io.Discard
		g.Precise = true
	})
	if err != nil {
		return Interval{}, err
	}
	if own := report.Rows[0].Ratio; own.Lo > 1 {
		return own, nil
	}
	return Interval{}, fmt.Errorf("%w: the search ended at %v, but that is not clearly slower than %v; dcled gate history shows a slowdown that came gradually",
		finding.ErrNoisy, s.commits[s.slow], s.commits[s.fast])
}

// Text says what was found.
func (c *Culprit) Text() string {
	text := fmt.Sprintf("%s changed by %s (%s) in this commit:\n", c.Cell.Name(), percent(c.Own.Center), c.Own.bounds())
	if len(c.Suspects) > 1 {
		text = fmt.Sprintf("%s changed by %s (%s) in one of these commits. All but the last could not be measured:\n",
			c.Cell.Name(), percent(c.Own.Center), c.Own.bounds())
	}
	for _, commit := range c.Suspects {
		text += fmt.Sprintf("  %s %s\n", commit.Short(), table.Printable(commit.Subject))
	}
	text += fmt.Sprintf("Over the whole range it changed by %s (%s).\n", percent(c.Total.Center), c.Total.bounds())
	if !c.Alone && c.Own.Hi < c.Total.Lo {
		text += "Other commits did the rest; dcled gate history shows them.\n"
	}
	return text
}
