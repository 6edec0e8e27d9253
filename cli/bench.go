package cli

import (
	"bytes"
	"cmp"
	"errors"
	"os"
	"runtime/pprof"
	"time"

	"example.com/dcled/internal/measure/plan"
)

type benchCmd struct {
	Grid       gridFlags     `embed:""`
	Op         []string      `placeholder:"OP" help:"Time only these operations: KeyGen, Enc (encrypt), Prepare (lay out the program), Tabulate (the tuned baseline's tables), Eval (the servers' work) or Dec (decrypt). The steps of a back end are timed only if they are named here: Mul (n independent products), Dot, MatVec, Masks (the PRF), Encode and Decode."`
	Limit      time.Duration `default:"${bench_limit}" help:"For the slow baselines that evaluate term by term, estimate the time of a call that would take longer than this."`
	Full       bool          `help:"Measure every call in full, however long it takes."`
	Paired     bool          `help:"Let the schemes and back ends take turns of a millisecond, so that their ratios hold on a busy machine too."`
	CPUProfile string        `name:"cpuprofile" placeholder:"FILE" help:"Write a CPU profile of the whole run, for go tool pprof."`
}

func (*benchCmd) Help() string {
	return "Measures every combination of the values given. Prints one line per sample in Go's benchmark format, and a summary on standard error.\n\n" +
		"Example:\n\n  dcled bench --scheme dcled,vdcled --backend big,auto --n 10,1000 > old.txt"
}

func (c *benchCmd) Run(e *env) error {
	grid, flags, err := c.Grid.grid()
	if err != nil {
		return err
	}
	operations := plan.Operations{Group: plan.Group{Grid: grid, Paired: c.Paired}}
	for _, name := range c.Op {
		op, err := plan.ParseOp(name)
		if err != nil {
			return flagError{err}
		}
		operations.Ops = append(operations.Ops, op)
	}
	command := "dcled bench" + flags + listFlag("op", operations.Ops)
	if c.Paired {
		command += " --paired"
	}
	if operations.Limit, command, err = limitFlags(c.Limit, c.Full, command); err != nil {
		return err
	}
	m, err := c.Grid.measurement(e, plan.Stage{Name: "bench", Operations: []plan.Operations{operations}}, command)
	if err != nil {
		return err
	}
	if c.CPUProfile == "" {
		return m.stream(e)
	}
	return withCPUProfile(c.CPUProfile, func() error { return m.stream(e) })
}

func withCPUProfile(path string, work func() error) error {
	f, err := os.Create(path)
	if err != nil {
		return err
	}
	// The profiler drops the errors of its writer, so it writes to memory.
	var profile bytes.Buffer
	if err := pprof.StartCPUProfile(&profile); err != nil {
		return errors.Join(err, f.Close())
	}
	err = work()
	pprof.StopCPUProfile()
	_, writeErr := profile.WriteTo(f)
	return cmp.Or(err, writeErr, f.Close())
}
