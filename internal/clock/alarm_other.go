//go:build !linux

package clock

import "time"

// An Alarm does nothing where Go already uses the system's finest timers.
type Alarm struct{}

// NewAlarm returns one for one goroutine. It must be closed.
func NewAlarm() Alarm           { return Alarm{} }
func (Alarm) set(time.Duration) {}

// Close frees the alarm.
func (Alarm) Close() {}
