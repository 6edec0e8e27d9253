package cli

import (
	"context"

	"github.com/alecthomas/kong"
)

// An abandonable command has nothing to save or to stop, so it need not watch for Ctrl-C.
// Every other command must return soon after its context ends.
type abandonable interface{ abandonable() }

func (*compareCmd) abandonable()  {}
func (*reportCmd) abandonable()   {}
func (*selftestCmd) abandonable() {}

// runCommand runs a command. On Ctrl-C it does not wait for an abandonable one.
func runCommand(command *kong.Context, e *env) error {
	if _, ok := command.Selected().Target.Addr().Interface().(abandonable); !ok {
		return command.Run(e)
	}
	return untilInterrupted(e, func() error { return command.Run(e) })
}

// untilInterrupted waits for some work, or for Ctrl-C. In that case the work's goroutine ends with the process.
func untilInterrupted(e *env, work func() error) error {
	done := make(chan error, 1)
	go func() { done <- work() }()
	select {
	case err := <-done:
		return err
	case <-e.ctx.Done():
		return context.Cause(e.ctx)
	}
}
