package timing

import (
	"fmt"
	"math/big"

	"example.com/dcled/baseline/dced"
	"example.com/dcled/internal/finding"
	"example.com/dcled/internal/measure/quiet"
)

// timePower returns the time of the reference power in nanoseconds. Builds of GMP differ in it by
// some 15%, and the baseline's times follow it.
func (l *Lab) timePower() (float64, error) {
	const slices = 5
	power, want := dced.ReferencePower()
	var tally quiet.Tally
	for range slices {
		var got *big.Int
		slice, err := l.gauge.Time(func() error {
			got = power()
			return nil
		})
		if err != nil {
			return 0, err
		}
		if got.Cmp(want) != 0 {
			return 0, fmt.Errorf("%w from the reference power", finding.ErrWrongResult)
		}
		tally.Add(slice, 1)
	}
	return tally.Close(l.gauge).Ns, nil
}
