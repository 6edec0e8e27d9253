package timing

import (
	"context"
	"fmt"
	"math/rand/v2"
	"time"

	"example.com/dcled/internal/measure/quiet"
	"example.com/dcled/internal/measure/schedule"
	"example.com/dcled/results"
)

// A Pairing samples several cells together, for the sake of their ratios. The cells, its members, take turns of
// about a millisecond on one core, even in the middle of a long call. Whatever else the machine does then slows
// them at the same moments, so the ratio of their times holds even on a core that is never quiet.
type Pairing struct {
	gauge    *quiet.Gauge
	names    []string
	samplers []schedule.Sampler
	members  []*quiet.Member
	last     time.Duration // the length of the last sample; 0 before the first
}

// Pairing returns a pairing that has no members yet.
func (l *Lab) Pairing() *Pairing { return &Pairing{gauge: l.gauge} }

// Add adds a cell. Its name goes into errors.
func (p *Pairing) Add(name string, sample schedule.Sampler) {
	p.names = append(p.names, name)
	p.samplers = append(p.samplers, sample)
	p.members = append(p.members, new(quiet.Member))
}

// Turn takes a whole sample of every member. With several members, the first call returns no sample, because it
// only finds out how many turns each takes. Nor is there a sample if no core is quiet and the run can afford to
// wait.
func (p *Pairing) Turn(ctx context.Context) (schedule.Turn, error) {
	start := p.gauge.Awake()
	restore := withoutCollections() // or one member's garbage would be collected at another's cost
	defer restore()
	unpin, found := p.gauge.Pin(p.last)
	defer unpin()
	if !found && p.gauge.Patient() && p.last > 0 {
		return schedule.Turn{Left: 1, Waited: true}, nil
	}

	turns := make([]schedule.Turn, len(p.members))
	for i, m := range p.members {
		m.Run = func() (err error) {
			if turns[i], err = p.sample(ctx, p.samplers[i]); err != nil {
				return fmt.Errorf("%s: %w", p.names[i], err)
			}
			return nil
		}
	}
	if err := p.gauge.Alternate(p.members); err != nil {
		return schedule.Turn{}, err
	}
	isFirst := p.last == 0
	p.last = max(p.gauge.Awake()-start, 1)
	if isFirst && len(turns) > 1 { // the members ran one after the other, to find out how many turns each takes
		return schedule.Turn{Left: 1}, nil
	}
	all := schedule.Turn{Cost: p.last}
	// Lines with the same number were taken together. It is random, so that no line of another run has it.
	pair := float64(1 + rand.IntN(999_999_999))
	for _, turn := range turns {
		if len(turns) > 1 && tookTurns(turn.Lines[0]) {
			turn.Lines[0].Values[results.Pair] = pair
		}
		all.Lines = append(all.Lines, turn.Lines...)
		all.Noise = max(all.Noise, turn.Noise)
	}
	return all, nil
}

// tookTurns reports whether a member really alternated with the others. It did not if its calls were long and
// could not be cut into short pieces.
func tookTurns(line results.Sample) bool {
	piece := line.Values[results.NsPerOp] / max(line.Values[results.Pieces], 1)
	return line.Key.Estimated || piece < float64(longCall)
}

// sample takes the turns of one member until its sample is complete.
func (p *Pairing) sample(ctx context.Context, takeTurn schedule.Sampler) (schedule.Turn, error) {
	for {
		turn, err := takeTurn(ctx)
		if err != nil || turn.Left == 0 {
			return turn, err
		}
		p.gauge.HandOver()
	}
}
