package clock

import (
	"errors"
	"testing"
	"time"
)

func TestGrainOfACoarseClock(t *testing.T) {
	var exact time.Duration
	coarse := Clock(func() time.Duration {
		exact += 70 * time.Microsecond
		return exact.Truncate(time.Millisecond)
	})
	grain := coarse.Grain()
	if grain != time.Millisecond {
		t.Fatalf("grain %v", grain)
	}
	for measured, want := range map[time.Duration]error{0: ErrTooCoarse, 9 * time.Millisecond: ErrTooCoarse, 10 * time.Millisecond: nil} {
		if err := Resolves(grain, measured); !errors.Is(err, want) {
			t.Errorf("%v: got %v", measured, err)
		}
	}
}

// The real clock must run at the pace of Go's own. Being delayed can only widen the outer span.
func TestNowKeepsTime(t *testing.T) {
	const pause, goGrain = 60 * time.Millisecond, 16 * time.Millisecond
	outer, start := time.Now(), Now()
	time.Sleep(pause)
	if took := Now() - start; took < pause-goGrain || took > time.Since(outer)+goGrain {
		t.Errorf("a pause of %v took %v", pause, took)
	}
}
