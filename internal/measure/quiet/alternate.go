package quiet

import "iter"

// A Member is one of several measurements that take turns on one core. Its turn lasts until it gives way to the
// others.
type Member struct {
	// Run takes the measurement. It gives way to the other members between the pieces of a long call, and
	// wherever it calls [Gauge.HandOver].
	Run func() error
	// Turns is the number of turns that Run took last time, or 0. [Gauge.Alternate] updates it.
	Turns int
}

// Alternate runs the members in turns, so that a busy spell of the core slows all of them. The next turn always
// goes to the member that has done the smallest share of its work. So a short member is spread over the whole
// length of a long one, and all end together. A member whose Turns is still 0 has no known length, and runs in
// one go.
//
// The caller must have called [Gauge.Pin]. If a member calls Pin too, that does nothing.
func (g *Gauge) Alternate(members []*Member) error {
	defer func() { g.handOver = nil }()
	g.sought = false // we searched for a quiet core only at the start, not before each turn
	runners := make([]*runner, len(members))
	for i, m := range members {
		runners[i] = g.newRunner(m)
		defer runners[i].stop() // after an error, that lets the others run to their end
	}
	for {
		r := furthestBehind(runners)
		if r == nil {
			break
		}
		r.turns++
		_, r.running = r.resume()
		if r.err != nil {
			return r.err
		}
	}
	for _, r := range runners {
		r.Turns = r.turns
	}
	return nil
}

// A runner runs a member as a coroutine. A coroutine runs on the thread of whoever resumes it, so all members
// stay on the pinned core.
type runner struct {
	*Member
	resume  func() (struct{}, bool)
	stop    func()
	running bool
	turns   int // so far
	err     error
}

func (g *Gauge) newRunner(m *Member) *runner {
	r := &runner{Member: m, running: true}
	r.resume, r.stop = iter.Pull(func(yield func(struct{}) bool) {
		var handOver func()
		handOver = func() {
			yield(struct{}{})
			g.handOver = handOver // the others have set their own meanwhile
		}
		g.handOver = handOver
		r.err = m.Run()
	})
	return r
}

// furthestBehind returns the running member that has done the least share of its turns, or nil.
func furthestBehind(runners []*runner) (behind *runner) {
	for _, r := range runners {
		if r.running && (behind == nil || r.progress() < behind.progress()) {
			behind = r
		}
	}
	return behind
}

// progress is how far the member will be in the middle of its next turn, from 0 to about 1.
func (r *runner) progress() float64 {
	if r.Turns == 0 {
		return 0
	}
	return (float64(r.turns) + 0.5) / float64(r.Turns)
}

// HandOver lets the other members have their turns. It reports whether the caller is a member; if not, it does
// nothing.
func (g *Gauge) HandOver() bool {
	if g.handOver == nil {
		return false
	}
	g.handOver()
	return true
}

// Alternating reports whether the caller is a member, and so shares the core with others.
func (g *Gauge) Alternating() bool { return g.handOver != nil }
