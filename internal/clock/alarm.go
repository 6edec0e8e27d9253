package clock

import (
	"context"
	"time"
)

// Sleep neither spins, which would take a core from the servers, nor blocks
// a thread.
func (a Alarm) Sleep(ctx context.Context, d time.Duration) error {
	if d <= 0 {
		return nil
	}
	timer := time.NewTimer(d)
	defer timer.Stop()
	a.set(d)
	select {
	case <-timer.C:
		return nil
	case <-ctx.Done():
		return context.Cause(ctx)
	}
}
