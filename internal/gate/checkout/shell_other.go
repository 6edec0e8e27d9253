//go:build !windows

package checkout

import (
	"context"
	"os/exec"
)

// inShell returns the command that runs a line as the user typed it.
func inShell(ctx context.Context, line string) *exec.Cmd {
	return exec.CommandContext(ctx, "sh", "-c", line)
}
