package chart

import (
	"strconv"
	"testing"
)

func chartOf(meanings ...int) *Chart {
	var p Panel
	for _, m := range meanings {
		p.Series = append(p.Series, Series{Meaning: strconv.Itoa(m)})
	}
	return &Chart{Panels: []Panel{p}}
}

func TestColoursRepeatOnlyOutsideAChart(t *testing.T) {
	all := chartOf(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11)
	later := chartOf(1, 0, 12)
	AssignLooks([]*Chart{all, later})
	for i, s := range all.Panels[0].Series {
		if s.Look != Look(i) {
			t.Errorf("series %d has look %d", i, s.Look)
		}
	}
	if s := later.Panels[0].Series; s[0].Look != 1 || s[1].Look != 0 || s[2].Look != Colors+2 {
		t.Errorf("the second chart has %+v", s)
	}
}
