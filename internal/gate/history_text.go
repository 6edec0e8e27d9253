package gate

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"example.com/dcled/internal/gate/checkout"
	"example.com/dcled/internal/render/plots"
	"example.com/dcled/internal/render/table"
)

// maxPanels bounds the cells in the plot of a history.
const maxPanels = 6

// shown returns the cells that changed, the one that ends slowest first. If the history has only a
// few cells, or none changed, it returns up to [maxPanels] cells, changed or not.
func (h *History) shown() []Cell {
	cells := slices.Clone(h.cells)
	slices.SortStableFunc(cells, func(a, b Cell) int { return cmp.Compare(h.last(b).Center, h.last(a).Center) })
	moved := slices.DeleteFunc(slices.Clone(cells), func(c Cell) bool {
		return !h.regressed(c) && !slices.ContainsFunc(h.course(c), func(p point) bool { return p.step > 0 })
	})
	if len(cells) <= maxPanels || len(moved) == 0 {
		return cells[:min(len(cells), maxPanels)]
	}
	return moved
}

// Text formats the history for a terminal.
func (h *History) Text(screen table.Screen) string { return h.render(screen.Table) }

// Markdown formats the history as a page.
func (h *History) Markdown() string {
	text := fmt.Sprintf("# Time against %v", h.commits[0])
	if len(h.gone) > 0 {
		text += fmt.Sprintf(": %d of its cells are gone", len(h.gone))
	}
	if len(h.cells) > 0 {
		text += "\n\n![The change of each cell over the commits](history.png)"
	}
	return text + "\n\n" + h.render(table.Table.Markdown)
}

func (h *History) render(set func(table.Table) string) string {
	var blocks []string
	shown := h.shown()
	for _, c := range shown {
		blocks = append(blocks, set(h.table(c)))
	}
	ends := table.Table{
		Title:   fmt.Sprintf("Each cell at the last commit that has it, against %v", h.commits[0]),
		Columns: slices.Delete(columns("change", "interval", "steps"), 4, 5),
		Notes: []string{"A step is a change from one measured commit to the next that lies beyond both intervals, and is at least a third " +
			"of the threshold. To confirm one, run dcled gate bisect on those two commits."},
	}
	if len(h.accepted) > 0 {
		ends.Notes = append(ends.Notes, "Accepted: "+h.accepted.String())
	}
	for _, name := range h.gone {
		ends.AddPlain(name, "gone", "", "")
	}
	for _, c := range h.cells {
		steps := slices.DeleteFunc(h.course(c), func(p point) bool { return p.step == 0 })
		ends.AddPlain(c.Name(), percent(h.last(c).Center), h.last(c).bounds(), strconv.Itoa(len(steps)))
	}
	return strings.Join(append(blocks, set(ends)), "\n")
}

func (h *History) table(c Cell) table.Table {
	t := table.Table{Title: c.Name(), Columns: []table.Column{
		table.Label("commit"), {Name: "change", Label: true}, {Name: "interval", Label: true}, {Name: "step", Label: true}, table.Label("subject"),
	}}
	points := h.course(c)[1:]
	t.AddPlain(h.commits[0].Short(), "base", "", "", subject(h.commits[0]))
	for i, commit := range h.commits[1:] {
		if len(points) == 0 || points[0].commit != i+1 {
			t.AddPlain(commit.Short(), "", "not measured", "", subject(commit))
			continue
		}
		t.AddPlain(commit.Short(), percent(points[0].Center), points[0].bounds(), percent(points[0].step), subject(commit))
		points = points[1:]
	}
	return t
}

func subject(c checkout.Commit) string { return fmt.Sprintf("%.50s", c.Subject) }

// Trend returns the history's plot.
func (h *History) Trend() plots.Trend {
	t := plots.Trend{Caption: fmt.Sprintf("Time against %v, with intervals. A triangle marks a step; the dashed line is the threshold.", h.commits[0])}
	for _, c := range h.commits {
		t.Commits = append(t.Commits, c.Short())
	}
	shown := h.shown()
	for _, c := range shown[:min(len(shown), maxPanels)] {
		course := plots.Course{Name: c.Name(), Threshold: c.Threshold}
		for _, p := range h.course(c) {
			course.Points = append(course.Points, plots.Change{
				Commit: p.commit, Percent: 100 * (p.Center - 1), Lo: 100 * (p.Lo - 1), Hi: 100 * (p.Hi - 1), Step: percent(p.step),
			})
		}
		t.Courses = append(t.Courses, course)
	}
	return t
}
