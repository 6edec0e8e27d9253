package cli

import (
	"fmt"
	"os"
	"runtime/pprof"
	"slices"
	"strings"
	"time"

	"example.com/dcled/internal/measure/plan"
	"example.com/dcled/internal/results"
)

type benchCmd struct {
	Subjects   subjectFlags  `embed:"" set:"n=10,1000"`
	Op         []string      `placeholder:"OP" help:"Only these of KeyGen, Enc, Prepare, Eval and Dec."`
	Limit      time.Duration `default:"5s" help:"Estimate a term-by-term call that would take longer."`
	Full       bool          `help:"Estimate nothing, however long it takes."`
	CPUProfile string        `name:"cpuprofile" placeholder:"FILE" help:"Write a profile of the whole run, for go tool pprof."`
}

func (*benchCmd) Help() string {
	return "Prints one line a sample in Go's benchmark format, and a summary on standard error.\n\n" +
		"Example:\n\n  dcled bench --scheme dcled,vdcled --backend big,auto --n 10,1000 > old.txt"
}

func (c *benchCmd) Run(e *env) error {
	grid := plan.Grid{Subjects: c.Subjects.subjects()}
	var err error
	if grid.Ops, err = parseOps(c.Op); err != nil {
		return err
	}
	command := "dcled bench" + c.Subjects.String() + listFlag("op", grid.Ops)
	if grid.Limit, command, err = limitFlags(c.Limit, c.Full, command); err != nil {
		return err
	}
	m, err := c.Subjects.measurement(plan.Stage{Name: "bench", Grids: []plan.Grid{grid}}, command)
	if err != nil {
		return err
	}
	if c.CPUProfile == "" {
		return m.stream(e)
	}
	return withCPUProfile(c.CPUProfile, func() error { return m.stream(e) })
}

func parseOps(names []string) ([]results.Op, error) {
	known := []results.Op{results.KeyGen, results.Enc, results.Prepare, results.Eval, results.Dec}
	var ops []results.Op
	for _, name := range names {
		i := slices.IndexFunc(known, func(op results.Op) bool { return strings.EqualFold(name, string(op)) })
		if i < 0 {
			return nil, fmt.Errorf("unknown operation %.80q; the known ones are %s", name, join(known, ", "))
		}
		ops = append(ops, known[i])
	}
	return ops, nil
}

func withCPUProfile(path string, work func() error) error {
	f, err := os.Create(path)
	if err != nil {
		return err
	}
	if err = pprof.StartCPUProfile(f); err == nil {
		err = work()
		pprof.StopCPUProfile()
	}
	if closed := f.Close(); err == nil {
		return closed
	}
	return err
}
