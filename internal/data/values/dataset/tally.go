package dataset

import (
	"math"
	"slices"
)

// A figure is about the value of a cell. Figures serve to detect rows of totals, and never for a result.
type figure struct {
	value float64
	unit  float64 // of its last decimal, or 1; it is 0 for an empty cell
}

// A tally sums up some rows of one column.
type tally struct {
	count, nonzero float64
	sum, squares   float64
	least, most    float64
	unit           float64 // the finest of its figures
}

func (t *tally) add(f figure) {
	if f.unit == 0 {
		return
	}
	if t.count == 0 {
		t.least, t.most, t.unit = f.value, f.value, f.unit
	}
	t.count++
	if f.value != 0 {
		t.nonzero++
	}
	t.sum += f.value
	t.squares += f.value * f.value
	t.least = min(t.least, f.value)
	t.most = max(t.most, f.value)
	t.unit = min(t.unit, f.unit)
}

// explains reports whether a figure is what a row of that kind would say about the tallied rows.
func (t *tally) explains(f figure, k kind) bool {
	switch {
	case k == total:
		return t.count > 0 && t.addsUpTo(f)
	case k == maybeTotal && f.value != 0:
		return t.count > 0 && t.addsUpTo(f) || t.count > 1 && f.rounds(t.sum/t.count)
	case t.count < 2 || f.value == 0:
		return false
	case k == plain:
		return t.addsUpBeyondChance(f)
	case k == unlabelled:
		return t.addsUpTo(f) && t.isBelow(f)
	case k == overall:
		return t.addsUpTo(f) || t.least <= f.value && f.value <= t.most
	case k == average:
		return math.Abs(f.value-t.sum/t.count) <= f.unit/2+(t.most-t.least)/10 // it may be weighted
	}
	spread := t.squares - t.sum*t.sum/t.count
	sample, population := spread/(t.count-1), spread/t.count
	known := []float64{t.count, t.least, t.most, t.most - t.least, sample, population, math.Sqrt(sample), math.Sqrt(population), math.Sqrt(sample / t.count)}
	return slices.ContainsFunc(known, f.rounds)
}

// rounds reports whether f is x, rounded to the decimals that f has.
func (f figure) rounds(x float64) bool { return math.Abs(f.value-x) <= f.unit/2+1e-12*math.Abs(x) }

// addsUpTo allows for a sum that was taken before the rows were rounded, but not for more than 1% of it.
// The sum of a single row must equal that row.
func (t *tally) addsUpTo(f figure) bool {
	slack := min((t.count-1)*t.unit/2, math.Abs(t.sum)/100)
	return math.Abs(f.value-t.sum) <= f.unit/2+slack
}

// isBelow reports whether every tallied value is smaller than f in size. Where values of both signs
// cancel, a row often equals their sum by chance.
func (t *tally) isBelow(f figure) bool { return math.Abs(f.value) > max(t.most, -t.least) }

// addsUpBeyondChance is for a row whose label says nothing. 1, 2, 3 and 100, 200, 300 are ordinary
// data, so the sum must be exact, and have more rows or more digits than those.
func (t *tally) addsUpBeyondChance(f figure) bool {
	if math.Abs(f.value-t.sum) > 1e-12*math.Abs(t.sum) || !t.isBelow(f) {
		return false
	}
	units := math.Round(math.Abs(f.value) / t.unit)
	return t.nonzero > 2 && units >= 10 || units > 100 && math.Mod(units, 10) != 0
}
