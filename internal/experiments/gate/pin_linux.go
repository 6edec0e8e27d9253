package gate

import (
	"os/exec"
	"runtime"

	"golang.org/x/sys/unix"
)

// startPinned starts cmd on one processor, the same for both builds in a round:
// on a shared machine each processor has its own neighbours.
func startPinned(cmd *exec.Cmd, round int) error {
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	var allowed, one unix.CPUSet
	if unix.SchedGetaffinity(0, &allowed) != nil {
		return cmd.Start()
	}
	for cpu, skip := 0, round%allowed.Count(); skip >= 0; cpu++ {
		if allowed.IsSet(cpu) {
			one.Zero()
			one.Set(cpu)
			skip--
		}
	}
	// The child inherits this thread's set. If that cannot be changed, ratios
	// are only noisier.
	_ = unix.SchedSetaffinity(0, &one)
	defer func() { _ = unix.SchedSetaffinity(0, &allowed) }()
	return cmd.Start()
}
