package compare

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"example.com/dcled/internal/benchlog"
	"example.com/dcled/internal/stats"
	"example.com/dcled/results"
)

// A side holds the benchmarks of one file.
type side struct {
	names      []string // in order of appearance
	benchmarks map[string]benchmark
	level      stats.Level // what a quiet core reads in this file, which decides whether a sample was quiet
}

type benchmark struct {
	place string // file and first line
	stats.Cell
}

// pair groups the lines of each file by benchmark, under names that match between the files. It warns of
// anything that makes the files hard to compare.
func pair(before, after *benchlog.Log) (a, b side, warnings []string) {
	for _, key := range []string{"cpu", "cores", "goos", "goarch"} {
		x, y := settings(before, key), settings(after, key)
		if !slices.Equal(x, y) {
			warnings = append(warnings, fmt.Sprintf("the files may come from different machines: %s is %q in %s and %q in %s",
				key, strings.Join(x, ", "), before.Name, strings.Join(y, ", "), after.Name))
		} else if len(x) > 1 {
			warnings = append(warnings, fmt.Sprintf("both files mix different machines: %s is %q", key, strings.Join(x, ", ")))
		}
	}
	if x, y := clockSpeed(before), clockSpeed(after); x > 0 && y > 0 && x != y {
		warnings = append(warnings, fmt.Sprintf("times are at %v MHz in %s and at %v MHz in %s, which alone changes them by %+.1f%%",
			x, before.Name, y, after.Name, (x/y-1)*100))
	}
	byPackage := len(settings(before, "pkg")) > 1 || len(settings(after, "pkg")) > 1
	if x, y := settings(before, "pkg")[0], settings(after, "pkg")[0]; !byPackage && x != y && x != "" && y != "" {
		warnings = append(warnings, fmt.Sprintf("the packages differ, so benchmarks with one name may be different code: pkg is %q in %s and %q in %s",
			x, before.Name, y, after.Name))
	}
	a, b = group(before, byPackage, ""), group(after, byPackage, "")
	// A final "-8" may be GOMAXPROCS or a part of the name, so strip it only if no name matches otherwise.
	if x, y := procs(before), procs(after); x != y && len(a.without(b)) == len(a.names) {
		a, b = group(before, byPackage, x), group(after, byPackage, y)
		warnings = append(warnings, fmt.Sprintf("the names end in %q in %s and in %q in %s, "+
			"which is taken for the GOMAXPROCS of different machines", x, before.Name, y, after.Name))
	}
	return a, b, warnings
}

// settings lists the values that a configuration key takes in a file.
func settings(log *benchlog.Log, key string) []string {
	var values []string
	for _, r := range log.Records {
		values = append(values, benchlog.Lookup(r.Config, key))
	}
	slices.Sort(values)
	return slices.Compact(values)
}

// clockSpeed returns the speed that a result file states its times at, or 0.
func clockSpeed(log *benchlog.Log) (mhz float64) {
	for _, r := range log.Records {
		mhz = max(mhz, r.Values[string(results.ClockMHz)])
	}
	return mhz
}

var procsSuffix = regexp.MustCompile(`-\d+$`)

// procs returns the suffix such as "-8" that all names share, if they do.
func procs(log *benchlog.Log) string {
	suffix := procsSuffix.FindString(log.Records[0].Name)
	if slices.ContainsFunc(log.Records, func(r benchlog.Record) bool { return !strings.HasSuffix(r.Name, suffix) }) {
		return ""
	}
	return suffix
}

func group(log *benchlog.Log, byPackage bool, suffix string) side {
	s := side{benchmarks: map[string]benchmark{}}
	for _, r := range log.Records {
		name := strings.TrimSuffix(r.Name, suffix)
		if k, err := results.ParseKey(name); err == nil && !k.Op.HasScheme() { // older files give such a step the scheme "none"
			name = k.String()
		}
		if byPackage {
			name = benchlog.Lookup(r.Config, "pkg") + "." + name
		}
		b, seen := s.benchmarks[name]
		if !seen {
			s.names = append(s.names, name)
			b.place = fmt.Sprintf("%s:%d", log.Name, r.Line)
		}
		line := results.Values{}
		for unit, v := range r.Values {
			line[results.Unit(unit)] = v
		}
		s.level.Observe(line)
		b.Lines = append(b.Lines, line)
		s.benchmarks[name] = b
	}
	return s
}

// filter keeps the names that match.
func (s side) filter(pattern *regexp.Regexp) side {
	if pattern != nil {
		s.names = slices.DeleteFunc(slices.Clone(s.names), func(name string) bool {
			return !pattern.MatchString("Benchmark"+name) && !pattern.MatchString(name) && !pattern.MatchString(ShortName(name))
		})
	}
	return s
}

// without lists the names that the other side lacks.
func (s side) without(other side) []string {
	return slices.DeleteFunc(slices.Clone(s.names), func(name string) bool {
		_, shared := other.benchmarks[name]
		return shared
	})
}
