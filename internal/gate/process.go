package gate

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
)

// A worker answers requests for one build.
type worker interface {
	ask(request) (reply, error)
	close() error
}

// A Build starts a worker for a round.
type Build func(ctx context.Context) (worker, error)

// Command returns the build whose workers are processes that call [Serve].
func Command(path string, args ...string) Build {
	return func(ctx context.Context) (worker, error) {
		cmd := exec.CommandContext(ctx, path, args...)
		cmd.Stderr = os.Stderr
		cmd.Env = append(os.Environ(), "GOMAXPROCS=1")
		in, inErr := cmd.StdinPipe()
		out, outErr := cmd.StdoutPipe()
		if err := errors.Join(inErr, outErr); err != nil {
			return nil, err
		}
		if err := cmd.Start(); err != nil {
			return nil, err
		}
		if file, ok := out.(*os.File); ok {
			file.Fd() // makes reads block in this thread, which is pinned, and not in the poller
		}
		return &process{cmd, in, json.NewDecoder(out)}, nil
	}
}

type process struct {
	cmd *exec.Cmd
	in  io.WriteCloser
	out *json.Decoder
}

func (p *process) ask(req request) (rep reply, err error) {
	if err = json.NewEncoder(p.in).Encode(req); err == nil {
		err = p.out.Decode(&rep)
	}
	if err != nil {
		return rep, fmt.Errorf("the worker stopped answering: %w", err)
	}
	return rep, nil
}

func (p *process) close() error { return errors.Join(p.in.Close(), p.cmd.Wait()) }
