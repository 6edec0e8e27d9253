//go:build !windows

package clock

import "time"

var origin = time.Now()

// Now is the real clock.
func Now() time.Duration { return time.Since(origin) }
