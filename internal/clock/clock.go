// Package clock is the fine, monotonic clock that everything is timed with. Code
// that times takes a [Clock] as a value, so that a test can be the clock.
package clock

import (
	"errors"
	"fmt"
	"math"
	"time"
)

// A Clock returns the time since some fixed moment. [Now] is the real one.
type Clock func() time.Duration

// Grain returns the smallest step that the clock is seen to make.
func (c Clock) Grain() time.Duration {
	grain := time.Duration(math.MaxInt64)
	for range 10 {
		before, after := c(), c()
		for after == before {
			after = c()
		}
		grain = min(grain, after-before)
	}
	return grain
}

// ErrTooCoarse is wrapped by the error about a time that the clock cannot resolve.
var ErrTooCoarse = errors.New("the clock is too coarse")

// Resolves refuses a measured time that is too near the clock's grain to mean anything.
func Resolves(grain, measured time.Duration) error {
	const least = 10
	if measured < least*grain {
		return fmt.Errorf("%w: it steps by %v, and this took %v, which is under %d steps; measure something larger", ErrTooCoarse, grain, measured, least)
	}
	return nil
}
