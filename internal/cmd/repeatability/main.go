// Command repeatability is the trial behind "make repeatability". It measures the
// same things several times on this machine, and prints how well the runs agree.
// It exits 0 if they meet every target, 1 if not, and 2 if it could not tell.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"strings"
	"time"

	"github.com/alecthomas/kong"

	"example.com/dcled/internal/measure/journal"
	"example.com/dcled/results"
)

type trial struct {
	Dcled   string `default:"bin/dcled" help:"The binary to try."`
	Results string `default:"results/local/repeatability" help:"The folder for the runs."`
	Runs    int    `default:"3" help:"Runs of the default profile; at least 2."`
	Busy    bool   `help:"Keep one core busy during the last run of each kind."`
	Judge   bool   `help:"Measure nothing, and judge the runs that the folder holds."`
}

// After the runs of the default profile, the cells of benchArgs are measured benchRuns times. Their
// calls take from about 0.1 to 1 s.
const (
	benchRuns = 3
	benchArgs = "bench --scheme dcled-printed,vdcled-printed,dcled --backend paper --n 1000 --op Eval"
)

var errMissed = errors.New("a target is missed")

func main() {
	var t trial
	kong.Parse(&t, kong.Exit(func(status int) { os.Exit(min(2*status, 2)) }))
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	err := t.run(ctx)
	stop()
	if err != nil {
		fmt.Fprintf(os.Stderr, "repeatability: %v\n", err)
		if errors.Is(err, errMissed) {
			os.Exit(1)
		}
		os.Exit(2)
	}
}

func (t trial) run(ctx context.Context) error {
	if t.Runs < 2 {
		return errors.New("--runs must be at least 2")
	}
	profiles, err := t.repeat(ctx, "default", t.Runs, "reproduce")
	if err != nil {
		return err
	}
	benches, err := t.repeat(ctx, "bench", benchRuns, benchArgs)
	if err != nil {
		return err
	}
	text, met := judge(profiles, benches)
	fmt.Print(text)
	if !met {
		return errMissed
	}
	return nil
}

// runBeside runs a command and, if busy is set, keeps a core busy meanwhile.
func runBeside(ctx context.Context, cmd *exec.Cmd, busy bool) error {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	if busy {
		go func() {
			for ctx.Err() == nil { //nolint:revive // spinning is the point
			}
		}()
	}
	_, err := cmd.Output()
	return err
}

// A run is a result file, with how long it took if it was just measured.
type run struct {
	*results.File
	took time.Duration
}

func (t trial) repeat(ctx context.Context, name string, count int, args string) ([]run, error) {
	runs := make([]run, count)
	for i := range runs {
		dir := filepath.Join(t.Results, fmt.Sprint(name, "-", i+1))
		if !t.Judge {
			// A run that resumed would look quicker than it is. Without this file, it is moved aside.
			if err := os.Remove(filepath.Join(dir, journal.CheckpointName)); err != nil && !errors.Is(err, os.ErrNotExist) {
				return nil, err
			}
			fmt.Fprintf(os.Stderr, "run %d of %d: dcled %s\n", i+1, count, args)
			cmd := exec.CommandContext(ctx, t.Dcled, append(strings.Fields(args), "--results", dir)...)
			start := time.Now()
			if err := runBeside(ctx, cmd, t.Busy && i == count-1); err != nil {
				if exit, ok := errors.AsType[*exec.ExitError](err); ok {
					err = fmt.Errorf("%w\n%s", err, exit.Stderr[max(len(exit.Stderr)-500, 0):])
				}
				return nil, err
			}
			runs[i].took = time.Since(start)
		}
		var err error
		if runs[i].File, err = results.ReadFile(dir); err != nil {
			return nil, err
		}
	}
	return runs, nil
}
