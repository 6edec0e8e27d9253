package clock

import (
	"os"
	"time"

	"golang.org/x/sys/unix"
)

// An Alarm makes Go's timers punctual. On Linux an idle runtime sleeps in epoll,
// whose timeout is in whole milliseconds: many times the wait of one request.
// A timerfd among the files that it polls wakes it on time.
type Alarm struct {
	fd   int
	file *os.File // nil without a timerfd; requests may then be sent up to a millisecond late
}

// NewAlarm returns one for one goroutine. It must be closed.
func NewAlarm() Alarm {
	fd, err := unix.TimerfdCreate(unix.CLOCK_MONOTONIC, unix.TFD_NONBLOCK|unix.TFD_CLOEXEC)
	if err != nil {
		return Alarm{}
	}
	return Alarm{fd, os.NewFile(uintptr(fd), "timerfd")}
}

func (a Alarm) set(d time.Duration) {
	if a.file != nil {
		_ = unix.TimerfdSettime(a.fd, 0, &unix.ItimerSpec{Value: unix.NsecToTimespec(int64(d))}, nil) // Go's timer still fires
	}
}

// Close frees the alarm.
func (a Alarm) Close() { a.file.Close() }
