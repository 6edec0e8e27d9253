package cluster

import (
	"context"
	"sync/atomic"

	"example.com/dcled/internal/schemes/locate"
	"example.com/dcled/internal/server/node"
	"example.com/dcled/schemes"
)

// Pending is a request that the servers have yet to answer.
type Pending struct {
	group   *group
	results []node.Result
	missing atomic.Int32
	done    chan struct{}
}

func (g *group) Submit(ctx context.Context, id ProgramID) (*Pending, error) {
	return g.submit(ctx, func(s server, done func(node.Result)) error { return s.Submit(ctx, uint32(id), done) })
}

func (g *group) SubmitReused(ctx context.Context, id ProgramID, labels []byte) (*Pending, error) {
	return g.submit(ctx, func(s server, done func(node.Result)) error { return s.SubmitReused(ctx, uint32(id), labels, done) })
}

func (g *group) SubmitEncoded(ctx context.Context, program []byte) (_ *Pending, err error) {
	if g.entry.AtClient {
		if program, err = locate.EncodedStandIn(&g.info, program); err != nil {
			return nil, err
		}
	}
	return g.submit(ctx, func(s server, done func(node.Result)) error { return s.SubmitEncoded(ctx, program, done) })
}

func (g *group) submit(ctx context.Context, to func(s server, done func(node.Result)) error) (*Pending, error) {
	if err := g.stopped(ctx); err != nil {
		return nil, err
	}
	p := &Pending{group: g, results: make([]node.Result, len(g.servers)), done: make(chan struct{})}
	p.missing.Store(int32(len(g.servers)))
	for j, s := range g.servers {
		err := to(s, func(r node.Result) {
			p.results[j] = r
			if p.missing.Add(-1) == 0 {
				close(p.done)
			}
		})
		if err != nil {
			return nil, g.explain(ctx, j, err)
		}
	}
	return p, nil
}

func (g *group) Eval(ctx context.Context, id ProgramID) (Reply, error) {
	p, err := g.Submit(ctx, id)
	if err != nil {
		return Reply{}, err
	}
	return p.Wait(ctx)
}

// Wait returns the answers once every server has given its own.
func (p *Pending) Wait(ctx context.Context) (Reply, error) {
	select {
	case <-p.done:
	case <-ctx.Done():
		return Reply{}, context.Cause(ctx)
	case <-p.group.ctx.Done():
		return Reply{}, context.Cause(p.group.ctx)
	}
	reply := Reply{Answers: make([]schemes.Answer, len(p.results))}
	for j, r := range p.results {
		if r.Err != nil {
			return Reply{}, p.group.explain(ctx, j, r.Err)
		}
		reply.Answers[j] = r.Answer
		reply.Busy += r.Busy
	}
	return reply, nil
}
