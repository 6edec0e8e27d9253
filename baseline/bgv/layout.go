package bgv

import "math/bits"

// babySteps is the distance between giant steps. Baby steps share one
// decomposition and are the cheaper kind, so there are more of them.
const babySteps = 16

// A layout spreads the terms of a quadratic form over slots and diagonals.
//
// Pad the inputs to a period that is a power of two, and count positions modulo the period, so
// that any two inputs are at most period/2 apart. X repeats the inputs in every block of period
// slots, and block b of Y has them shifted by b*diagonals. Rotating X by k therefore brings
// together, in block b, the inputs that are b*diagonals + k apart. At n = 1000 four blocks cover
// all distances with 129 diagonals.
type layout struct{ period, diagonals int }

func newLayout(n int) layout {
	period := 1 << bits.Len(uint(n-1))
	blocks := slots / period
	return layout{period, period/2/blocks + 1}
}

// x and y return the input that X and Y have in a slot. A result past the last input means
// padding.
func (l layout) x(slot int) int { return slot % l.period }
func (l layout) y(slot int) int { return (slot - slot/l.period*l.diagonals) % l.period }

// place returns where the coefficient of x_i x_j goes, for i <= j.
func (l layout) place(i, j int) (diagonal, slot int) {
	distance := j - i
	if distance > l.period/2 {
		i, distance = j, l.period-distance
	}
	block := distance / l.diagonals
	return distance % l.diagonals, block*l.period + (i+block*l.diagonals)%l.period
}

// rotations returns the baby steps and giant steps that any program can need.
func (l layout) rotations() (steps []int) {
	for k := 1; k < l.diagonals; k++ {
		if k < babySteps || k%babySteps == 0 {
			steps = append(steps, k)
		}
	}
	return steps
}
