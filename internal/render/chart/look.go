package chart

import "slices"

// A Look numbers a pair of colour and shape.
type Look int

// Muted is the look of a line that was not measured here, and is there to compare the others with.
const Muted Look = -1

// Colors is the number of colours. Later looks use them again, with other shapes.
const Colors = 12

// Color returns the number of the look's colour.
func (l Look) Color() int { return int(l) % Colors }

// AssignLooks gives the series of one meaning the same look in all charts, and no other series that look.
func AssignLooks(charts []*Chart) {
	var meanings []string
	series := map[string][]*Series{}
	shownIn := map[string][]*Chart{}
	for _, c := range charts {
		for _, p := range c.Panels {
			for i, s := range p.Series {
				if s.Look == Muted {
					continue
				}
				if series[s.Meaning] == nil {
					meanings = append(meanings, s.Meaning)
				}
				series[s.Meaning] = append(series[s.Meaning], &p.Series[i])
				shownIn[s.Meaning] = slices.Compact(append(shownIn[s.Meaning], c))
			}
		}
	}

	var holders [Colors][]string // the meanings that have each colour
	for _, meaning := range meanings {
		// Once the colours run out, share one with the meanings that are least often in the same chart.
		var costs []int
		for _, others := range holders {
			meetings := 0
			for _, other := range others {
				meetings += countShared(shownIn[meaning], shownIn[other])
			}
			costs = append(costs, meetings*len(meanings)+len(others)) // of equals, take the least used
		}
		color := slices.Index(costs, slices.Min(costs))
		for _, s := range series[meaning] {
			s.Look = Look(color + Colors*len(holders[color]))
		}
		holders[color] = append(holders[color], meaning)
	}
}

func countShared(a, b []*Chart) (count int) {
	for _, c := range a {
		if slices.Contains(b, c) {
			count++
		}
	}
	return count
}
