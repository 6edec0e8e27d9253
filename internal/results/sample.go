package results

import (
	"fmt"
	"io"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// A Unit says what a value counts.
type Unit string

// The units.
const (
	NsPerOp     Unit = "ns/op"
	AllocsPerOp Unit = "allocs/op"
	ShareBytes  Unit = "share-B/input" // stored for one input, over all servers
	KeyBytes    Unit = "key-B"         // public keys that the servers store
	AnswerBytes Unit = "answer-B"      // all servers' answers to one request
	P50         Unit = "p50-ns"
	P99         Unit = "p99-ns"
	Throughput  Unit = "req/s"
	WireBytes   Unit = "wire-B/req"
)

// Values holds the figures of one sample.
type Values map[Unit]float64

// units returns the units of v in the order of a line: ns/op, then by name.
func (v Values) units() []Unit {
	units := slices.Sorted(maps.Keys(v))
	if i := slices.Index(units, NsPerOp); i > 0 {
		units = slices.Insert(slices.Delete(units, i, i+1), 0, NsPerOp)
	}
	return units
}

// check refuses the values that no measurement gives.
func (v Values) check() error {
	for _, unit := range v.units() {
		if x := v[unit]; x < 0 || math.IsNaN(x) || math.IsInf(x, 0) {
			return fmt.Errorf("%v %s is not a finite, non-negative value", x, unit)
		}
	}
	return nil
}

// A Sample is one measurement of a cell, and one line of the file.
type Sample struct {
	Key        Key
	Iterations int
	Values     Values
}

func (s Sample) check() error {
	if s.Iterations < 1 {
		return fmt.Errorf("%d iterations", s.Iterations)
	}
	if _, ok := s.Values[NsPerOp]; !ok {
		return fmt.Errorf("no %s value", NsPerOp)
	}
	return s.Values.check()
}

// Append writes s as one line in one call of Write, so that a process killed
// at any moment leaves whole lines. It refuses what [Read] would not return.
func Append(w io.Writer, s Sample) error {
	name := s.Key.String()
	if k, err := ParseKey(name); err != nil || k != s.Key.Canonical() || !isWord(name) {
		return fmt.Errorf("sample %q: not a valid name", name)
	}
	if err := s.check(); err != nil {
		return fmt.Errorf("sample %s: %w", name, err)
	}
	line := fmt.Appendf(nil, "Benchmark%s %d", name, s.Iterations)
	for _, unit := range s.Values.units() {
		if !isWord(string(unit)) {
			return fmt.Errorf("sample %s: %q is not a valid unit", name, unit)
		}
		line = fmt.Appendf(line, " %s %s", formatValue(s.Values[unit]), unit)
	}
	_, err := w.Write(append(line, '\n'))
	return err
}

// formatValue keeps three decimals: a picosecond is below any clock's grain.
// Values under 1, such as the throughput of a slow scheme, keep every digit.
func formatValue(x float64) string {
	if x < 1 {
		return strconv.FormatFloat(x, 'f', -1, 64)
	}
	return strings.TrimSuffix(strings.TrimRight(strconv.FormatFloat(x, 'f', 3, 64), "0"), ".")
}

func isWord(s string) bool {
	return s != "" && !strings.ContainsFunc(s, func(r rune) bool { return r == ' ' || !unicode.IsPrint(r) })
}
