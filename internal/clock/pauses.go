package clock

import (
	"context"
	"fmt"
	"sync"
	"time"
)

// Pauses notices when the process has stood still: stopped by Ctrl-Z, frozen with its container or
// virtual machine, or asleep with the computer. Only some of those send a signal, but all of them
// leave a gap between the beats of a timer. A nil *Pauses notices nothing.
type Pauses struct {
	now  Clock
	date func() time.Time // goes on while the computer sleeps, which the clock may not

	mu       sync.Mutex
	lastNow  time.Duration
	lastDate time.Time
	count    int
	total    time.Duration
	onClock  time.Duration // the part of the total that the clock has counted
}

const (
	beatInterval = 100 * time.Millisecond
	// leastPause is well above the delays of a machine that is merely overloaded.
	leastPause = 600 * time.Millisecond
)

// WatchPauses watches the real clock until ctx ends.
func WatchPauses(ctx context.Context) *Pauses {
	p := NewPauses(Now, func() time.Time { return time.Now().Round(0) })
	go func() {
		for beats := time.Tick(beatInterval); ctx.Err() == nil; <-beats {
			p.Beat()
		}
	}()
	return p
}

// NewPauses returns a watch whose [Pauses.Beat] is left to the caller.
func NewPauses(now Clock, date func() time.Time) *Pauses {
	return &Pauses{now: now, date: date, lastNow: now(), lastDate: date()}
}

// Beat tells the watch that the process is running.
func (p *Pauses) Beat() {
	p.mu.Lock()
	defer p.mu.Unlock()
	now := p.now()
	date := p.date()
	gapOnClock := now - p.lastNow
	gap := max(gapOnClock, date.Sub(p.lastDate))
	if gap >= leastPause {
		p.count++
		p.total += gap
		p.onClock += gapOnClock
	}
	p.lastNow = now
	p.lastDate = date
}

// read returns the pauses up to this moment. It beats first, since after a pause its caller may run
// before the timer does.
func (p *Pauses) read() (count int, total, onClock time.Duration) {
	if p == nil {
		return 0, 0, 0
	}
	p.Beat()
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.count, p.total, p.onClock
}

// Total returns how long the process has stood still.
func (p *Pauses) Total() time.Duration {
	_, total, _ := p.read()
	return total
}

// OnClock returns the part of [Pauses.Total] that the clock has counted.
func (p *Pauses) OnClock() time.Duration {
	_, _, onClock := p.read()
	return onClock
}

// maxAttempts ends a run on a machine that keeps stopping it.
const maxAttempts = 5

// Avoid calls measure until it has run once without a pause. An error from an attempt that had a
// pause is still an error.
func (p *Pauses) Avoid(measure func() error) error {
	for range maxAttempts {
		before, _, _ := p.read()
		if err := measure(); err != nil {
			return err
		}
		if after, _, _ := p.read(); after == before {
			return nil
		}
	}
	return fmt.Errorf("the process was paused during each of %d attempts at one measurement", maxAttempts)
}
