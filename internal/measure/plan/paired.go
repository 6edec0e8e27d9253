package plan

import (
	"strings"

	"example.com/dcled/internal/cell"
	"example.com/dcled/internal/measure/schedule"
	"example.com/dcled/internal/measure/timing"
	"example.com/dcled/results"
)

// A pairing is a group of cells that are sampled together; see [timing.Pairing]. They differ only in their
// scheme, its settings, their back end and its prime. The scheduler sees them as one item.
type pairing struct {
	*timing.Pairing
	stage, item int // where that item is
}

// addPaired adds a cell to its pairing, which the first cell starts.
func (b *builder) addPaired(key results.Key, member schedule.Item) {
	// Take out of the key all that the cells may differ in, and the dimensions that only some schemes have.
	common := cell.OfScheme(cell.WithoutRole(cell.Prime.Without(key), cell.Subject), "")
	p, started := b.pairings[common]
	if !started {
		p = pairing{b.lab.Pairing(), len(b.stages) - 1, len(b.stage().Cells)}
		b.pairings[common] = p
		all := member
		all.Sample = p.Turn
		all.Paired = true
		all.Resume = nil
		b.stage().Cells = append(b.stage().Cells, all)
	}
	p.Add(key.Scheme+" on "+key.Backend, member.Sample)

	all := &b.stages[p.stage].Cells[p.item]
	if started {
		all.Name += " + " + member.Name
	}
	if earlier := all.Resume; member.Resume != nil {
		estimate := key
		estimate.Estimated = true
		all.Resume = func(past schedule.Step) {
			own := past // the step covers all members, and perhaps only some of them were estimated
			own.Estimated = strings.Contains(past.Saved, estimate.String())
			member.Resume(own)
			if earlier != nil {
				earlier(past)
			}
		}
	}
}
