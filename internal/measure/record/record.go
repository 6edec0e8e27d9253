// Package record writes the result files that package results reads. They are in Go's benchmark format:
// [Header] writes the "key: value" lines at the top, and [Sample] adds one line for each sample.
package record

import (
	"cmp"
	"fmt"
	"io"
	"maps"
	"slices"
	"strconv"
	"strings"

	"example.com/dcled/internal/benchlog"
	"example.com/dcled/results"
)

// Header starts a result file, in one call of Write.
func Header(w io.Writer, h results.Header) error {
	var text []byte
	for _, c := range h.Lines() {
		if !benchlog.IsWord(c.Key) || c.Key[0] < 'a' || c.Key[0] > 'z' ||
			c.Key != strings.ToLower(c.Key) || strings.Contains(c.Key, ":") {
			return fmt.Errorf("%q is not a valid configuration key", c.Key)
		}
		text = fmt.Appendf(text, "%s: %s\n", c.Key, benchlog.Escape(c.Value))
	}
	_, err := w.Write(append(text, '\n'))
	return err
}

// Sample writes s as one line in one call of Write, so that a process killed at any moment leaves whole lines.
// It refuses a sample that [results.Read] could not read back.
func Sample(w io.Writer, s results.Sample) error {
	name := s.Key.String()
	if k, err := results.ParseKey(name); err != nil || k != s.Key.Canonical() || !benchlog.IsWord(name) {
		return fmt.Errorf("sample %q: not a valid name", name)
	}
	if _, timed := s.Values[results.NsPerOp]; !timed || s.Iterations < 1 {
		return fmt.Errorf("sample %s: it needs a time and at least one iteration", name)
	}
	line := fmt.Appendf(nil, "Benchmark%s %d", name, s.Iterations)
	for _, unit := range units(s.Values) {
		if !benchlog.IsWord(string(unit)) {
			return fmt.Errorf("sample %s: %q is not a valid unit", name, unit)
		}
		if err := benchlog.CheckValue(s.Values[unit], string(unit)); err != nil {
			return fmt.Errorf("sample %s: %w", name, err)
		}
		line = fmt.Appendf(line, " %s %s", formatValue(s.Values[unit]), unit)
	}
	_, err := w.Write(append(line, '\n'))
	return err
}

// last lists the units that go at the end of a line, so that the other units keep their columns.
var last = []results.Unit{
	results.AsRan, results.QuietPercent, results.QuietSlices, results.ProbeRatio, results.ClockMHz, results.GCNs,
	results.Pieces, results.MixedPercent, results.Pair, results.PowerNs,
}

// units returns the units of v in the order of a line: ns/op, the others by name, and then [last].
func units(v results.Values) []results.Unit {
	place := func(u results.Unit) int {
		if u == results.NsPerOp {
			return -2
		}
		return slices.Index(last, u)
	}
	return slices.SortedFunc(maps.Keys(v), func(a, b results.Unit) int { return cmp.Or(place(a)-place(b), cmp.Compare(a, b)) })
}

// formatValue keeps three decimals, since no clock resolves less than a picosecond. A value under 1, such as
// the throughput of a slow scheme, keeps six significant digits.
func formatValue(x float64) string {
	if x < 1 {
		rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'e', 5, 64), 64)
		return strconv.FormatFloat(rounded, 'f', -1, 64)
	}
	return strings.TrimSuffix(strings.TrimRight(strconv.FormatFloat(x, 'f', 3, 64), "0"), ".")
}
