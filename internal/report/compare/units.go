package compare

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"example.com/dcled/internal/benchlog"
	"example.com/dcled/results"
)

// The units in which less is better. An exact unit has no tolerance, provided that each file's samples agree.
var (
	noisyUnits = []results.Unit{results.NsPerOp, results.P99, "B/op", results.WireBytes, "sec/op"}
	exactUnits = []results.Unit{results.AllocsPerOp, results.ShareBytes, results.KeyBytes, results.AnswerBytes, results.ProgramBytes,
		results.RequestBytes, results.KeptBytes, results.TableBytes}
)

// A direction says which way a unit is worse.
type direction int

const (
	unknown direction = iota
	lowerIsBetter
	higherIsBetter
	ignored // it repeats a time, or describes how one was taken
)

// directions returns the direction of every unit in two files. A line such as "Unit hits better=higher" in
// either file overrides what we know of the unit.
func directions(before, after *benchlog.Log) map[results.Unit]direction {
	all := map[results.Unit]direction{}
	for _, log := range []*benchlog.Log{before, after} {
		own := benchlog.Lookup(log.Config, benchlog.FormatKey) != ""
		for _, r := range log.Records {
			for name := range r.Values {
				switch unit, stated := results.Unit(name), cmp.Or(after.Better[name], before.Better[name]); {
				case stated == "higher":
					all[unit] = higherIsBetter
				case stated == "lower" || slices.Contains(noisyUnits, unit) || slices.Contains(exactUnits, unit):
					all[unit] = lowerIsBetter
				case own || name == "MB/s" && r.Values[string(results.NsPerOp)] > 0:
					all[unit] = ignored
				case name == "MB/s": // the only rate that Go itself prints; any other might count something bad
					all[unit] = higherIsBetter
				default:
					all[unit] = unknown
				}
			}
		}
	}
	return all
}

func (d direction) judged() bool { return d == lowerIsBetter || d == higherIsBetter }

// inOrder lists the built-in units first, and then the others by name.
func inOrder(all map[results.Unit]direction) []results.Unit {
	known := slices.Concat(noisyUnits, exactUnits)
	place := func(u results.Unit) int { return slices.Index(append(known, u), u) }
	return slices.SortedFunc(maps.Keys(all), func(a, b results.Unit) int { return cmp.Or(place(a)-place(b), cmp.Compare(a, b)) })
}

// checkValues refuses a value that no measurement gives, in a unit that is judged.
func checkValues(log *benchlog.Log, all map[results.Unit]direction) error {
	for _, r := range log.Records {
		for unit, value := range r.Values {
			if err := benchlog.CheckValue(value, unit); err != nil && all[results.Unit(unit)].judged() {
				return fmt.Errorf("%s:%d: %w", log.Name, r.Line, err)
			}
		}
	}
	return nil
}

// timeUnits lists the other units for the time of a call, with their length in nanoseconds.
var timeUnits = []struct {
	name string
	ns   float64
}{{"sec/op", 1e9}, {"s/op", 1e9}, {"ms/op", 1e6}, {"us/op", 1e3}, {"\u00b5s/op", 1e3}, {"\u03bcs/op", 1e3}}

// withCommonTimes returns a copy of a log whose times are in ns/op. A benchmark may report a second time of its
// own beside Go's, and that one is converted to sec/op so that the two stay apart.
func withCommonTimes(log *benchlog.Log) *benchlog.Log {
	converted := *log
	converted.Records = slices.Clone(log.Records)
	for i, r := range log.Records {
		values := maps.Clone(r.Values)
		for _, unit := range timeUnits {
			value, has := r.Values[unit.name]
			if !has || log.Better[unit.name] == "higher" {
				continue
			}
			if _, taken := values["ns/op"]; !taken {
				values["ns/op"] = value * unit.ns
				delete(values, unit.name)
			} else if _, taken := values["sec/op"]; !taken {
				values["sec/op"] = value * unit.ns / 1e9
				delete(values, unit.name)
			}
		}
		converted.Records[i].Values = values
	}
	return &converted
}
