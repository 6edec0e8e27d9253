package gate

import (
	"runtime"

	"golang.org/x/sys/unix"
)

// pin keeps the calling goroutine, and the processes that it starts, on one
// processor until the result is called. On a shared machine each processor has
// its own neighbours; and with nothing to wake, a slice follows the last at once.
func pin(round int) (unpin func()) {
	var allowed, one unix.CPUSet
	runtime.LockOSThread()
	if unix.SchedGetaffinity(0, &allowed) != nil {
		return runtime.UnlockOSThread
	}
	for cpu, skip := 0, round%allowed.Count(); skip >= 0; cpu++ {
		if allowed.IsSet(cpu) {
			one.Zero()
			one.Set(cpu)
			skip--
		}
	}
	_ = unix.SchedSetaffinity(0, &one) // if that fails, ratios are only noisier
	return func() {
		_ = unix.SchedSetaffinity(0, &allowed)
		runtime.UnlockOSThread()
	}
}
