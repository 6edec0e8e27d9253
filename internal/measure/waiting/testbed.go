package waiting

import (
	"context"
	"fmt"
	"time"

	"example.com/dcled/catalog"
	"example.com/dcled/field"
	"example.com/dcled/internal/cell"
	"example.com/dcled/internal/measure/quiet"
	"example.com/dcled/internal/schemes/locate"
	"example.com/dcled/internal/schemes/workload"
	"example.com/dcled/internal/server/cluster"
	"example.com/dcled/results"
	"example.com/dcled/schemes"
	"example.com/dcled/schemes/poly"
)

// Programs is the number of different programs that requests cycle through. If one request asks several
// programs, all requests ask the same ones.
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
	// StoresOnly sets the testbed up for [Testbed.Store], and for nothing else.
	StoresOnly bool
	// Line is the simulated link that carries the measured requests. Setting up and warming up do without it.
	Line cell.Line
}

// For returns the setup filled in for one cell. It drops NewPrograms unless the cell's requests bring new
// programs.
func (s Setup) For(k results.Key, size workload.Size) Setup {
	s.Config = cell.Config(k)
	s.Size = size
	s.Cluster.Workers = k.Workers
	s.Cluster.Transport = cluster.Transport(k.Transport)
	s.Reused = k.Program == results.ReusedProgram
	s.Line = cell.LineOf(k)
	if k.Program != results.NewProgram {
		s.NewPrograms = nil
	}
	return s
}

// A Testbed is a client and its servers, ready for requests: the shares are uploaded, and the
// programs are registered unless each request brings its own. It runs one measurement at a time.
// Once a measurement has failed, all later ones fail too, because its requests may still be in the
// queues.
type Testbed struct {
	Info    schemes.Info        // the client's scheme
	Servers cluster.Description // what the servers run

	setup    Setup
	atClient bool    // see catalog.Scheme
	stored   *stored // nil unless it only stores
	scheme   schemes.Scheme
	client   schemes.Client
	cluster  cluster.Cluster
	pool     *pool
	loads    uint64        // the number run so far, which gives each load its own arrival times
	pace     time.Duration // the shortest time per request seen in a burst; 0 for a term-by-term scheme
	opening  Stats         // the first burst, on cold caches and without the link
	failed   error
}

// Open sets a testbed up, and warms it up with a request for each program
// unless the scheme works term by term. For such a scheme see also [OpenReduced].
func Open(ctx context.Context, s Setup) (*Testbed, error) {
	entry, err := s.Catalog.Scheme(s.Config.Scheme)
	if err != nil {
		return nil, err
	}
	s.Cluster.Tabulate = true
	tb := &Testbed{setup: s, atClient: entry.AtClient}
	if tb.scheme, err = s.Catalog.NewScheme(s.Config); err != nil {
		return nil, err
	}
	if tb.cluster, err = cluster.Open(ctx, s.Catalog, s.Config, s.Cluster); err != nil {
		return nil, err
	}
	tb.Info = tb.scheme.Info()
	tb.Servers = tb.cluster.Describe()
	if tb.client, err = tb.scheme.KeyGen(); err == nil {
		err = tb.fill(ctx, !entry.TermByTerm || s.Size.Programs > 1)
	}
	if err != nil {
		tb.Close()
		return nil, err
	}
	return tb, nil
}

// Close releases the servers.
func (tb *Testbed) Close() error { return tb.cluster.Close() }

// fill gives the servers the shares and the programs.
func (tb *Testbed) fill(ctx context.Context, warm bool) (err error) {
	if tb.setup.StoresOnly {
		if tb.stored, err = newStored(tb.Info.Modulus, tb.setup); err == nil && warm {
			_, err = tb.storeOnce(ctx, cell.Line{})
		}
		return err
	}
	batches, err := tb.poolID(tb.setup.Size).batches()
	if err != nil {
		return err
	}
	for _, data := range batches {
		if err := tb.upload(ctx, data.Labels, data.Messages); err != nil {
			return err
		}
	}
	if tb.pool, err = tb.register(ctx, tb.setup.Size); err != nil || !warm {
		return err
	}
	tb.opening, err = tb.unshapedBurst(ctx, Programs)
	tb.pace = tb.opening.Elapsed / Programs
	return err
}

func (tb *Testbed) upload(ctx context.Context, labels *schemes.Labels, messages []field.Elem) error {
	shares, err := tb.client.Encrypt(labels, messages)
	if err != nil {
		return err
	}
	return tb.cluster.Upload(ctx, shares)
}

func (tb *Testbed) poolID(size workload.Size) poolID {
	return poolID{modulus: tb.Info.Modulus, size: size, seed: tb.setup.Seed, reused: tb.setup.Reused}
}

// register returns a pool of programs on the first size.N inputs.
func (tb *Testbed) register(ctx context.Context, size workload.Size) (*pool, error) {
	id := tb.poolID(size)
	asked := func(fs []*poly.Polynomial) ([]*poly.Polynomial, error) {
		return locate.Asked(tb.atClient, tb.client, fs)
	}
	if tb.setup.NewPrograms != nil {
		if tb.atClient && size.Programs > 1 {
			id.scheme = tb.Info.Name
		}
		return tb.setup.NewPrograms.get(id, asked)
	}
	return newPool(id, func(v *variant, fs []*poly.Polynomial, labels *schemes.Labels) error {
		sent, err := asked(fs)
		if err != nil {
			return err
		}
		v.ids = make([]cluster.ProgramID, len(sent))
		for i, f := range sent {
			if v.ids[i], err = tb.cluster.Register(ctx, f, labels); err != nil {
				return fmt.Errorf("registering a program: %w", err)
			}
		}
		v.prepared, err = workload.Prepare(tb.scheme, fs, labels)
		return err
	})
}

// submit sends each program of a request.
func (tb *Testbed) submit(ctx context.Context, q *request) (pending []*cluster.Pending, err error) {
	pending = make([]*cluster.Pending, max(len(q.sent), len(q.variant.ids)))
	for i := 0; i < len(pending) && err == nil; i++ {
		switch {
		case q.sent != nil:
			pending[i], err = tb.cluster.SubmitEncoded(ctx, q.sent[i])
		case q.Labels != nil:
			pending[i], err = tb.cluster.SubmitReused(ctx, q.variant.ids[i], q.Labels)
		default:
			pending[i], err = tb.cluster.Submit(ctx, q.variant.ids[i])
		}
	}
	return pending, err
}

// receive waits for the answers to a request, and decrypts them.
func (tb *Testbed) receive(ctx context.Context, q *request, pending []*cluster.Pending) error {
	answers := make([][]schemes.Answer, len(pending))
	q.busy = 0
	for i, p := range pending {
		reply, err := p.Wait(ctx)
		if err != nil {
			return err
		}
		answers[i] = reply.Answers
		q.busy += reply.Busy
	}
	return q.Decrypt(q.results, tb.scheme, tb.client, answers)
}
