package cli

import (
	"cmp"
	"fmt"
	"maps"
	"reflect"
	"strings"
	"time"

	"github.com/alecthomas/kong"

	"example.com/dcled/internal/cell"
	"example.com/dcled/internal/finding"
	"example.com/dcled/internal/measure/plan"
)

// gridFlags says what bench and wait measure. It has a flag for each dimension of a cell.
type gridFlags struct {
	kong.Plugins // one for each of dimensions, in which kong stores its values

	Set     []string `sep:"none" placeholder:"NAME=V1,V2" help:"Values for a setting that a scheme has; dcled list shows them. Repeat the flag for several settings."`
	Against string   `placeholder:"NAME" help:"${against}"`
	Count   int      `default:"${count}" placeholder:"K" help:"Samples per measurement; a confidence interval needs at least 6 (default ${default})."`
	Seed    uint64   `default:"1" help:"Seed for the random inputs and programs; keys never depend on it."`
	Results string   `placeholder:"DIR" help:"Also save the samples in DIR/bench.txt. The same command then resumes an interrupted run."`

	dimensions []*cell.Dimension
	defaults   cell.Grid
}

// newGridFlags makes the flags at run time. kong reads a flag from the tag of a struct's field, so
// each gets a struct type of its own.
func newGridFlags(defaults cell.Grid, forWaits bool) gridFlags {
	f := gridFlags{defaults: defaults}
	for _, d := range cell.Dimensions {
		if d.Flag == "" || d.OnlyForWaits() && !forWaits {
			continue
		}
		help := d.Help
		if usual := cmp.Or(strings.Join(defaults[d.Name], ","), d.Default); usual != "" {
			help += " (default " + usual + ")"
		}
		tag := fmt.Sprintf("name:%q placeholder:%q help:%q", d.Flag, d.Placeholder, help+".")
		values := reflect.StructField{Name: "Values", Type: reflect.TypeFor[[]string](), Tag: reflect.StructTag(tag)}
		f.Plugins = append(f.Plugins, reflect.New(reflect.StructOf([]reflect.StructField{values})).Interface())
		f.dimensions = append(f.dimensions, d)
	}
	return f
}

// grid returns the values of the flags, and the flags that repeat the measurement, without any path.
func (f *gridFlags) grid() (grid cell.Grid, flags string, err error) {
	grid = maps.Clone(f.defaults)
	for i, d := range f.dimensions {
		given, _ := reflect.TypeAssert[[]string](reflect.ValueOf(f.Plugins[i]).Elem().Field(0))
		if len(given) > 0 || given != nil && d.Default == "" { // an empty flag leaves a default alone
			if grid[d.Name], err = d.ParseAll(given); err != nil {
				return nil, "", flagError{err}
			}
		}
		flags += listFlag(d.Flag, grid[d.Name])
	}
	for _, set := range f.Set {
		name, values, err := parseSet(set)
		if err != nil {
			return nil, "", flagError{err}
		}
		grid[name] = append(grid[name], values...)
		flags += " --set " + name + "=" + strings.Join(values, ",")
	}
	if f.Against != "" {
		flags += " --against " + f.Against
	}
	return grid, flags + fmt.Sprintf(" --count %d --seed %d", f.Count, f.Seed), nil
}

func parseSet(text string) (name string, values []string, err error) {
	name, list, ok := strings.Cut(text, "=")
	if !ok || name == "" {
		return "", nil, fmt.Errorf("--set %.80q: write it as NAME=VALUE or NAME=V1,V2", text)
	}
	for value := range strings.SplitSeq(list, ",") {
		values = append(values, strings.TrimSpace(value))
	}
	name = strings.TrimSpace(name)
	return name, values, cell.CheckSettingName(name)
}

func (f *gridFlags) measurement(e *env, stage plan.Stage, command string) (*measurement, error) {
	p := plan.New(stage)
	p.Count = f.Count
	p.Seed = f.Seed
	p.Against = f.Against
	m, err := newMeasurement(e, p, command)
	if finding.Is(err) {
		return nil, err
	}
	if err != nil {
		return nil, flagError{err} // the plan comes from the flags alone
	}
	m.Dir = f.Results
	return m, nil
}

// limitFlags returns the time limit that --limit and --full ask for, and the command with that flag
// appended.
func limitFlags(limit time.Duration, full bool, command string) (time.Duration, string, error) {
	if limit < 0 {
		return 0, "", fmt.Errorf("--limit %v: it must not be negative", limit)
	}
	if full {
		return plan.NoLimit, command + " --full", nil
	}
	return limit, command + " --limit " + limit.String(), nil
}

func listFlag[T any](name string, values []T) string {
	if len(values) == 0 {
		return ""
	}
	return " --" + name + " " + join(values, ",")
}

func join[T any](values []T, separator string) string {
	words := make([]string, len(values))
	for i, v := range values {
		words[i] = fmt.Sprint(v)
	}
	return strings.Join(words, separator)
}
