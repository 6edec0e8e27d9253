//go:build !linux

package waiting

import "time"

// An alarm does nothing where Go already uses the system's finest timers.
type alarm struct{}

func newAlarm() alarm           { return alarm{} }
func (alarm) set(time.Duration) {}
func (alarm) close()            {}
