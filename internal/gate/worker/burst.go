package worker

import (
	"context"
	"time"

	"example.com/dcled/catalog"
	"example.com/dcled/internal/measure/quiet"
	"example.com/dcled/internal/measure/waiting"
	"example.com/dcled/internal/server/cluster"
	"example.com/dcled/internal/server/remote"
	"example.com/dcled/results"
)

// A burst is a cell of dcled wait. Its gRPC servers run in this process, on loopback, so that all of their work
// is timed as part of this build.
type burst struct {
	ctx      context.Context
	gauge    *quiet.Gauge
	testbed  *waiting.Testbed
	servers  []*remote.Server
	requests int
}

// serverTimeout is in effect no timeout. The servers are in this process, so they are silent
// only if the whole process is held up, and the gate itself ends a worker that hangs.
const serverTimeout = 24 * time.Hour

func (s *responder) openBurst(c results.Key) (readyCell, error) {
	bench, err := s.bench(c)
	if err != nil {
		return nil, err
	}
	b := &burst{ctx: s.ctx, gauge: s.gauge, requests: c.Requests}
	setup := waiting.Setup{
		Catalog: s.catalog, Gauge: s.gauge, Seed: 1, Cluster: cluster.Options{Timeout: serverTimeout}, NewPrograms: new(waiting.Pools),
	}.For(c, bench.Size())
	for j := 0; err == nil && c.Transport == results.GRPC && j < bench.Info().Servers; j++ {
		var address string
		address, err = b.listen(s.catalog)
		setup.Cluster.Servers = append(setup.Cluster.Servers, address)
	}
	if err == nil {
		b.testbed, err = waiting.Open(s.ctx, setup)
	}
	if err != nil {
		b.close()
		return nil, err
	}
	return b, nil
}

func (b *burst) listen(cat catalog.Catalog) (address string, err error) {
	at, err := remote.NewEndpoint("127.0.0.1:0", nil)
	if err != nil {
		return "", err
	}
	server, err := remote.Listen(at, cat, remote.Limits{Memory: 4 << 30})
	if err != nil {
		return "", err
	}
	b.servers = append(b.servers, server)
	go func() { _ = server.Serve(b.ctx, 0) }() // if it fails, so does the next request
	return server.Address(), nil
}

// time runs some bursts, and returns the sum of their mean waits. Unlike the time on the clock, that leaves out
// the check after each burst.
func (b *burst) time(iterations int) (quiet.Slice, error) {
	var total time.Duration
	slice, err := b.gauge.Time(func() error {
		for range iterations {
			stats, err := b.testbed.Burst(b.ctx, b.requests)
			total += stats.Mean
			if err != nil {
				return err
			}
		}
		return nil
	})
	slice.Elapsed = total
	return slice, err
}

func (b *burst) close() {
	if b.testbed != nil {
		b.testbed.Close()
	}
	for _, server := range b.servers {
		server.Stop()
	}
}
