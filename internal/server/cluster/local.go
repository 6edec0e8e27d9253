package cluster

import (
	"context"

	"example.com/dcled/internal/server/node"
	"example.com/dcled/internal/server/remote"
	"example.com/dcled/schemes"
	"example.com/dcled/schemes/poly"
)

// local is a server in this process.
type local struct {
	store   *node.Store
	queue   *node.Queue
	backend string
}

func (g *group) startLocal(scheme schemes.Scheme, tabulate bool) {
	info := scheme.Info()
	for j := range info.Servers {
		store := node.NewStore(scheme, j+1)
		store.Tabulates = tabulate
		g.servers = append(g.servers, &local{store, node.NewQueue(g.ctx, g.workers, true), info.Backend})
	}
}

func (l *local) Upload(_ context.Context, batch schemes.Shares) error { return l.store.Add(batch) }

func (l *local) Register(_ context.Context, id uint32, f *poly.Polynomial, labels *schemes.Labels) error {
	return l.store.Register(id, f, labels)
}

func (l *local) Submit(ctx context.Context, id uint32, done func(node.Result)) error {
	task, err := l.store.Task(id)
	if err != nil {
		return err
	}
	return l.queue.Submit(ctx, task, done)
}

func (l *local) SubmitEncoded(ctx context.Context, program []byte, done func(node.Result)) error {
	task, err := l.store.EncodedTask(program)
	if err != nil {
		return err
	}
	return l.queue.Submit(ctx, task, done)
}

func (l *local) SubmitReused(ctx context.Context, id uint32, labels []byte, done func(node.Result)) error {
	task, err := l.store.Task(id)
	if err == nil {
		task, err = l.store.Relabel(task, labels)
	}
	if err != nil {
		return err
	}
	return l.queue.Submit(ctx, task, done)
}

func (l *local) Shape(*remote.Shaper)        {}
func (l *local) Clear(context.Context) error { l.store.Clear(); return nil }
func (l *local) Close()                      { l.store.Clear() }
func (l *local) Address() string             { return "" }
func (l *local) Backend() string             { return l.backend }
func (l *local) WireBytes() int64            { return 0 }
func (l *local) SentBytes() int64            { return 0 }
