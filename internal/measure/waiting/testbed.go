// Package waiting measures how long requests wait at a scheme's servers: in
// bursts that arrive at once, and under a steady load. It is the same code for
// every transport.
//
// Servers and client all work first come, first served, each with the same
// number of workers. A request waits from its arrival until the client holds its
// decrypted result.
package waiting

import (
	"cmp"
	"context"
	"fmt"
	"time"

	"example.com/dcled/catalog"
	"example.com/dcled/field"
	"example.com/dcled/internal/cell"
	"example.com/dcled/internal/measure/quiet"
	"example.com/dcled/internal/schemes/workload"
	"example.com/dcled/internal/server/cluster"
	"example.com/dcled/results"
	"example.com/dcled/schemes"
	"example.com/dcled/schemes/poly"
)

// Programs is the number of distinct programs that requests take in turn.
const Programs = 4

// A Setup says what a testbed runs.
type Setup struct {
	Catalog catalog.Catalog
	Gauge   *quiet.Gauge // provides the clock
	Config  catalog.Config
	Size    workload.Size
	Seed    uint64 // of the messages, the programs and the times of arrival
	Cluster cluster.Options

	// NewPrograms, if set, makes each request bring its program, from one of these pools.
	NewPrograms *Pools
	// Reused makes each request name a registered program, and the labels of a second batch.
	Reused bool
	// Line carries the requests that are measured. Setting up and warming up do without it.
	Line cell.Line
}

// For returns the setup with all that a cell says. It drops NewPrograms unless the cell needs them.
func (s Setup) For(k results.Key) Setup {
	s.Config = cell.Config(k)
	s.Size = cell.SizeOf(k)
	s.Cluster.Workers = k.Workers
	s.Cluster.Transport = cluster.Transport(k.Transport)
	s.Reused = k.Program == results.ReusedProgram
	s.Line = cell.LineOf(k)
	if k.Program != results.NewProgram {
		s.NewPrograms = nil
	}
	return s
}

func (s Setup) degree() int { return cmp.Or(s.Config.Degree, 2) }

// A Testbed is a client and its servers, ready for requests: the shares are uploaded, and the
// programs are registered unless each request brings its own. It runs one measurement at a time.
// Once a measurement has failed, all later ones fail too, because its requests may still be in the
// queues.
type Testbed struct {
	Info    schemes.Info        // the client's scheme
	Servers cluster.Description // what the servers run

	setup   Setup
	scheme  schemes.Scheme
	client  schemes.Client
	cluster cluster.Cluster
	pool    *pool
	loads   uint64        // the number run so far, which gives each load its own arrival times
	pace    time.Duration // the shortest time per request seen in a burst; 0 for a term-by-term scheme
	opening Stats         // the first burst, on cold caches and without the line
	failed  error
}

// Open sets a testbed up, and warms it up with a request for each program
// unless the scheme works term by term. For such a scheme see also [OpenReduced].
func Open(ctx context.Context, s Setup) (*Testbed, error) {
	entry, err := s.Catalog.Scheme(s.Config.Scheme)
	if err != nil {
		return nil, err
	}
	if err := s.Size.Check(s.degree()); err != nil {
		return nil, err
	}
	s.Cluster.Tabulate = true
	tb := &Testbed{setup: s}
	if tb.scheme, err = s.Catalog.NewScheme(s.Config); err != nil {
		return nil, err
	}
	if tb.cluster, err = cluster.Open(ctx, s.Catalog, s.Config, s.Cluster); err != nil {
		return nil, err
	}
	tb.Info = tb.scheme.Info()
	tb.Servers = tb.cluster.Describe()
	if err = tb.upload(ctx); err == nil {
		tb.pool, err = tb.register(ctx, s.Size)
	}
	if err == nil && !entry.TermByTerm {
		tb.opening, err = tb.unshapedBurst(ctx, Programs)
		tb.pace = tb.opening.Elapsed / Programs
	}
	if err != nil {
		tb.Close()
		return nil, err
	}
	return tb, nil
}

// Close releases the servers.
func (tb *Testbed) Close() error { return tb.cluster.Close() }

func (tb *Testbed) upload(ctx context.Context) (err error) {
	if tb.client, err = tb.scheme.KeyGen(); err != nil {
		return err
	}
	batches, err := tb.poolID(tb.setup.Size).batches()
	if err != nil {
		return err
	}
	for _, data := range batches {
		shares, err := tb.client.Encrypt(data.Labels, data.Messages)
		if err != nil {
			return err
		}
		if err := tb.cluster.Upload(ctx, shares); err != nil {
			return err
		}
	}
	return nil
}

func (tb *Testbed) poolID(size workload.Size) poolID {
	return poolID{tb.Info.Modulus, size, tb.setup.degree(), tb.setup.Seed, tb.setup.Reused}
}

// register returns a pool of programs on the first size.N inputs.
func (tb *Testbed) register(ctx context.Context, size workload.Size) (*pool, error) {
	id := tb.poolID(size)
	if tb.setup.NewPrograms != nil {
		return tb.setup.NewPrograms.get(id)
	}
	return newPool(id, func(p *program, i int, f *poly.Polynomial, labels *schemes.Labels) (err error) {
		if p.id, err = tb.cluster.Register(ctx, f, labels); err != nil {
			return fmt.Errorf("registering program %d of %d: %w", i+1, Programs, err)
		}
		p.prepared, err = tb.scheme.Prepare(f, labels)
		return err
	})
}

func (tb *Testbed) submit(ctx context.Context, q *request) (*cluster.Pending, error) {
	if q.encoded != nil {
		return tb.cluster.SubmitEncoded(ctx, q.encoded)
	}
	if q.labels != nil {
		return tb.cluster.SubmitReused(ctx, q.program.id, q.labels)
	}
	return tb.cluster.Submit(ctx, q.program.id)
}

func (tb *Testbed) decrypt(q *request, answers []schemes.Answer) (field.Elem, error) {
	if q.encoded != nil {
		return schemes.DecryptEncoded(tb.scheme, tb.client, q.encoded, answers)
	}
	p := q.program.prepared
	if q.labels != nil {
		var err error
		if p, err = workload.Reuse(p, q.labels); err != nil {
			return field.Elem{}, err
		}
	}
	return tb.client.Decrypt(p, answers)
}
