package gate

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path"
	"slices"
	"strings"
	"time"

	"example.com/dcled/internal/gate/checkout"
	"example.com/dcled/internal/measure/quiet"
	"example.com/dcled/results"
)

// A Lab holds what all comparisons in one command share: how to build a commit, which cells to time, and for
// how long.
type Lab struct {
	// Build builds a commit. The caller calls remove when it is done with the build.
	Build func(context.Context, checkout.Commit) (b Build, remove func(), err error)
	// Changes lists the files that differ between two commits.
	Changes func(ctx context.Context, from, to checkout.Commit) ([]string, error)
	// Messages returns the messages of the commits between from and to. If it is nil, Gate-Accept lines are
	// ignored.
	Messages  func(ctx context.Context, from, to checkout.Commit) ([]checkout.Message, error)
	Accept    Acceptances // from the flags; those from commit messages are added
	Selection Selection
	Budget    time.Duration // of one comparison
	Gauge     *quiet.Gauge
	Progress  io.Writer
	Header    results.Header // of every result file, apart from its commits
}

// Builds returns a [Lab.Build] that works in the system's temporary folder.
func Builds(builder *checkout.Builder, progress io.Writer) func(context.Context, checkout.Commit) (Build, func(), error) {
	return func(ctx context.Context, c checkout.Commit) (b Build, _ func(), err error) {
		fmt.Fprintf(progress, "building %v\n", c)
		dir, err := os.MkdirTemp("", "dcled-gate-")
		if err != nil {
			return b, nil, err
		}
		remove := func() { os.RemoveAll(dir) }
		programs, err := builder.Build(ctx, c, dir)
		if err == nil {
			b, err = newBuild(ctx, c, programs)
		}
		if err != nil {
			remove()
			return b, nil, err
		}
		fmt.Fprintf(progress, "built %v: %s\n", c, b.Contents)
		if programs.Note != "" {
			fmt.Fprintf(progress, "note: %s\n", programs.Note)
		}
		return b, remove, nil
	}
}

// Gate returns the gate between two builds, on the selected cells.
func (l *Lab) Gate(ctx context.Context, before, after Build) (Gate, error) {
	cells, err := l.Selection.Cells(after.Offer, before.Offer)
	if err != nil {
		return Gate{}, err
	}
	g := Gate{Base: before, New: after, Cells: cells, Budget: l.Budget, Gauge: l.Gauge, Progress: l.Progress}
	if g.Accepted, err = l.accepted(ctx, before.commit, after.commit); err != nil {
		return Gate{}, err
	}
	g.Warning, err = l.samenessWarning(ctx, before, after)
	if g.Warning != "" {
		fmt.Fprintln(l.Progress, g.Warning)
	}
	return g, err
}

// samenessWarning returns a warning if the two programs are identical although their sources differ. That is
// the last chance to notice that something other than the commits was built.
func (l *Lab) samenessWarning(ctx context.Context, before, after Build) (string, error) {
	if !isIdentical(before, after) {
		return "", nil
	}
	files, err := l.Changes(ctx, before.commit, after.commit)
	i := slices.IndexFunc(files, isSource)
	if i < 0 {
		return "", err
	}
	example := files[i]
	return fmt.Sprintf("WARNING: THE TWO PROGRAMS ARE THE SAME, byte for byte, although %s and %s differ, as in %.200q. "+
		"If that change should reach the program, it was not built: check the package, the tags and the workspace.", before.Name, after.Name, example), nil
}

// isSource reports whether a file is of a kind that goes into a program. Docs and tests are not.
func isSource(file string) bool {
	isTest := strings.HasSuffix(file, "_test.go") || strings.Contains(file, "testdata/")
	return !isTest && slices.Contains([]string{".go", ".s", ".c", ".h"}, path.Ext(file))
}

// baseKey names the base in the header of the new side's file.
const baseKey = "gate-base"

// goneKey and sameKey list cells in that header too: those that only the base has, and those with the same code
// on both sides. Such cells may have no samples, so the file would not show them otherwise.
const goneKey, sameKey = "gate-gone", "gate-same"

// Save keeps the samples of a comparison in a folder.
func (l *Lab) Save(r *Report, dir string, before, after checkout.Commit) error {
	header := l.header(before, after)
	var gone, same []string
	for _, row := range r.Rows {
		if row.Outcome == OnlyBase {
			gone = append(gone, row.Cell.Name())
		} else if row.isClear() {
			same = append(same, row.Cell.Asked.String())
		}
	}
	for _, list := range []results.Setting{{Key: goneKey, Value: strings.Join(gone, " ")}, {Key: sameKey, Value: strings.Join(same, " ")}} {
		if list.Value != "" {
			header.Extra = append(header.Extra, list)
		}
	}
	return r.Save(dir, l.header(before, before), header)
}

func (l *Lab) header(before, measured checkout.Commit) results.Header {
	h := l.Header
	h.Commit = cmp.Or(measured.Hash, "working tree")
	h.Extra = append(slices.Clone(h.Extra), results.Setting{Key: baseKey, Value: before.Hash})
	return h
}

// An unusableError says that a commit cannot be measured. A history or a bisection goes on without that commit.
type unusableError struct{ error }

func (e unusableError) Unwrap() error { return e.error }

// A kept is a build with the function that removes its files, which its holder must call. The zero value holds
// no build.
type kept struct {
	Build
	remove func()
}

// replace removes the build, and keeps another.
func (k *kept) replace(next kept) {
	if k.remove != nil {
		k.remove()
	}
	*k = next
}

// keep builds a commit for a history or a bisection. If it does not build, the error is an [unusableError].
func (l *Lab) keep(ctx context.Context, c checkout.Commit) (kept, error) {
	b, remove, err := l.Build(ctx, c)
	if err != nil {
		return kept{}, cmp.Or[error](context.Cause(ctx), unusableError{err})
	}
	return kept{b, remove}, nil
}

// against runs the gate on two builds, for a history or a bisection. It calls adjust on the gate first. Any
// failure but an interruption is an [unusableError].
func (l *Lab) against(ctx context.Context, before, after Build, adjust func(*Gate)) (*Report, error) {
	g, err := l.Gate(ctx, before, after)
	if err != nil {
		return nil, unusableError{err}
	}
	adjust(&g)
	report, err := g.Run(ctx)
	if err != nil {
		return nil, cmp.Or[error](context.Cause(ctx), unusableError{err})
	}
	return report, nil
}

// skips reports whether err only means that a commit must be left out. If so, it tells the user.
func (l *Lab) skips(c checkout.Commit, err error) bool {
	_, unusable := errors.AsType[unusableError](err)
	if unusable {
		fmt.Fprintf(l.Progress, "leaving out %v: %v\n", c, err)
	}
	return unusable
}
