package checkout

import (
	"context"
	"os/exec"
	"syscall"
)

// inShell returns the command that runs a line as the user typed it. Go would put a backslash before each
// quote in an argument, which cmd does not understand, so the command line is set whole. With /S, cmd
// strips the outer quotes and leaves all others alone.
func inShell(ctx context.Context, line string) *exec.Cmd {
	cmd := exec.CommandContext(ctx, "cmd", "/C") // these words only appear in errors
	cmd.SysProcAttr = &syscall.SysProcAttr{CmdLine: `cmd /S /C "` + line + `"`}
	return cmd
}
