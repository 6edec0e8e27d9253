package waiting

import (
	"context"
	"testing"
	"time"

	"example.com/dcled/catalog"
	"example.com/dcled/internal/cell"
	"example.com/dcled/internal/measure/quiet"
	"example.com/dcled/internal/server/cluster"
	"example.com/dcled/internal/server/remote"
	"example.com/dcled/results"
)

func startServers(t *testing.T) (addresses []string) {
	for range 2 {
		at, err := remote.NewEndpoint("127.0.0.1:0", nil)
		if err != nil {
			t.Fatal(err)
		}
		server, err := remote.Listen(at, catalog.Builtin(), remote.Limits{Memory: 1 << 30})
		if err != nil {
			t.Fatal(err)
		}
		t.Cleanup(server.Stop)
		go func() { _ = server.Serve(context.Background(), 0) }() // its clients notice if it fails
		addresses = append(addresses, server.Address())
	}
	return addresses
}

// A slow machine only makes these waits longer, so it cannot fail the test.
func TestARequestTakesAtLeastWhatItsBytesNeed(t *testing.T) {
	const n, program, data = 100, 16 * 101 * 102 / 2, 16 * 100
	setup := Setup{Catalog: catalog.Builtin(), Gauge: quiet.New(), NewPrograms: new(Pools), Cluster: cluster.Options{Servers: startServers(t), Timeout: time.Hour}}
	for _, c := range []struct {
		scheme, program, link string
		least, most           float64 // bytes
	}{
		{"dcled", results.NewProgram, "20Mbit@20ms", 2 * program, 2*program + 1000}, // both servers share the line
		{"dcled", results.ReusedProgram, "1Gbit@50ms", 0, 1000},
		{"dced-jl-batched", results.ReusedProgram, "100kbit@0s", 128, 1000},
		{"fetch", results.NewProgram, "200kbit@10ms", data, data + 1000},
		{"fetch", results.ReusedProgram, "200kbit@10ms", data, data + 1000},
	} {
		k := cell.Link.With(results.Key{Scheme: c.scheme, N: n, Bits: 1024, Program: c.program, Workers: 1, Transport: results.GRPC}, c.link)
		tb, err := Open(t.Context(), setup.For(k))
		if err != nil {
			t.Fatal(err)
		}
		s, err := tb.Burst(t.Context(), 1)
		line := cell.LineOf(k)
		if need := line.Transfer(c.least) + line.RoundTrip; err != nil || s.Mean < need || s.WireBytes < c.least || s.WireBytes > c.most {
			t.Errorf("%v: got %+v and %v, want at least %v", k, s, err, need)
		}
		tb.Close()
	}
}

func TestEverySchemeReusesAProgram(t *testing.T) {
	setup := Setup{Catalog: catalog.Builtin(), Gauge: quiet.New()}
	for _, entry := range setup.Catalog.Schemes {
		tb, err := Open(t.Context(), setup.For(results.Key{Scheme: entry.Name, N: 3, Bits: 1024, Program: results.ReusedProgram, Workers: 1}))
		if err == nil {
			_, err = tb.Burst(t.Context(), 2)
			tb.Close()
		}
		if err != nil {
			t.Errorf("%s: %v", entry.Name, err)
		}
	}
}
