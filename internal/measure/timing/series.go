package timing

import (
	"cmp"
	"errors"
	"maps"
	"math"
	"runtime"
	"runtime/debug"
	"time"

	"example.com/dcled/internal/clock"
	"example.com/dcled/internal/measure/quiet"
	"example.com/dcled/internal/measure/schedule"
	"example.com/dcled/results"
)

const (
	// sliceLength is the length that a slice aims at. It is short enough that the core usually stays quiet or
	// busy throughout.
	sliceLength = 200 * time.Microsecond
	// A turn warms up for warmLength, which also lets the clock speed settle after
	// another cell's vector code, and then times slices for about turnLength.
	warmLength, turnLength = 700 * time.Microsecond, time.Millisecond
	// warmPasses is how many calls it takes to draw a large program into the shared cache.
	warmPasses = 8
	// A sample takes up to maxTurns turns. In a [Pairing] it takes up to pairedTurns, so that it is spread
	// evenly over the long calls of the other members.
	maxTurns, pairedTurns = 4, 12

	// A call of cutFrom or more is timed in pieces; see [quiet.Gauge.TimeInPieces]. In a shorter one, the
	// probes at its ends are enough.
	cutFrom = 2 * time.Millisecond

	// In a call of longCall or more, the cost of cold caches is negligible. It runs with
	// the collector on and gets no warm-up, and its allocations are not counted.
	longCall = 20 * time.Millisecond
	// A call of slowCall or more is too slow to make just to find out its length, so even the first one counts
	// as a sample.
	slowCall = 100 * time.Millisecond

	// A check can cost far more than its call. For example, a key is made in a microsecond, but checking it
	// means encrypting, evaluating and decrypting. A slice then gets fewer calls, so that with their checks it
	// takes at most checkAllowance times sliceLength.
	checkAllowance = 2
)

// errNotNow ends a turn that found no quiet core.
var errNotNow = errors.New("no core is quiet")

// A Series takes samples of one operation. A sample is a few turns, which the
// scheduler spreads out among those of other cells, and a turn is a few slices.
type Series struct {
	bench  *Bench
	op     results.Op
	target time.Duration // the total length of the slices in one sample
	most   int           // the most turns that a sample takes

	// The shortest time of a call so far, in nanoseconds, without and with its check.
	call, checked float64
	sizes         results.Values
	samples       int     // the number completed so far
	sets          int     // the number of sets of inputs; 0 until the time of a call is known
	garbage       garbage // as last counted

	// The sample in progress.
	tally   quiet.Tally
	turns   int
	cost    time.Duration
	gc      float64 // the time added to each call for garbage collection, in nanoseconds
	counted bool    // whether its allocations have been counted
}

// Series returns the series of an operation. Each of its samples times calls for about target in all, and has
// at least one call.
func (b *Bench) Series(op results.Op, target time.Duration) *Series {
	return &Series{bench: b, op: op, target: target, most: maxTurns, call: math.Inf(1), checked: math.Inf(1)}
}

// PairedSeries is [Bench.Series] for a member of a [Pairing].
func (b *Bench) PairedSeries(op results.Op, target time.Duration) *Series {
	s := b.Series(op, max(target, pairedTurns*turnLength))
	s.most = pairedTurns
	return s
}

// Turn takes one turn, or none if no core is quiet and the run can afford to wait. A sample of Eval
// is one line for the sum and, if there are several servers, one for each.
func (s *Series) Turn() (schedule.Turn, error) {
	g := s.bench.lab.gauge
	s.bench.lab.MeasureCollection()
	start := g.Awake()
	run, err := s.setUp()
	if err != nil {
		return schedule.Turn{}, err
	}
	take := s.take
	if s.samples+s.turns == 0 {
		take = s.first
		start = g.Awake() // the first set-up is no part of what a further sample costs
	}
	err = take(run)
	if errors.Is(err, errNotNow) {
		return schedule.Turn{Left: max(s.turnsPerSample()-s.turns, 1), Waited: true}, nil
	}
	if err != nil {
		return schedule.Turn{}, err
	}
	s.cost += g.Awake() - start
	s.turns++
	if left := s.turnsPerSample() - s.turns; left > 0 {
		return schedule.Turn{Left: left}, nil
	}
	return s.close()
}

// setUp returns the operation for the next turn. At the start of a sample, it first renews the bench.
func (s *Series) setUp() (operation, error) {
	// Where a long call finds its data makes no difference, and renewing could cost more than the call.
	if s.turns == 0 && s.call < float64(longCall) {
		if err := s.bench.renew(s.samples); err != nil {
			return nil, err
		}
	}
	return s.bench.operation(s.op, s.inputSets())
}

// first finds out how long a call and its check take, and then takes an ordinary turn.
func (s *Series) first(run operation) error {
	if err := s.timeAndCheck(run, 1, 1, slowCall); err != nil || s.call >= float64(slowCall) {
		return err
	}
	// That call ran on cold caches, so find the true length from slices of 1, 10, 100... calls. These go into
	// no sample and need no check.
	for k := 1; k < s.iterations() || k == 1 && !s.isLong(time.Duration(s.call)); k *= 10 {
		if _, err := s.timeSlices(run, 1, k, 0); err != nil {
			return err
		}
	}
	s.tally = quiet.Tally{}
	run, err := s.bench.operation(s.op, s.inputSets())
	if err != nil {
		return err
	}
	return s.take(run)
}

// maxInputSets is enough to keep a processor from learning the branches of the smallest call.
const maxInputSets = 256

// inputSets returns the number of sets of inputs that the calls cycle through; see [rotation]. It takes as many
// as there are calls in a warm-up. That is more than a processor can learn, and the warm-up still brings every
// set into the cache.
func (s *Series) inputSets() int {
	if s.sets == 0 && !math.IsInf(s.call, 0) {
		s.sets = between(float64(warmLength)/s.call, maxInputSets)
	}
	return max(s.sets, 1)
}

// isLong reports whether a call of that length goes without a warm-up. Prepare fills fresh memory, so it needs
// a warm-up even at lengths at which the other operations do not.
func (s *Series) isLong(call time.Duration) bool {
	return call >= slowCall || call >= longCall && s.op != results.Prepare
}

// maxCalls and maxSlices keep a slice and a turn finite, however fast a call seems.
const maxCalls, maxSlices = 1 << 20, 100

// between rounds x down to a whole number from 1 to most.
func between(x float64, most int) int { return int(min(max(x, 1), float64(most))) }

// iterations is the number of calls in a slice.
func (s *Series) iterations() int {
	// A slice must last for many ticks of the clock, so that one tick more or less does not show.
	const leastTicks = 500
	calls := float64(sliceLength) / s.callWithCheck()
	calls = max(calls, float64(leastTicks*s.bench.lab.gauge.Grain())/s.call)
	if s.op == results.Prepare { // the slice keeps every program until it is checked, so bound their memory
		calls = min(calls, largeProgram/float64(s.bench.Terms()))
	}
	return between(math.Ceil(calls), maxCalls)
}

// callWithCheck is the time that a call counts for when slices and turns are sized. It is more than
// the call's own if its check is slow.
func (s *Series) callWithCheck() float64 { return max(s.call, s.checked/checkAllowance) }

func (s *Series) slicesPerTurn() int {
	turn := max(s.target/time.Duration(s.most), turnLength)
	turn = min(turn, s.target) // a short sample is a single turn
	slice := float64(s.iterations()) * s.callWithCheck()
	return between(float64(turn)/slice, maxSlices)
}

func (s *Series) turnsPerSample() int {
	turn := float64(s.slicesPerTurn()*s.iterations()) * s.callWithCheck()
	return between(math.Round(float64(s.target)/turn), s.most)
}

// take times and checks the slices of an ordinary turn.
func (s *Series) take(run operation) error {
	return s.timeAndCheck(run, s.slicesPerTurn(), s.iterations(), time.Duration(s.call))
}

// timeAndCheck times count slices of k calls each, and then checks their outputs.
func (s *Series) timeAndCheck(run operation, count, k int, call time.Duration) error {
	g := s.bench.lab.gauge
	checks, err := s.timeSlices(run, count, k, call)
	if err != nil {
		return err
	}
	start := g.Now()
	for _, check := range checks {
		err = cmp.Or(err, check())
	}
	s.checked = min(s.checked, s.call+float64(g.Now()-start)/float64(count*k))
	return err
}

// timeSlices times count slices of k calls each, adds them to the tally, and returns their checks. call is
// about how long one call takes. It is 0 if the slices only serve to find that out.
func (s *Series) timeSlices(run operation, count, k int, call time.Duration) (checks []func() error, err error) {
	g := s.bench.lab.gauge
	long := s.isLong(call)
	if long {
		runtime.GC() // so that the garbage of other cells is not collected at this one's cost
	} else {
		// Short calls run with the collector off, and are charged for it afterwards; see [Lab.gcNs].
		defer debug.SetGCPercent(debug.SetGCPercent(-1))
	}
	warm := call > 0 && !long
	if warm && s.garbage.bytes*uint64(count*k) >= reuseFrom { // do this before pinning, or the quiet moment would be over
		if err := warmHeap(run, count*k); err != nil {
			return nil, err
		}
	}
	unpin, err := s.pin(call)
	defer unpin()
	if err != nil {
		return nil, err
	}
	if warm {
		if _, err := run(s.warmCalls(), unmetered); err != nil {
			return nil, err
		}
	}
	var before heapMark
	if long {
		before = markHeap()
	}
	for range count {
		whole, parts, check, err := timeSlice(run, k, s.timer(call))
		if err == nil && call > 0 && !math.IsInf(s.call, 0) { // not while calibrating
			err = clock.Resolves(g.Grain(), whole.Elapsed)
		}
		if err != nil {
			return nil, err
		}
		ns := float64(whole.Elapsed) / float64(k)
		s.tally.Add(whole, k, parts...)
		s.call = min(s.call, max(ns, float64(g.Grain())/float64(k)))
		checks = append(checks, check)
	}
	// Work out the charge for garbage collection.
	switch calls := count * k; {
	case long && g.Alternating() && s.samples > 0:
		// In a pairing, the heap's totals include the other members' garbage. So keep the charge from the first
		// sample, when the members ran one after the other.
	case long:
		after := markHeap()
		s.gc = s.bench.lab.gcNs(s.op, (after.bytes-before.bytes)/uint64(calls), (after.collections-before.collections)/uint32(calls))
	case !s.counted: // count now, when the calls above have filled any sync.Pool
		s.garbage, err = countGarbage(run, 2)
		s.gc = s.bench.lab.gcNs(s.op, s.garbage.bytes, 0)
		s.counted = call > 0
	}
	return checks, err
}

// timer returns the way to time calls that take about the given time.
func (s *Series) timer(call time.Duration) timer {
	g := s.bench.lab.gauge
	if call >= cutFrom && s.bench.isOnOneGoroutine() {
		return g.TimeInPieces
	}
	return g.Time
}

// pin picks the core for a turn of calls that take about the given time.
func (s *Series) pin(call time.Duration) (unpin func(), err error) {
	g := s.bench.lab.gauge
	// Do not look for a quiet core in a sample's first turn. We also report the mean over all
	// moments, and it needs turns that were not picked.
	blind := s.turns == 0 && (s.samples == 0 || s.turnsPerSample() > 1)
	switch {
	case s.bench.cell.Threads > 1: // the threads need several cores
		return func() {}, nil
	case blind:
		return g.PinBlindly(), nil
	}
	unpin, found := g.Pin(call)
	// Calls on a busy core would tell us nothing, so skip this turn. The very first turn runs all the same,
	// because the scheduler must learn what a sample costs.
	if !found && g.Patient() && s.samples+s.turns > 0 {
		return unpin, errNotNow
	}
	return unpin, nil
}

// reuseFrom is the number of bytes allocated per turn from which the turn needs [warmHeap].
const reuseFrom = 256 << 10

// warmHeap maps the memory that the given number of calls will allocate. A program in a steady state
// reuses the same few megabytes and has no page faults. To match that, the calls are made once
// between two collections, so they touch the memory that the timed calls get next.
func warmHeap(run operation, calls int) error {
	runtime.GC()
	defer runtime.GC()
	_, err := run(calls, unmetered)
	return err
}

// warmCalls returns the number of calls that fill the caches and pools before a turn. They are not timed, so
// their outputs need no check.
func (s *Series) warmCalls() int {
	// Calls that allocate much have been through warmHeap. Make only a few more, or they would use up the
	// memory that it mapped for the timed calls.
	if s.garbage.bytes*uint64(s.slicesPerTurn()*s.iterations()) >= reuseFrom {
		return int(min(reuseFrom/4/s.garbage.bytes, 100))
	}
	// Run for long enough to let the clock speed settle, and often enough to fill the cache. Neither may take
	// much longer than the sample itself.
	forTheClock := float64(min(warmLength, s.target)) / s.call
	forTheCache := min(warmPasses, float64(2*s.target)/s.call)
	return between(max(forTheClock, forTheCache), maxCalls)
}

// close ends the sample in progress, and returns its lines.
func (s *Series) close() (turn schedule.Turn, err error) {
	if s.sizes == nil {
		if s.sizes, err = s.bench.Sizes(s.op); err != nil {
			return turn, err
		}
	}
	sample := s.tally.Close(s.bench.lab.gauge)
	values := maps.Clone(s.sizes)
	sample.Ns += s.gc
	sample.Ran += s.gc
	values[results.GCNs] = s.gc
	if s.counted && (s.op == results.Eval || s.op == results.Dec) {
		values[results.AllocsPerOp] = float64(s.garbage.objects)
	}
	if s.op == results.Eval && s.bench.TermByTerm() {
		if values[results.PowerNs], err = s.bench.lab.timePower(); err != nil {
			return turn, err
		}
	}
	if size := values[results.StepBytes]; size > 0 {
		if values[results.ReadNs], err = s.bench.lab.timeReading(int(size)); err != nil {
			return turn, err
		}
	}
	turn = schedule.Turn{Lines: []results.Sample{sample.Line(s.bench.Key(s.op))}, Cost: s.cost, Noise: sample.Noise}
	maps.Copy(turn.Lines[0].Values, values)
	if parts := sample.Parts; len(parts) > 1 { // split the time between the servers as in the median slice
		var all time.Duration
		for _, part := range parts {
			all += part
		}
		for j, part := range parts {
			turn.Lines = append(turn.Lines, sample.Scaled(float64(part)/float64(max(all, 1))).Line(s.bench.Key(results.EvalOf(j+1))))
		}
	}
	s.samples++
	s.turns = 0
	s.cost = 0
	s.counted = false
	return turn, nil
}
