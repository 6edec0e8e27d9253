package gate

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"example.com/dcled/internal/finding"
	"example.com/dcled/internal/gate/checkout"
	"example.com/dcled/internal/gate/worker"
	"example.com/dcled/internal/render/plots"
	"example.com/dcled/internal/render/table"
	"example.com/dcled/results"
)

// A project is simulated commits. Each slows the cell with n = 1 by a further factor, or
// with 0 does not build.
type project struct {
	*Lab
	commits []checkout.Commit
	built   []string
}

func newProject(t *testing.T, count int, steps map[int]float64) *project {
	p, w, slowdowns := new(project), newWorld(1, 0.005), map[checkout.Commit]float64{}
	for i, total := 0, 1.0; i < count; i++ {
		c := checkout.Commit{Hash: fmt.Sprintf("%07d%033d", i, 0), Subject: fmt.Sprint("Change <b>", i)}
		step, changes := steps[i]
		if total *= cmp.Or(step, 1); step > 0 || !changes {
			slowdowns[c] = total
		}
		p.commits = append(p.commits, c)
	}
	p.Lab = &Lab{
		Selection: selection(t, `bench = [{ scheme = "dcled", n = [1, 2], op = "Eval" }]`),
		Budget:    time.Minute, Gauge: w.gauge(), Progress: io.Discard, Header: results.Header{CPU: "one"},
		Build: func(_ context.Context, c checkout.Commit) (Build, func(), error) {
			if p.built = append(p.built, c.Short()); slowdowns[c] == 0 {
				return Build{}, nil, errors.New("syntax error")
			}
			return w.build(slowdowns[c], 0), func() {}, nil
		},
	}
	return p
}

func TestHistoryAddsUpSmallSteps(t *testing.T) {
	p, dir := newProject(t, 10, map[int]float64{2: 1.02, 4: 0, 5: 1.02, 8: 1.02}), t.TempDir()
	h := must(p.History(t.Context(), p.commits, 1, dir))
	var steps []int
	for _, point := range h.course(h.cells[0]) {
		if point.step > 0 {
			steps = append(steps, point.commit)
		}
	}
	if end := h.last(h.cells[0]).Center; fmt.Sprint(steps) != "[2 5 8]" || math.Abs(end-1.061) > 0.006 || h.regressed(h.cells[1]) || !finding.Is(h.Err()) {
		t.Errorf("steps at %v, error %v:\n%s", steps, h.Err(), h.Text(table.Pipe))
	}
	if text := h.Text(60); !table.Screen(60).Fits(strings.Split(text, "\n")) {
		t.Errorf("wider than 60 columns:\n%s", text)
	}
	if !strings.Contains(h.Text(table.Pipe), "not measured") || strings.Contains(h.Markdown(), "<b>") {
		t.Errorf("got\n%s", h.Markdown())
	}
	for _, format := range plots.Formats {
		if image := must(format.DrawTrend(h.Trend())); format.Extension == ".svg" && !bytes.Contains(image, []byte(percent(h.course(h.cells[0])[2].step))) {
			t.Error("the plot does not mark the first step")
		}
	}

	p.built = nil
	if again := must(p.History(t.Context(), p.commits, 1, dir)); again.Text(table.Pipe) != h.Text(table.Pipe) || fmt.Sprint(p.built) != "[0000000 0000004]" {
		t.Errorf("resuming built %v, and gave\n%s", p.built, again.Text(table.Pipe))
	}
	p.Header.CPU = "another"
	if _, err := p.History(t.Context(), p.commits[:5], 4, dir); err == nil || !strings.Contains(err.Error(), `its cpu is "one", not "another"`) {
		t.Errorf("on another machine: %v", err)
	}
	p.built = nil
	if h := must(p.History(t.Context(), p.commits[:5], 3, t.TempDir())); fmt.Sprint(p.built) != "[0000000 0000003 0000004]" || !strings.Contains(fmt.Sprint(h.Err()), "0000004, could not be measured") {
		t.Errorf("every third built %v, with error %v", p.built, h.Err())
	}
}

func TestHowAHistoryEnds(t *testing.T) {
	for step, want := range map[float64]string{1.01: "<nil>", 1.03: "too near the threshold", 1.05: "regression"} {
		p := newProject(t, 2, map[int]float64{1: step})
		if err := must(p.History(t.Context(), p.commits, 1, t.TempDir())).Err(); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("at %v: got %v, want %q", step, err, want)
		}
	}
	p := newProject(t, 3, nil)
	sound := p.Build
	p.Build = func(ctx context.Context, c checkout.Commit) (Build, func(), error) {
		if c == p.commits[1] {
			return always(worker.Reply{Error: "41", Wrong: true}), func() {}, nil
		}
		return sound(ctx, c)
	}
	if err := must(p.History(t.Context(), p.commits, 1, t.TempDir())).Err(); !errors.Is(err, finding.ErrWrongResult) {
		t.Errorf("with a wrong result on the way: %v", err)
	}
}

// Here the slow commit's parent is fast in the search, and slow when it is measured against that commit.
func TestBisectNamesNoCommitThatItCannotConfirm(t *testing.T) {
	p := newProject(t, 3, map[int]float64{2: 1.1})
	sound := p.Build
	p.Build = func(ctx context.Context, c checkout.Commit) (Build, func(), error) {
		b, remove, err := sound(ctx, c)
		slow, _, _ := sound(ctx, p.commits[2])
		start, comparisons := b.start, 0
		b.start = func(ctx context.Context, round int) (process, error) {
			if round == 0 {
				comparisons++
			}
			if c == p.commits[1] && comparisons > 1 {
				return slow.start(ctx, round)
			}
			return start(ctx, round)
		}
		return b, remove, err
	}
	if got, err := p.Bisect(t.Context(), p.commits, t.TempDir()); got != nil || !strings.Contains(fmt.Sprint(err), "inconclusive") {
		t.Errorf("got %+v, %v", got, err)
	}
}

func TestBisect(t *testing.T) {
	for culprit := 1; culprit < 16; culprit++ {
		for _, unbuilt := range []int{1, 7, 8, 11, 14} {
			if unbuilt == culprit {
				continue
			}
			p := newProject(t, 16, map[int]float64{culprit: 1.05, unbuilt: 0})
			want := p.commits[culprit : culprit+1]
			if unbuilt == culprit-1 {
				want = p.commits[unbuilt : culprit+1]
			}
			got, err := p.Bisect(t.Context(), p.commits, t.TempDir())
			if err != nil || !slices.Equal(got.Suspects, want) || got.Cell.Asked.N != 1 || len(p.built) > 10 || !strings.Contains(got.Text(), p.commits[culprit].Short()) {
				t.Fatalf("commit %d is slow and %d does not build: got %+v, %v after building %v", culprit, unbuilt, got, err, p.built)
			}
		}
	}
	p := newProject(t, 16, nil)
	if got, err := p.Bisect(t.Context(), p.commits, t.TempDir()); got != nil || err != nil {
		t.Errorf("without a slowdown: %+v, %v", got, err)
	}
	p = newProject(t, 16, map[int]float64{3: 1.03, 6: 1.03, 9: 1.03})
	if got := must(p.Bisect(t.Context(), p.commits, t.TempDir())); got.Suspects[0] != p.commits[6] || !strings.Contains(got.Text(), "Other commits did the rest") {
		t.Errorf("with three steps: %s", got.Text())
	}
	p = newProject(t, 4, map[int]float64{3: 0})
	if _, err := p.Bisect(t.Context(), p.commits, t.TempDir()); err == nil || finding.Is(err) {
		t.Errorf("when the last does not build: %v", err)
	}
}

func TestEqualProgramsFromOtherSourcesAreCalledOut(t *testing.T) {
	for _, c := range []struct {
		sum     string
		changes []string
		warns   bool
	}{{"a", []string{"notes", "x.go"}, true}, {"a", []string{"README.md", "x_test.go"}, false}, {"b", []string{"x.go"}, false}} {
		l := Lab{Changes: func(context.Context, checkout.Commit, checkout.Commit) ([]string, error) { return c.changes, nil }}
		warning := must(l.samenessWarning(t.Context(), Build{sum: "a"}, Build{sum: c.sum}))
		if strings.Contains(warning, `"x.go"`) != c.warns {
			t.Errorf("%+v: got %q", c, warning)
		}
	}
}

// Here a commit's program is the same as its parent's, unless it is one of the steps.
func TestCommitsThatChangedNothingAreNotTimed(t *testing.T) {
	steps := map[int]float64{3: 1.05, 6: 1.001}
	p, timed, kept := newProject(t, 9, steps), map[int]bool{}, 0
	sound := p.Build
	p.Changes = func(context.Context, checkout.Commit, checkout.Commit) ([]string, error) { return nil, nil }
	p.Build = func(ctx context.Context, c checkout.Commit) (Build, func(), error) {
		b, _, err := sound(ctx, c)
		i, start := slices.Index(p.commits, c), b.start
		b.sum = fmt.Sprint(i / 3)
		b.start = func(ctx context.Context, round int) (process, error) {
			timed[i] = true
			return start(ctx, round)
		}
		kept++
		return b, func() { kept-- }, err
	}
	h := must(p.History(t.Context(), p.commits, 1, t.TempDir()))
	course := h.course(h.cells[0])
	if fmt.Sprint(timed) != "map[0:true 3:true 6:true]" || len(course) != 9 || course[2].Center != 1 || course[5].Interval != course[3].Interval || !finding.Is(h.Err()) {
		t.Errorf("the history timed %v:\n%s", timed, h.Text(table.Pipe))
	}
	clear(timed)
	culprit := must(p.Bisect(t.Context(), p.commits, t.TempDir()))
	if fmt.Sprint(timed) != "map[0:true 2:true 3:true 4:true 8:true]" || culprit.Suspects[0] != p.commits[3] || kept != 0 {
		t.Errorf("bisect timed %v, named %v, and left %d builds", timed, culprit.Suspects, kept)
	}
	// Among the first six, only one commit changes the code. A noisy second timing must not blame the others.
	culprit = must(p.Bisect(t.Context(), p.commits[:6], t.TempDir()))
	culprit.Total.Lo = 2
	if strings.Contains(culprit.Text(), "Other commits") {
		t.Errorf("got %s", culprit.Text())
	}
}
