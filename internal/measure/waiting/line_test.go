package waiting

import (
	"context"
	"errors"
	"testing"
	"time"

	"example.com/dcled/catalog"
	"example.com/dcled/field"
	"example.com/dcled/internal/cell"
	"example.com/dcled/internal/measure/quiet"
	"example.com/dcled/internal/server/cluster"
	"example.com/dcled/internal/server/remote"
	"example.com/dcled/results"
	"example.com/dcled/schemes"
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
		tb, err := Open(t.Context(), setup.For(k, sizeOf(t, k)))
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

// A busy machine can lengthen either side, so a case passes if one of several tries agrees.
// Leaving out the part that sets the pace would make every try fail.
func TestAnEstimateAgreesWithABurstOverTheLine(t *testing.T) {
	const requests, tries, margin = 8, 8, 1.5
	setup := Setup{Catalog: catalog.Builtin(), Gauge: quiet.New(), NewPrograms: new(Pools), Cluster: cluster.Options{Servers: startServers(t), Timeout: time.Hour}}
	for _, c := range []struct {
		bound, scheme, program, link string
		work                         time.Duration
	}{
		{"upload", "dcled", results.NewProgram, "40Mbit@10ms", 0},
		{"download", "fetch", results.ReusedProgram, "500kbit@10ms", 0},
		{"work", "dcled", results.ReusedProgram, "1Gbit@40ms", 20 * time.Millisecond},
	} {
		k := cell.Link.With(results.Key{Scheme: c.scheme, N: 100, Program: c.program, Workers: 1, Transport: results.GRPC}, c.link)
		tb, err := Open(t.Context(), setup.For(k, sizeOf(t, k)))
		if err != nil {
			t.Fatal(err)
		}
		if c.work > 0 {
			tb.client = sleepyClient{tb.client, c.work}
			tb.pace = c.work
		}
		var ratio float64
		for try := 0; try < tries && (ratio < 1/margin || ratio > margin); try++ {
			forecast, forecastErr := tb.Forecast(t.Context(), 0)
			burst, burstErr := tb.Burst(t.Context(), requests)
			if err := errors.Join(forecastErr, burstErr); err != nil {
				t.Fatal(err)
			}
			ratio = float64(forecast.Burst(requests, cell.LineOf(k)).Mean) / float64(burst.Mean)
		}
		if ratio < 1/margin || ratio > margin {
			t.Errorf("bound by the %s: the estimate is %.2f times the real wait", c.bound, ratio)
		}
		tb.Close()
	}
}

// sleepyClient stands for parties that are slower than the line, without keeping a core busy.
type sleepyClient struct {
	schemes.Client
	sleep time.Duration
}

func (c sleepyClient) Decrypt(p schemes.Program, answers []schemes.Answer) (field.Elem, error) {
	time.Sleep(c.sleep)
	return c.Client.Decrypt(p, answers)
}

// Over this line a request takes more than a minute, so the test would hang if a forecast used it.
func TestAForecastDoesWithoutTheLine(t *testing.T) {
	setup := Setup{Catalog: catalog.Builtin(), Gauge: quiet.New(), Cluster: cluster.Options{Servers: startServers(t), Timeout: time.Hour}}
	for _, scheme := range []string{"dcled", "dced-jl"} {
		k := cell.Link.With(results.Key{Scheme: scheme, N: 20, Bits: 1024, Workers: 1, Transport: results.GRPC}, "1kbit@60s")
		s := &Sampler{Setup: setup.For(k, sizeOf(t, k)), TermByTerm: scheme == "dced-jl"}
		if burst, err := s.Predict(t.Context(), 1); err != nil || burst.Mean <= time.Minute {
			t.Errorf("%s: got %+v, %v", scheme, burst, err)
		}
		s.Close()
	}
}

func TestEverySchemeReusesAProgram(t *testing.T) {
	setup := Setup{Catalog: catalog.Builtin(), Gauge: quiet.New()}
	for _, entry := range setup.Catalog.Schemes {
		tb, err := Open(t.Context(), setup.For(results.Key{Scheme: entry.Name, N: 3, Bits: 1024, Program: results.ReusedProgram, Workers: 1}, dense(t, 20)))
		if err == nil {
			_, err = tb.Burst(t.Context(), 2)
			tb.Close()
		}
		if err != nil {
			t.Errorf("%s: %v", entry.Name, err)
		}
	}
}
