package waiting

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"example.com/dcled/internal/cell"
	"example.com/dcled/internal/schemes/workload"
	"example.com/dcled/internal/server/cluster"
	"example.com/dcled/schemes"
)

// reducedInputs is the size of the small program that a [Reduced] runs. It gives 78 quadratic terms: enough to
// outweigh the fixed costs of Eval, and few enough to take well under a second.
const reducedInputs = 12

// CanReduce reports whether the time for programs of this size can be predicted from a smaller program.
func CanReduce(size workload.Size) bool {
	_, _, ok := size.Shrunk(reducedInputs)
	return ok
}

// A Reduced is a [Testbed] with only the first few inputs. It forecasts the waits of a term-by-term
// scheme, for which even one request at the full size takes too long to run.
type Reduced struct {
	Info    schemes.Info
	Servers cluster.Description

	testbed    *Testbed
	one        *pool   // programs on one input, which cost little more than the fixed part of Eval
	extraBytes float64 // the bytes that a new program of the full size would add to a request
	// scale is the number of products at the full size over that at the reduced size. Neither number includes
	// the products on one input.
	scale float64
}

// OpenReduced is like [Open], but reduces the size that the setup names.
func OpenReduced(ctx context.Context, s Setup) (*Reduced, error) {
	entry, err := s.Catalog.Scheme(s.Config.Scheme)
	if err != nil {
		return nil, err
	}
	if !entry.TermByTerm {
		return nil, fmt.Errorf("%s does not work term by term, so a small program does not predict a large one", entry.Name)
	}
	whole := s.Size
	one, few, ok := whole.Shrunk(reducedInputs)
	if !ok {
		return nil, errors.New("no small program predicts those of this shape")
	}
	s.Size = few
	s.Line = cell.Line{} // see [Forecast]
	r := &Reduced{scale: 1}
	if whole.Products > few.Products { // constant and linear terms need no public-key work
		r.scale = float64(whole.Products-one.Products) / float64(few.Products-one.Products)
	}
	if r.testbed, err = Open(ctx, s); err != nil {
		return nil, err
	}
	if r.one, err = r.testbed.register(ctx, one); err != nil {
		r.Close()
		return nil, err
	}
	r.Info = r.testbed.Info
	r.Servers = r.testbed.Servers
	if s.NewPrograms != nil && r.Servers.Transport == cluster.GRPC {
		added := whole.TermBytes(r.Info.Modulus) - few.TermBytes(r.Info.Modulus)
		r.extraBytes = float64(int64(r.Info.Servers) * added)
	}
	return r, nil
}

// Close releases the servers.
func (r *Reduced) Close() error { return r.testbed.Close() }

// Forecast predicts bursts at the full size. For about the given time, and at least once, it runs a
// round of requests on one input and a round on the reduced program. Only the difference between
// them is scaled, so fixed costs count once.
func (r *Reduced) Forecast(ctx context.Context, budget time.Duration) (Forecast, error) {
	now := r.testbed.setup.Gauge.Awake
	workers := r.Servers.Workers
	start := now()
	var one, few []Stats
	for last := time.Duration(0); len(few) == 0 || now()-start+last <= budget; {
		began := now()
		a, err := r.testbed.measure(ctx, r.one, make([]request, workers))
		if err != nil {
			return Forecast{}, err
		}
		b, err := r.testbed.Burst(ctx, workers)
		if err != nil {
			return Forecast{}, err
		}
		one = append(one, a)
		few = append(few, b)
		last = now() - began
	}
	forecast := fitTerms(workers, median(one), median(few), r.scale)
	forecast.wireBytes += r.extraBytes
	forecast.sentBytes += r.extraBytes
	return forecast, nil
}

// fitTerms makes a forecast by scaling up the time in Eval from the two small programs. It relies on one server
// doing nearly all of the work in Eval. That server works at the same time as the client decrypts, so the
// slower of the two sets the pace.
func fitTerms(workers int, one, few Stats, scale float64) Forecast {
	eval := float64(few.Busy) + (scale-1)*float64(max(few.Busy-one.Busy, 0))
	rest := float64(max(few.Mean-few.Busy, 0))
	return Forecast{workers, eval + rest, max(eval, rest), few.WireBytes, few.SentBytes, time.Duration(eval)}
}

// median returns the burst with the median time in Eval.
func median(bursts []Stats) Stats {
	slices.SortFunc(bursts, func(a, b Stats) int { return cmp.Compare(a.Busy, b.Busy) })
	return bursts[(len(bursts)-1)/2]
}
