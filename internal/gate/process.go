package gate

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"strings"

	"example.com/dcled/internal/gate/checkout"
	"example.com/dcled/internal/gate/worker"
)

// A process answers requests for one build.
type process interface {
	ask(worker.Request) (worker.Reply, error)
	close() error
}

// A Build is one side of a comparison.
type Build struct {
	Name  string // in errors
	Offer *worker.Offer
	start func(ctx context.Context, round int) (process, error)
}

// NewBuild returns the build whose workers are the given programs, one for each round in turn.
func NewBuild(ctx context.Context, name string, programs checkout.Programs) (Build, error) {
	b := Build{Name: name, start: func(ctx context.Context, round int) (process, error) {
		return startChild(ctx, programs.Paths[round%len(programs.Paths)], programs.Args)
	}}
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	p, err := b.start(ctx, 0)
	if err != nil {
		return b, fmt.Errorf("%s: %w", name, err)
	}
	rep, err := p.ask(worker.Request{Offer: true})
	if err := cmp.Or(err, p.close()); err != nil {
		return b, fmt.Errorf("%s is no worker for the gate; its main must call cli.Main of a dcled that has the command gate: %w", name, err)
	}
	b.Offer = cmp.Or(rep.Offer, new(worker.Offer))
	return b, nil
}

type child struct {
	cmd    *exec.Cmd
	in     io.WriteCloser
	out    *json.Decoder
	stderr strings.Builder
}

func startChild(ctx context.Context, path string, args []string) (process, error) {
	c := &child{cmd: exec.CommandContext(ctx, path, args...)}
	c.cmd.Stderr = &c.stderr
	c.cmd.Env = append(os.Environ(), "GOMAXPROCS=1")
	in, inErr := c.cmd.StdinPipe()
	out, outErr := c.cmd.StdoutPipe()
	if err := errors.Join(inErr, outErr); err != nil {
		return nil, err
	}
	if err := c.cmd.Start(); err != nil {
		return nil, err
	}
	if file, ok := out.(*os.File); ok {
		file.Fd() // makes reads block in this thread, which is pinned, and not in the poller
	}
	c.in = in
	c.out = json.NewDecoder(out)
	return c, nil
}

func (c *child) ask(req worker.Request) (rep worker.Reply, err error) {
	if err = json.NewEncoder(c.in).Encode(req); err == nil {
		err = c.out.Decode(&rep)
	}
	if err != nil {
		_ = c.cmd.Process.Kill() // it may be alive, and have printed something else
		_ = c.close()            // waits until all of its standard error has been read
		return rep, fmt.Errorf("the worker stopped answering: %w\n%.2000s", err, strings.TrimSpace(c.stderr.String()))
	}
	return rep, nil
}

func (c *child) close() error { return errors.Join(c.in.Close(), c.cmd.Wait()) }
