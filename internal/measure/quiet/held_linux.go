package quiet

import (
	"bytes"
	"os"
	"runtime"
	"slices"
	"strconv"
	"sync/atomic"
	"time"
	"unsafe"

	"golang.org/x/sys/unix"
)

// An idleThread runs work in the scheduling class SCHED_IDLE. Entering that class needs no
// privilege, but leaving it does, so the thread ends with the work.
type idleThread struct {
	id                int
	cores             []int // that the process may use
	started, finished atomic.Bool
	begin, end        atomic.Int64 // the thread's clock around the work; 0 until reached
	err               error
}

// startHeld starts work on the given core. It returns nil, and does not call work, if the system
// refuses a step.
func startHeld(core int, cores []int, work func() error) heldCall {
	t := &idleThread{cores: cores}
	ids := make(chan int, 1)
	go t.run(ids, work)
	t.id = <-ids
	defer t.started.Store(true)
	if t.clock() == 0 || !t.setClass(unix.SCHED_IDLE) || !allowThread(t.id, core) {
		t.finished.Store(true)
		return nil
	}
	t.moveTo(core)
	return t
}

// run spins where it has to wait. A goroutine that blocks may wake on another of Go's processors,
// whose pools are cold, and a core with nothing to do would not be probed as it was during the work.
func (t *idleThread) run(ids chan<- int, work func() error) {
	runtime.LockOSThread() // never unlocked, so that Go discards the thread
	ids <- unix.Gettid()
	spinUntil(&t.started)
	if t.finished.Load() {
		return
	}
	t.begin.Store(int64(t.clock()))
	t.err = work()
	t.end.Store(int64(t.clock()))
	spinUntil(&t.finished)
}

func spinUntil(flag *atomic.Bool) {
	for !flag.Load() { //nolint:revive // it spins for less than a window
	}
}

// clock returns the processor time of the thread, or 0 if the system does not say.
func (t *idleThread) clock() time.Duration {
	const ofThread = 6 // CPUCLOCK_PERTHREAD_MASK | CPUCLOCK_SCHED, as in pthread_getcpuclockid
	var used unix.Timespec
	if unix.ClockGettime(int32(^t.id<<3|ofThread), &used) != nil {
		return 0
	}
	return time.Duration(used.Nano())
}

func (t *idleThread) setClass(policy uintptr) bool {
	var priority int32
	_, _, errno := unix.RawSyscall(unix.SYS_SCHED_SETSCHEDULER, uintptr(t.id), policy, uintptr(unsafe.Pointer(&priority)))
	return errno == 0
}

func (t *idleThread) progress() (used time.Duration, ended bool) {
	begin := time.Duration(t.begin.Load())
	now := t.clock()
	end := time.Duration(t.end.Load())
	switch {
	case begin == 0:
		return 0, false
	case end == 0:
		return now - begin, false
	}
	return end - begin, true
}

func (t *idleThread) asleep() bool {
	stat, _ := os.ReadFile("/proc/self/task/" + strconv.Itoa(t.id) + "/stat") // without it, nothing is known
	afterName := stat[bytes.LastIndexByte(stat, ')')+1:]
	return bytes.HasPrefix(afterName, []byte(" S"))
}

// moveTo also keeps Go's other threads off the core. To the system it looks idle, so they would go
// there whenever the other cores are in use. One of them wakes every few microseconds during calls
// into C, and each time the work would pay for the switch.
func (t *idleThread) moveTo(core int) {
	allowThread(t.id, core)
	t.allowOthers(slices.DeleteFunc(slices.Clone(t.cores), func(c int) bool { return c == core }))
}

// allowOthers restricts every thread of the process to some cores, except this one and the caller's.
func (t *idleThread) allowOthers(cores []int) {
	threads, _ := os.ReadDir("/proc/self/task") // without the list they stay where they are
	for _, thread := range threads {
		id, err := strconv.Atoi(thread.Name())
		if err == nil && id != t.id && id != unix.Gettid() {
			allowThread(id, cores...)
		}
	}
}

func (t *idleThread) letGo() { t.setClass(unix.SCHED_NORMAL) }

// finish naps so that the thread can end. Until then it occupies one of Go's processors.
func (t *idleThread) finish() error {
	t.finished.Store(true)
	nap(window / 4)
	t.allowOthers(t.cores)
	return t.err
}
