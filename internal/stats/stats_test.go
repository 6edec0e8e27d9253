package stats

import (
	"math"
	"slices"
	"testing"

	"example.com/dcled/results"
)

func line(ns, ran, quietSlices float64) results.Values {
	return results.Values{results.NsPerOp: ns, results.AsRan: ran, results.QuietSlices: quietSlices}
}

func held(ns, mixedPercent, quietSlices float64) results.Values {
	l := line(ns, ns, quietSlices)
	l[results.MixedPercent] = mixedPercent
	return l
}

func timeOf(count int, lines ...results.Values) Value {
	return Cell{Lines: slices.Repeat(lines, count)}.Value(results.NsPerOp, 0)
}

func near(v Value, lo, median, hi float64) bool {
	return math.Abs(v.Lo/lo-1)+math.Abs(v.Median/median-1)+math.Abs(v.Hi/hi-1) < 1e-3
}

func TestRanges(t *testing.T) {
	for name, c := range map[string]struct {
		got    Value
		lo, hi float64
		ranged bool
		noise  Noise
	}{
		"six quiet samples":       {timeOf(6, line(100, 150, 1)), 98.04, 102, true, Quiet},
		"three":                   {timeOf(3, line(100, 150, 1)), 95.24, 105, true, Quiet},
		"two":                     {timeOf(2, line(100, 150, 1)), 100, 100, false, Quiet},
		"one held call":           {timeOf(1, held(100, 10, 1)), 90.48, 105, true, Quiet},
		"six held calls":          {timeOf(6, held(100, 10, 1)), 93.14, 102, true, Quiet},
		"held, and half mixed":    {timeOf(1, held(100, 50, 0)), 71.43, 105, true, Busy},
		"each with its own share": {timeOf(1, held(90, 10, 1), held(100, 20, 0), held(100, 40, 0)), 76.19, 105, true, Busy},
		"never quiet":             {timeOf(6, line(100, 150, 0)), 49.02, 102, true, Busy},
		"the first release":       {timeOf(6, results.Values{results.NsPerOp: 100}), 100, 100, true, Unknown},
	} {
		if !near(c.got, c.lo, 100, c.hi) || c.got.Ranged != c.ranged || c.got.Noise != c.noise {
			t.Errorf("%s: got %+v", name, c.got)
		}
	}
}

func TestLikeForLike(t *testing.T) {
	short := timeOf(2, line(100, 100, 1), line(100, 100, 1), line(100, 250, 1)) // as it ran: mean 150, median 100
	quiet, busy := timeOf(6, line(1000, 1200, 1)), timeOf(6, line(1400, 1500, 0))
	if got := quiet.Over(short); got.Median != 10 || got.Noise != Quiet || got.AsRan().Median != 8 {
		t.Errorf("both quiet: %+v", got)
	}
	if got := busy.Over(short); got.Median != 10 || got.Noise != Busy {
		t.Errorf("one busy: %+v", got)
	}
	if got := busy.Minus(short); got.Median != 1350 {
		t.Errorf("a difference: %+v", got)
	}
	if got := busy.Per(10).Over(short); got.Median != 1 {
		t.Errorf("per term: %+v", got)
	}
	if got := busy.Over(busy); !near(got, 0.75, 1, 4.0/3+0.0007) {
		t.Errorf("a busy ratio may be a third off, but has %+v", got)
	}
	if got := timeOf(6, held(1000, 20, 0)).Over(short); !near(got, 8.651, 10, 10.404) || got.Noise != Busy {
		t.Errorf("a held call is set against a time with busy moments: %+v", got)
	}
	// A call that was held without success is set against one that was held well.
	if got := timeOf(6, held(2000, 100, 0)).Over(timeOf(6, held(100, 0, 1))); got.Lo > 10 || got.Hi < 20 {
		t.Errorf("the range leaves out the quiet ratio: %+v", got)
	}
}

func TestSamplesAreThoseOfTheFigure(t *testing.T) {
	c := Cell{Lines: []results.Values{line(100, 150, 0)}}
	v := c.Value(results.NsPerOp, 0)
	if own, ran := c.Samples(results.NsPerOp, v), c.Samples(results.NsPerOp, v.AsRan()); own[0] != 100 || ran[0] != 150 {
		t.Errorf("got %v and %v", own, ran)
	}
}

// inPairs returns a cell whose sample i belongs to pair i, and took the given time both ways.
func inPairs(quietSlices float64, times ...float64) Value {
	var c Cell
	for i, ns := range times {
		l := line(ns, ns, quietSlices)
		l[results.Pair] = float64(1 + i)
		c.Lines = append(c.Lines, l)
	}
	return c.Value(results.NsPerOp, 0)
}

func TestAPairedRatioHasTheRangeOfItsPairs(t *testing.T) {
	drifting := inPairs(0, 100, 150, 200, 120, 180, 130)
	for name, c := range map[string]struct {
		got            Value
		lo, median, hi float64
		noise          Noise
	}{
		"the machine drifts, and the ratio stays": {inPairs(0, 1000, 1500, 2000, 1200, 1800, 1300).Over(drifting), 9.612, 10, 10.404, Busy},
		"the pairs scatter":                       {inPairs(0, 500, 3000, 2000, 1200, 1800, 1300).Over(drifting), 4.806, 10, 20.808, Busy},
		"three pairs":                             {inPairs(0, 1000, 1500, 2000).Over(drifting), 9.154, 10, 10.924, Busy},
		"a quiet core":                            {inPairs(1, 10, 20, 30).Over(inPairs(1, 1, 2, 3)), 9.154, 10, 10.924, Quiet},
	} {
		if !near(c.got, c.lo, c.median, c.hi) || !c.got.Paired || c.got.Noise != c.noise {
			t.Errorf("%s: got %+v", name, c.got)
		}
	}
	for name, unpaired := range map[string]Value{
		"two pairs": inPairs(0, 1000, 1500).Over(drifting), "no pairs": timeOf(6, line(100, 100, 0)).Over(drifting), "a part of a time": drifting.Per(2).Over(drifting),
	} {
		if unpaired.Paired || unpaired.Hi < 1.3*unpaired.Median {
			t.Errorf("%s: got %+v", name, unpaired)
		}
	}
}

// Unlike one that an earlier release held, a call in pieces has a time as it ran.
func TestACallInPiecesIsSetAgainstABusyOneAsItRan(t *testing.T) {
	cut := line(1000, 1500, 1)
	cut[results.Pieces], cut[results.MixedPercent] = 50, 0
	if got := timeOf(6, cut).Over(timeOf(6, line(140, 150, 0))); got.Median != 10 {
		t.Errorf("got %+v", got)
	}
}
