package timing

import (
	"bytes"
	"fmt"
	"math/big"

	"example.com/dcled/baseline/dced"
	"example.com/dcled/internal/measure/quiet"
)

// A yardstick is a fixed piece of work that is timed beside a sample, to say what the machine can do.

// timePower returns the time in nanoseconds of one fixed exponentiation, [dced.ReferencePower]. Builds of GMP
// differ in it by some 15%, and the baseline's times follow it.
func (l *Lab) timePower() (float64, error) {
	power, want := dced.ReferencePower()
	isRight := func(got *big.Int) bool { return got.Cmp(want) == 0 }
	return l.timeYardstick("the reference power", 0, 1, infallible(power, isRight))
}

// timeReading returns the time in nanoseconds that it takes to read size bytes, from whichever cache holds that
// many. It reads them by searching for a byte. Go does that with vector instructions, so the memory sets the
// pace, and not the search.
func (l *Lab) timeReading(size int) (float64, error) {
	const bytesPerSlice = 4 << 20
	memory := bytes.Repeat([]byte{1}, size) // not zeros, since the system could map all pages of zeros to the same one
	memory[size-1] = 0
	search := func() int { return bytes.IndexByte(memory, 0) }
	isRight := func(got int) bool { return got == size-1 }
	return l.timeYardstick("reading memory", warmPasses, between(bytesPerSlice/float64(size), 1<<12), infallible(search, isRight))
}

func infallible[Output any](do func() Output, isRight func(Output) bool) func() Call {
	return func() Call { return Making(func() (Output, error) { return do(), nil }, isRight) }
}

// timeYardstick returns the time of one call in nanoseconds. It times a few slices of k calls each, after
// warmUps slices that do not count.
func (l *Lab) timeYardstick(name string, warmUps, k int, next func() Call) (float64, error) {
	const slices = 5
	var tally quiet.Tally
	for i := range warmUps + slices {
		slice, err := l.TimeCalls(next, k)
		if err != nil {
			return 0, fmt.Errorf("%s: %w", name, err)
		}
		if i >= warmUps {
			tally.Add(slice, k)
		}
	}
	return tally.Close(l.gauge).Ns, nil
}
