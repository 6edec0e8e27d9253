package cli

import (
	"fmt"
	"strings"
	"time"

	"example.com/dcled/internal/measure/plan"
)

// subjectFlags says what bench and wait measure. Each sets the default of n.
type subjectFlags struct {
	Scheme  []string `default:"${schemes}" placeholder:"NAME" help:"Schemes from dcled list, or all (default ${default})."`
	Backend []string `default:"auto" placeholder:"NAME" help:"Back ends from dcled list, or all that are available (default ${default})."`
	N       []int    `default:"${n}" placeholder:"N" help:"Inputs of the program (default ${default})."`
	Terms   []int    `placeholder:"K" help:"Make the program sparse, with this many random terms (default: dense, which 0 means too)."`
	Degree  []int    `default:"2" placeholder:"D" help:"The program's degree (default ${default})."`
	Bits    []int    `placeholder:"B" help:"Size of the modulus, for the public-key baselines (default 3072)."`
	Threads []int    `default:"1" placeholder:"T" help:"Threads in one call (default ${default})."`
	Program []string `placeholder:"prepared|new" help:"With new, every call starts from the program's bytes, as in a first request; give both to compare them (default prepared)."`
	Count   int      `default:"${count}" placeholder:"K" help:"Samples of each cell; an interval needs 6 (default ${default})."`
	Seed    uint64   `default:"1" help:"Fixes the messages and programs, never a key."`
	Results string   `placeholder:"DIR" help:"Also keep the samples in DIR/bench.txt, where the same command can resume."`
}

func (f *subjectFlags) subjects() plan.Subjects {
	return plan.Subjects{Schemes: f.Scheme, Backends: f.Backend, N: f.N, Terms: f.Terms, Degrees: f.Degree, Bits: f.Bits, Threads: f.Threads, Programs: f.Program}
}

func (f *subjectFlags) measurement(e *env, stage plan.Stage, command string) (*measurement, error) {
	p := plan.New(stage)
	p.Count, p.Seed = f.Count, f.Seed
	m, err := newMeasurement(e, p, command)
	if err != nil {
		return nil, flagError{err} // the plan comes from the flags alone
	}
	m.Dir = f.Results
	return m, nil
}

// String returns the flags that repeat the measurement, without any path.
func (f *subjectFlags) String() string {
	return listFlag("scheme", f.Scheme) + listFlag("backend", f.Backend) + listFlag("n", f.N) + listFlag("terms", f.Terms) +
		listFlag("degree", f.Degree) + listFlag("bits", f.Bits) + listFlag("threads", f.Threads) + listFlag("program", f.Program) +
		fmt.Sprintf(" --count %d --seed %d", f.Count, f.Seed)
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
