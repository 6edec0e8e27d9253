package quiet

import (
	"time"

	"golang.org/x/sys/unix"
)

func allowedCores() (cores []int) {
	var set unix.CPUSet
	if unix.SchedGetaffinity(0, &set) != nil {
		return nil
	}
	for core := 0; len(cores) < set.Count(); core++ {
		if set.IsSet(core) {
			cores = append(cores, core)
		}
	}
	return cores
}

// allow restricts the calling thread to some cores, and reports whether it could.
func allow(cores ...int) bool {
	var set unix.CPUSet
	for _, core := range cores {
		set.Set(core)
	}
	return unix.SchedSetaffinity(0, &set) == nil
}

func threadUsage() usage {
	var cpu unix.Timespec
	var counts unix.Rusage
	if unix.Getrusage(unix.RUSAGE_THREAD, &counts) != nil || unix.ClockGettime(unix.CLOCK_THREAD_CPUTIME_ID, &cpu) != nil {
		return usage{}
	}
	return usage{time.Duration(cpu.Nano()), int64(counts.Minflt), int64(counts.Nvcsw)} //nolint:unconvert // they have 32 bits on some systems
}
