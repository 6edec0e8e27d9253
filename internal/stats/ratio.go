package stats

import "example.com/dcled/results"

// AsRan returns the value over all moments, quiet or not.
func (v Value) AsRan() Value {
	if v.asRan == nil {
		return v
	}
	return *v.asRan
}

// LikeForLike returns two values as they are if both are quiet, and otherwise both as they ran.
// A time that takes in busy moments would flatter a quiet one that is set against it.
//
// In the files of earlier releases, a held call has no time as it ran, since it was stopped whenever the core was busy. With one of
// those, both stay as they are, and their ranges allow for the busy moments.
func LikeForLike(a, b Value) (Value, Value) {
	if a.Noise == Quiet && b.Noise == Quiet || a.held || b.held {
		return a, b
	}
	return a.AsRan(), b.AsRan()
}

// Samples returns the samples behind a time of the cell, which may have come from [LikeForLike].
func (c Cell) Samples(unit results.Unit, v Value) []float64 {
	if v.Noise == Busy && v.asRan == nil {
		return c.Column(results.AsRan)
	}
	return c.Column(unit)
}

// Per divides the value by a positive constant.
func (v Value) Per(x float64) Value {
	v.Median /= x
	v.Lo /= x
	v.Hi /= x
	v.pairs = nil // they hold whole times
	if v.asRan != nil {
		v.asRan = new(v.asRan.Per(x))
	}
	return v
}

// Over divides one value by another, like for like. If their samples were taken in pairs, it has the
// range that those support. Otherwise its range spans the extremes that theirs allow. It exists only if
// both values do, and the divisor is positive.
func (v Value) Over(divisor Value) Value {
	a, b := LikeForLike(v, divisor)
	ratio := divide(a, b)
	if ratio.Noise == Quiet {
		ratio.asRan = new(divide(a.AsRan(), b.AsRan()))
	}
	return ratio
}

func divide(a, b Value) Value {
	if !a.OK() || !b.OK() || b.Lo <= 0 {
		return Value{}
	}
	if ratio, paired := divideInPairs(a, b); paired {
		return ratio
	}
	return Derived(a.Median/b.Median, a.Lo/b.Hi, a.Hi/b.Lo, a, b)
}

// Minus subtracts one value from another, in the manner of [Value.Over].
func (v Value) Minus(other Value) Value {
	a, b := LikeForLike(v, other)
	return Derived(a.Median-b.Median, a.Lo-b.Hi, a.Hi-b.Lo, a, b)
}

// Derived returns a figure that was computed from two values. It is as doubtful as either.
func Derived(figure, lo, hi float64, a, b Value) Value {
	return Value{
		Summary:   results.Summary{Median: figure, Lo: lo, Hi: hi, Count: min(a.Count, b.Count)},
		Ranged:    a.Ranged && b.Ranged,
		Estimated: a.Estimated || b.Estimated,
		Brief:     a.Brief || b.Brief,
		held:      a.held || b.held,
		Noise:     max(a.Noise, b.Noise),
	}
}
