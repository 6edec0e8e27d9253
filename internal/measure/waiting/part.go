package waiting

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"time"

	"example.com/dcled/internal/schemes/workload"
	"example.com/dcled/internal/server/cluster"
	"example.com/dcled/schemes"
)

// partInputs gives 78 quadratic terms: enough to outweigh the fixed costs of Eval,
// and few enough to take well under a second.
const partInputs = 12

// A Part stands in for the [Rig] of a term-by-term scheme, where even one
// request is too long to run. It encrypts only the first few inputs.
type Part struct {
	Info    schemes.Info
	Servers cluster.Description

	rig        *Rig
	least      *pool   // on one input: little but the fixed costs
	extraBytes float64 // what the whole program adds to a request on the wire, if it is new
	scale      float64 // the whole's terms beyond least's, over the part's
}

// OpenPart is [Open] for a part of the terms.
func OpenPart(ctx context.Context, s Setup) (*Part, error) {
	entry, err := s.Catalog.Scheme(s.Config.Scheme)
	if err != nil {
		return nil, err
	}
	if !entry.TermByTerm {
		return nil, fmt.Errorf("%s does not work term by term, so a part of the terms does not predict the whole", entry.Name)
	}
	if err := s.Size.Check(s.degree()); err != nil {
		return nil, err
	}
	// Constant and linear terms need no public-key work.
	costly := func(size workload.Size) float64 { return float64(size.Products(s.degree())) }
	whole, least := s.Size, s.Size.Shrunk(1)
	s.Size = whole.Shrunk(partInputs)
	p := &Part{scale: 1}
	if costly(whole) > costly(s.Size) {
		p.scale = (costly(whole) - costly(least)) / (costly(s.Size) - costly(least))
	}
	if p.rig, err = Open(ctx, s); err != nil {
		return nil, err
	}
	if p.least, err = p.rig.register(ctx, least); err != nil {
		p.Close()
		return nil, err
	}
	p.Info, p.Servers = p.rig.Info, p.rig.Servers
	if s.NewPrograms != nil && p.Servers.Transport == cluster.GRPC {
		added := whole.TermBytes(s.degree(), p.Info.Modulus) - s.Size.TermBytes(s.degree(), p.Info.Modulus)
		p.extraBytes = float64(int64(p.Info.Servers) * added)
	}
	return p, nil
}

// Close releases the servers.
func (p *Part) Close() error { return p.rig.Close() }

// Forecast predicts bursts on all the terms. For about the given time, and at
// least once, it runs a round of requests on one input and a round on the part.
// Only the difference between them is scaled.
func (p *Part) Forecast(ctx context.Context, budget time.Duration) (Forecast, error) {
	now, workers := p.rig.setup.Gauge.Now, p.Servers.Workers
	start := now()
	var least, part []Stats
	for last := time.Duration(0); len(part) == 0 || now()-start+last <= budget; {
		began := now()
		a, err := p.rig.measure(ctx, p.least, make([]request, workers))
		if err != nil {
			return Forecast{}, err
		}
		b, err := p.rig.Burst(ctx, workers)
		if err != nil {
			return Forecast{}, err
		}
		least, part, last = append(least, a), append(part, b), now()-began
	}
	forecast := fitTerms(workers, median(least), median(part), p.scale)
	forecast.wireBytes += p.extraBytes
	return forecast, nil
}

// fitTerms relies on one server doing nearly all of the work in Eval. That
// server and the client's decryption overlap, so the slower sets the pace.
func fitTerms(workers int, least, part Stats, scale float64) Forecast {
	eval := float64(part.Busy) + (scale-1)*float64(max(part.Busy-least.Busy, 0))
	rest := float64(max(part.Mean-part.Busy, 0))
	return Forecast{workers, eval + rest, max(eval, rest), part.WireBytes, time.Duration(eval)}
}

// median returns the burst with the median time in Eval.
func median(bursts []Stats) Stats {
	slices.SortFunc(bursts, func(a, b Stats) int { return cmp.Compare(a.Busy, b.Busy) })
	return bursts[(len(bursts)-1)/2]
}
