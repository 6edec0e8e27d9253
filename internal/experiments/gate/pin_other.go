//go:build !linux

package gate

import "os/exec"

func startPinned(cmd *exec.Cmd, _ int) error { return cmd.Start() }
