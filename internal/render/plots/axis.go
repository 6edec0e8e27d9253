package plots

import (
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg/draw"

	"example.com/dcled/internal/render/chart"
	"example.com/dcled/internal/render/table"
)

const (
	second = 1e9
	minute = 60 * second
	hour   = 60 * minute
	day    = 24 * hour
)

// setAxis fits a to some positive values. It sets the range and the ticks
// itself: gonum widens a constant range to below zero, where a logarithmic axis
// panics, and labels nothing on a range without a power of ten.
func setAxis(a *plot.Axis, spec chart.Axis, values []float64, mostTicks int) {
	lo, hi := slices.Min(values), slices.Max(values)
	if spec.Ratio { // a ratio is read against 1
		lo, hi = min(lo, 1), max(hi, 1)
	}
	styleAxis(a)

	ticks := slices.Compact(slices.Sorted(slices.Values(values)))
	label := func(v float64) string { return tickLabel(v, spec.Time) }
	switch reach := max(hi, 1/lo); {
	case spec.Linear:
		a.Min = lo - 0.25
		a.Max = hi + 0.25
	case spec.Ratio && reach <= 2:
		step := ratioSteps[slices.IndexFunc(ratioSteps, func(step float64) bool { return 1+2*step >= reach })]
		ticks = []float64{1 / (1 + 2*step), 1 / (1 + step), 1, 1 + step, 1 + 2*step}
		a.Scale = plot.LogScale{}
		a.Min = ticks[0] / (1 + step/8)
		a.Max = ticks[4] * (1 + step/8)
	case spec.Discrete && roomy(ticks) && lo >= 1 && hi < 1e7 && ticks[0] == math.Round(ticks[0]):
		pad := 1.01 * math.Pow(hi/lo, 0.05)
		a.Scale = plot.LogScale{}
		a.Min = lo / pad
		a.Max = hi * pad
		label = table.Count
	default:
		pad := math.Pow(hi/lo, 0.05)
		if hi/lo < 4.5 {
			pad = math.Sqrt(5.2 * lo / hi) // room for two ticks
		}
		a.Scale = plot.LogScale{}
		a.Min = lo / pad
		a.Max = hi * pad
		ticks = logTicks(a.Min, a.Max, spec.Time, mostTicks)
	}
	var marks plot.ConstantTicks
	for _, v := range ticks {
		marks = append(marks, plot.Tick{Value: v, Label: label(v)})
	}
	a.Tick.Marker = marks
}

// setCategories puts names at 1, 2 and so on. It slants them if they would run into each other.
func setCategories(a *plot.Axis, names []string) {
	styleAxis(a)
	a.Min = 0.5
	a.Max = float64(len(names)) + 0.5
	var marks plot.ConstantTicks
	longest := 0
	for i, name := range names {
		marks = append(marks, plot.Tick{Value: float64(i + 1), Label: table.Printable(name)})
		longest = max(longest, len(name))
	}
	a.Tick.Marker = marks
	const lettersAcross = 42
	if longest*len(names) > lettersAcross {
		a.Tick.Label.Rotation = math.Pi / 4
		a.Tick.Label.XAlign = draw.XRight
		a.Tick.Label.YAlign = draw.YCenter
	}
}

// roomy reports whether labels at these values stay apart on a logarithmic axis.
func roomy(values []float64) bool {
	span := math.Log(values[len(values)-1] / values[0])
	for i := 1; i < len(values); i++ {
		if math.Log(values[i]/values[i-1]) < span/7 {
			return false
		}
	}
	return true
}

var ratioSteps = []float64{0.01, 0.02, 0.05, 0.1, 0.25, 0.5}

// logTicks returns the densest ladder of round values with at most so many rungs.
func logTicks(lo, hi float64, isTime bool, most int) []float64 {
	within := func(values []float64) []float64 {
		return slices.DeleteFunc(values, func(v float64) bool { return v < lo || v > hi })
	}
	ladder := func(decades int, steps ...float64) []float64 {
		var values []float64
		for e := int(math.Floor(math.Log10(lo)/float64(decades))) * decades; math.Pow10(e) <= hi; e += decades {
			for _, step := range steps {
				values = append(values, step*math.Pow10(e))
			}
		}
		return within(values)
	}
	ladders := [][]float64{ladder(1, 1, 2, 5), ladder(1, 1), ladder(2, 1), ladder(3, 1)}
	if isTime && hi > 1000*second && hi < 10000*day && hi > 100*lo {
		// Thousands of seconds mean little to a reader.
		ladders = [][]float64{
			within([]float64{1e5, 1e6, 1e7, 1e8, second, 10 * second, minute, 10 * minute, hour, 10 * hour, 4 * day, 30 * day}),
			within([]float64{10, 1e3, 1e5, 1e7, second, minute, hour, day, 30 * day, 1000 * day}),
			within([]float64{1, 1e3, 1e6, second, 15 * minute, 10 * day}),
		}
	}
	for _, ticks := range ladders {
		if len(ticks) >= 2 && len(ticks) <= most && ticks[0] <= lo*100 {
			return ticks
		}
	}
	return ladder(int(math.Log10(hi/lo))/most+1, 1)
}

func tickLabel(v float64, isTime bool) string {
	switch {
	case !isTime:
		return table.Short(table.Number(v))
	case v == day:
		return "1 day"
	case v >= minute && v < hour && math.Mod(v, minute) == 0:
		return strconv.Itoa(int(v/minute)) + " min"
	}
	return table.Short(table.Duration(v))
}

func styleAxis(a *plot.Axis) {
	a.Tick.Label.Font = textStyle(8.5, ink).Font
	a.Tick.Label.Color = ink
	a.Padding = 0
	a.Width = 0.6
	a.Color = rule
	a.Tick.Length = 3
	a.Tick.Width = 0.6
	a.Tick.Color = rule
}
