package cli

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"example.com/dcled/internal/measure/plan"
)

// subjectFlags says what bench and wait measure. Each sets the default of n.
type subjectFlags struct {
	Scheme  []string `default:"dcled,vdcled" placeholder:"NAME" help:"Schemes; see dcled list (default ${default})."`
	Backend []string `default:"auto" placeholder:"NAME" help:"Back ends, or all that are available (default ${default})."`
	N       []int    `default:"${n}" placeholder:"N" help:"Inputs of the dense program (default ${default})."`
	Degree  []int    `default:"2" placeholder:"D" help:"Its degree (default ${default})."`
	Threads []int    `default:"1" placeholder:"T" help:"Threads in one call (default ${default})."`
	Count   int      `default:"10" placeholder:"K" help:"Samples of each cell; an interval needs 6 (default ${default})."`
	Seed    uint64   `default:"1" help:"Fixes the messages and programs, never a key."`
	Results string   `placeholder:"DIR" help:"Also keep the samples in DIR/bench.txt, where the same command can resume."`
}

func (f *subjectFlags) subjects() plan.Subjects {
	backends := f.Backend
	if i := slices.Index(backends, "all"); i >= 0 {
		backends = slices.Concat(backends[:i], plan.EveryBackend(), backends[i+1:])
	}
	return plan.Subjects{Schemes: f.Scheme, Backends: backends, N: f.N, Degrees: f.Degree, Threads: f.Threads}
}

func (f *subjectFlags) measurement(stage plan.Stage, command string) (*measurement, error) {
	m, err := newMeasurement(plan.Single(stage, f.Count, f.Seed), command)
	if err == nil {
		m.Dir = f.Results
	}
	return m, err
}

// String returns the flags that repeat the measurement, without any path.
func (f *subjectFlags) String() string {
	return listFlag("scheme", f.Scheme) + listFlag("backend", f.Backend) + listFlag("n", f.N) +
		listFlag("degree", f.Degree) + listFlag("threads", f.Threads) + fmt.Sprintf(" --count %d --seed %d", f.Count, f.Seed)
}

// limitFlags returns the limit that --limit and --full come to, and adds it to a command.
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
