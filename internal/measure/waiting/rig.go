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
	"errors"
	"fmt"
	"time"

	"example.com/dcled/catalog"
	"example.com/dcled/field"
	"example.com/dcled/internal/measure/quiet"
	"example.com/dcled/internal/schemes/workload"
	"example.com/dcled/internal/server/cluster"
	"example.com/dcled/schemes"
	"example.com/dcled/schemes/poly"
)

// Programs is the number of distinct programs that requests take in turn.
const Programs = 4

// A Setup says what a rig runs.
type Setup struct {
	Catalog catalog.Catalog
	Gauge   *quiet.Gauge // has the clock
	Config  catalog.Config
	Size    workload.Size
	Seed    uint64 // of the messages, the programs and the times of arrival
	Cluster cluster.Options

	// NewPrograms, if set, makes each request bring its program, from one of these pools.
	NewPrograms *Pools
}

func (s Setup) degree() int { return cmp.Or(s.Config.Degree, 2) }

// A Rig is a client and its servers, with shares uploaded and programs
// registered, unless they are new. It runs one measurement at a time. After one has failed so do all
// later ones, since its requests may still be in the queues.
type Rig struct {
	Info    schemes.Info        // the client's scheme
	Servers cluster.Description // what the servers run

	setup   Setup
	scheme  schemes.Scheme
	client  schemes.Client
	cluster cluster.Cluster
	pool    *pool
	loads   uint64        // run so far; each has its own arrivals
	pace    time.Duration // between two results of a burst, at best; 0 term by term
	failed  error
}

// Open sets a rig up, and warms it up with a request for each program
// unless the scheme works term by term. For such a scheme see also [OpenPart].
func Open(ctx context.Context, s Setup) (*Rig, error) {
	entry, err := s.Catalog.Scheme(s.Config.Scheme)
	if err != nil {
		return nil, err
	}
	if err := s.Size.Check(s.degree()); err != nil {
		return nil, err
	}
	r := &Rig{setup: s}
	if r.scheme, err = s.Catalog.NewScheme(s.Config); err != nil {
		return nil, err
	}
	if r.cluster, err = cluster.Open(ctx, s.Catalog, s.Config, s.Cluster); err != nil {
		return nil, err
	}
	r.Info, r.Servers = r.scheme.Info(), r.cluster.Describe()
	if s.NewPrograms != nil && r.Servers.Old {
		err = errors.New("a server is too old to take a program with its request; update it, or leave out --program new")
	} else if err = r.upload(ctx); err == nil {
		r.pool, err = r.register(ctx, s.Size)
	}
	if err == nil && !entry.TermByTerm {
		var first Stats
		first, err = r.measure(ctx, r.pool, make([]request, Programs))
		r.pace = first.Elapsed / Programs
	}
	if err != nil {
		r.Close()
		return nil, err
	}
	return r, nil
}

// Close releases the servers.
func (r *Rig) Close() error { return r.cluster.Close() }

func (r *Rig) upload(ctx context.Context) error {
	data, err := workload.New(r.Info.Modulus, r.setup.Size.N, r.setup.Seed)
	if err != nil {
		return err
	}
	if r.client, err = r.scheme.KeyGen(); err != nil {
		return err
	}
	shares, err := r.client.Encrypt(data.Labels, data.Messages)
	if err != nil {
		return err
	}
	return r.cluster.Upload(ctx, shares)
}

// register returns a pool of programs on the first size.N inputs.
func (r *Rig) register(ctx context.Context, size workload.Size) (*pool, error) {
	id := poolID{r.Info.Modulus, size, r.setup.degree(), r.setup.Seed}
	if r.setup.NewPrograms != nil {
		return r.setup.NewPrograms.get(id)
	}
	return newPool(id, func(p *program, i int, f *poly.Polynomial, labels *schemes.Labels) (err error) {
		if p.id, err = r.cluster.Register(ctx, f, labels); err != nil {
			return fmt.Errorf("registering program %d of %d: %w", i+1, Programs, err)
		}
		p.prepared, err = r.scheme.Prepare(f, labels)
		return err
	})
}

func (r *Rig) submit(ctx context.Context, q *request) (*cluster.Pending, error) {
	if q.encoded != nil {
		return r.cluster.SubmitEncoded(ctx, q.encoded)
	}
	return r.cluster.Submit(ctx, q.program.id)
}

func (r *Rig) decrypt(q *request, answers []schemes.Answer) (field.Elem, error) {
	if q.encoded != nil {
		return schemes.DecryptEncoded(r.scheme, r.client, q.encoded, answers)
	}
	return r.client.Decrypt(q.program.prepared, answers)
}
