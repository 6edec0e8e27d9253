package clock

import (
	"syscall"
	"time"
	"unsafe"

	"golang.org/x/sys/windows"
)

// On Windows time.Now steps by 0.5 to 16 ms, and the performance counter by 100 ns.
var (
	kernel32  = windows.NewLazySystemDLL("kernel32.dll")
	counter   = kernel32.NewProc("QueryPerformanceCounter").Addr()
	frequency = query(kernel32.NewProc("QueryPerformanceFrequency").Addr())
)

func query(procedure uintptr) (value int64) {
	_, _, _ = syscall.SyscallN(procedure, uintptr(unsafe.Pointer(&value))) // neither can fail since Windows XP
	return value
}

// Now is the real clock.
func Now() time.Duration {
	ticks := query(counter)
	// Convert whole seconds separately, since ticks times 10^9 would overflow within minutes.
	return time.Duration(ticks/frequency)*time.Second + time.Duration(ticks%frequency*int64(time.Second)/frequency)
}
