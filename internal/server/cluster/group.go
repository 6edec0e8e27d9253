package cluster

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"example.com/dcled/catalog"
	"example.com/dcled/internal/cell"
	"example.com/dcled/internal/schemes/locate"
	"example.com/dcled/internal/server/node"
	"example.com/dcled/internal/server/remote"
	"example.com/dcled/schemes"
	"example.com/dcled/schemes/poly"
)

var errClosed = errors.New("the cluster is closed")

// A server is one position of a cluster, over either transport.
type server interface {
	Upload(ctx context.Context, batch schemes.Shares) error
	Register(ctx context.Context, id uint32, f *poly.Polynomial, labels *schemes.Labels) error
	Submit(ctx context.Context, id uint32, done func(node.Result)) error
	SubmitEncoded(ctx context.Context, program []byte, done func(node.Result)) error
	SubmitReused(ctx context.Context, id uint32, labels []byte, done func(node.Result)) error
	Shape(*remote.Shaper)
	Clear(ctx context.Context) error
	Address() string
	Backend() string
	WireBytes() int64
	SentBytes() int64
	Close()
}

// group implements [Cluster].
type group struct {
	ctx  context.Context // ends with the first server that is lost, and says why
	fail context.CancelCauseFunc

	transport Transport
	workers   int
	info      schemes.Info
	entry     catalog.Scheme
	servers   []server
	children  []*remote.Child
	closing   sync.Once
	programs  atomic.Uint32
}

// blame names the server at an index as the source of err.
func blame(index int, address string, err error) error {
	if address != "" {
		address = " at " + address
	}
	return fmt.Errorf("server %d%s: %w", index+1, address, err)
}

// explain returns the error to report for a failure at server index j. If the caller or the cluster
// has stopped, that is the real cause, and the server is not blamed.
func (g *group) explain(ctx context.Context, j int, err error) error {
	if stopped := g.stopped(ctx); stopped != nil {
		return stopped
	}
	return blame(j, g.servers[j].Address(), err)
}

func (g *group) stopped(ctx context.Context) error {
	if ctx.Err() != nil {
		return context.Cause(ctx)
	}
	if g.ctx.Err() != nil {
		return context.Cause(g.ctx)
	}
	return nil
}

// each calls do for all servers at once.
func (g *group) each(ctx context.Context, do func(j int, s server) error) error {
	if err := g.stopped(ctx); err != nil {
		return err
	}
	var all errgroup.Group
	for j, s := range g.servers {
		all.Go(func() error {
			if err := do(j, s); err != nil {
				return g.explain(ctx, j, err)
			}
			return nil
		})
	}
	return all.Wait()
}

func (g *group) Upload(ctx context.Context, shares []schemes.Shares) error {
	if len(shares) != len(g.servers) {
		return fmt.Errorf("%d batches of shares for %d servers", len(shares), len(g.servers))
	}
	// Check before sending anything, since a server that refuses the wrong shares has already seen
	// them.
	for j, batch := range shares {
		if batch == nil || batch.Server() != j+1 {
			return fmt.Errorf("batch %d does not hold the shares of server %d", j+1, j+1)
		}
	}
	return g.each(ctx, func(j int, s server) error { return s.Upload(ctx, shares[j]) })
}

func (g *group) Register(ctx context.Context, f *poly.Polynomial, labels *schemes.Labels) (ProgramID, error) {
	if f == nil || labels.Len() != f.Inputs() {
		return 0, errors.New("a program needs a polynomial and one label for each of its inputs")
	}
	if g.entry.AtClient {
		var err error
		if f, err = locate.StandIn(f); err != nil {
			return 0, err
		}
	}
	id := g.programs.Add(1)
	return ProgramID(id), g.each(ctx, func(_ int, s server) error { return s.Register(ctx, id, f, labels) })
}

func (g *group) Shape(line cell.Line) {
	shaper := remote.NewShaper(line)
	for _, s := range g.servers {
		s.Shape(shaper)
	}
}

func (g *group) Clear(ctx context.Context) error {
	return g.each(ctx, func(_ int, s server) error { return s.Clear(ctx) })
}

func (g *group) WireBytes() (total int64) {
	for _, s := range g.servers {
		total += s.WireBytes()
	}
	return total
}

func (g *group) SentBytes() (total int64) {
	for _, s := range g.servers {
		total += s.SentBytes()
	}
	return total
}

func (g *group) Describe() Description {
	var backends []string
	for _, s := range g.servers {
		backends = append(backends, s.Backend())
	}
	if same := slices.Compact(slices.Clone(backends)); len(same) == 1 {
		backends = same
	}
	return Description{g.transport, g.workers, strings.Join(backends, "+")}
}

func (g *group) Close() error {
	g.closing.Do(func() {
		g.fail(errClosed)
		for _, s := range g.servers {
			s.Close()
		}
		for _, child := range g.children {
			child.Stop()
		}
	})
	return nil
}
