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
	N       []int    `default:"${n}" placeholder:"N" help:"Number of inputs of the program, which is the polynomial that the servers evaluate (default ${default})."`
	Terms   []int    `placeholder:"K" help:"Give the program only this many terms, chosen at random (default 0, which means all possible terms)."`
	Degree  []int    `default:"2" placeholder:"D" help:"The program's degree (default ${default})."`
	Bits    []int    `placeholder:"B" help:"Bits of the modulus, for the public-key baselines (default 3072)."`
	Threads []int    `default:"1" placeholder:"T" help:"Threads that each operation may use (default ${default})."`
	Program []string `placeholder:"prepared|new" help:"With prepared, the program is laid out before the timing starts, as for a repeated request. With new, each call starts from the encoded program, as for a first request. Give both to compare them (default prepared)."`
	Count   int      `default:"${count}" placeholder:"K" help:"Samples per measurement; a confidence interval needs at least 6 (default ${default})."`
	Seed    uint64   `default:"1" help:"Seed for the random inputs and programs; keys never depend on it."`
	Results string   `placeholder:"DIR" help:"Also save the samples in DIR/bench.txt. The same command then resumes an interrupted run."`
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
