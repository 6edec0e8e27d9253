package gate

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"slices"
	"strings"

	"example.com/dcled/internal/gate/worker"
)

// A process is a running worker, which answers requests for one build.
type process interface {
	ask(worker.Request) (worker.Reply, error)
	close() error
}

type child struct {
	cmd    *exec.Cmd
	in     io.WriteCloser
	out    *json.Decoder
	stderr strings.Builder
}

func startChild(ctx context.Context, path string, env []string) (process, error) {
	c := &child{cmd: exec.CommandContext(ctx, path, "gate", "worker")}
	c.cmd.Stderr = &c.stderr
	c.cmd.Env = slices.Concat(os.Environ(), env, []string{"GOMAXPROCS=1"})
	in, inErr := c.cmd.StdinPipe()
	out, outErr := c.cmd.StdoutPipe()
	if err := errors.Join(inErr, outErr); err != nil {
		return nil, err
	}
	if err := c.cmd.Start(); err != nil {
		return nil, err
	}
	if file, ok := out.(*os.File); ok {
		file.Fd() // makes reads block on this pinned thread, instead of going through Go's poller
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
