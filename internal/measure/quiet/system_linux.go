package quiet

import (
	"time"
	"unsafe"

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
func allow(cores ...int) bool { return allowThread(0, cores...) }

func allowThread(id int, cores ...int) bool {
	var set unix.CPUSet
	for _, core := range cores {
		set.Set(core)
	}
	return unix.SchedSetaffinity(id, &set) == nil
}

func threadUsage() usage {
	var cpu unix.Timespec
	var counts unix.Rusage
	if unix.Getrusage(unix.RUSAGE_THREAD, &counts) != nil || unix.ClockGettime(unix.CLOCK_THREAD_CPUTIME_ID, &cpu) != nil {
		return usage{}
	}
	return usage{time.Duration(cpu.Nano()), int64(counts.Minflt)} //nolint:unconvert // it has 32 bits on some systems
}

// nap sleeps in the kernel, without telling Go's scheduler. Go's own timers would wake a thread on
// another core first.
func nap(d time.Duration) {
	length := unix.NsecToTimespec(int64(d))
	_, _, _ = unix.RawSyscall(unix.SYS_NANOSLEEP, uintptr(unsafe.Pointer(&length)), 0, 0) // waking early does no harm
}
