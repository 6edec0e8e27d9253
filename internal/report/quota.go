package report

import (
	"slices"

	"example.com/dcled/internal/render/table"
	"example.com/dcled/internal/stats"
	"example.com/dcled/results"
)

// wasThrottled reports whether a container's CPU quota stopped any of the samples named k.
func (r Selection) wasThrottled(k results.Key) bool {
	return slices.ContainsFunc(r.samples[k.Canonical()].Lines, func(line results.Values) bool { return line[results.Throttles] > 0 })
}

// quotaNote returns a sentence that explains the busy mark, if a selected wait has it. Only a CPU quota gives a
// wait that mark. The sentence starts with a space, so that it can follow another.
func (r Selection) quotaNote() string {
	isMarked := func(k results.Key) bool { return isWaiting(k) && r.Value(k, results.NsPerOp).Noise == stats.Busy }
	if !slices.ContainsFunc(r.Keys, isMarked) {
		return ""
	}
	return " A wait with " + table.BusyMark + " includes pauses in which the container had used up its CPU quota."
}
