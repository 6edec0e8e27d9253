package cluster_test

import (
	"cmp"
	"context"
	"strings"
	"sync"
	"testing"
	"time"

	"example.com/dcled/catalog"
	"example.com/dcled/field"
	"example.com/dcled/internal/schemes/workload"
	"example.com/dcled/internal/server/cluster"
	"example.com/dcled/internal/server/remote"
	"example.com/dcled/schemes"
	"example.com/dcled/schemes/poly"
)

// must is for steps that are not under test.
func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func wantError(t *testing.T, err error, text string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), text) {
		t.Errorf("got error %v, want one with %q", err, text)
	}
}

// patience is a timeout that no machine is slow enough to reach.
const patience = time.Hour

// serve starts servers in this process and returns their addresses.
func serve(t *testing.T, count int) (addresses []string) {
	for range count {
		addresses = append(addresses, serveAt(t, must(remote.NewEndpoint("127.0.0.1:0", nil))).Address())
	}
	return addresses
}

func serveAt(t *testing.T, at remote.Endpoint) *remote.Server {
	s := must(remote.Listen(at, catalog.Builtin(), remote.Limits{Memory: 4 << 30}))
	go func() { _ = s.Serve(context.Background(), 0) }()
	t.Cleanup(s.Stop)
	return s
}

func eachTransport(t *testing.T, test func(*testing.T, cluster.Options)) {
	t.Run("local", func(t *testing.T) { test(t, cluster.Options{Workers: 2}) })
	t.Run("grpc", func(t *testing.T) { test(t, cluster.Options{Workers: 2, Servers: serve(t, 5)}) })
}

// A user is a client with its cluster.
type user struct {
	cluster.Cluster
	t      *testing.T
	scheme schemes.Scheme
	client schemes.Client
}

func open(t *testing.T, config catalog.Config, o cluster.Options) *user {
	t.Helper()
	o.Timeout = cmp.Or(o.Timeout, patience)
	c, err := cluster.Open(t.Context(), catalog.Builtin(), config, o)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { c.Close() })
	scheme := must(catalog.Builtin().NewScheme(config))
	return &user{c, t, scheme, must(scheme.KeyGen())}
}

func (u *user) upload(labels *schemes.Labels, messages ...field.Elem) {
	u.t.Helper()
	if err := u.Upload(u.t.Context(), must(u.client.Encrypt(labels, messages))); err != nil {
		u.t.Fatal(err)
	}
}

func (u *user) compute(f *poly.Polynomial, labels *schemes.Labels) (field.Elem, error) {
	id, err := u.Register(u.t.Context(), f, labels)
	if err != nil {
		return field.Elem{}, err
	}
	reply, err := u.Eval(u.t.Context(), id)
	if err != nil {
		return field.Elem{}, err
	}
	return u.client.Decrypt(must(u.scheme.Prepare(f, labels)), reply.Answers)
}

// dense uploads n inputs and checks a dense program on them.
func (u *user) dense(n int, seed uint64) error {
	data := must(workload.New(u.scheme.Info().Modulus, n, seed))
	if err := u.Upload(u.t.Context(), must(u.client.Encrypt(data.Labels, data.Messages))); err != nil {
		return err
	}
	f := must(data.Program(u.scheme.Info().Degree, 0))
	got, err := u.compute(f, data.Labels)
	if want := must(data.Want(f)); err == nil && got != want {
		u.t.Errorf("got %v, want %v", got, want)
	}
	return err
}

// rows uploads 3000 inputs, and sends a sum over their rows with every other request.
func (u *user) rows() {
	u.t.Helper()
	const n = 3000
	data, ctx := must(workload.New(field.P128(), n, 1)), u.t.Context()
	u.upload(data.Labels, data.Messages...)
	product := must(poly.NewBuilder(2).Add(field.Uint64(3), 0, 1).Build())
	var pending []*cluster.Pending
	var programs []*poly.Polynomial
	for i := range 10 {
		f := must(poly.SumOverRows(n, poly.Rows{Each: product, First: []int{i, 0}, Count: n - 300*i}))
		if programs = append(programs, f); i%2 == 0 {
			pending = append(pending, must(u.SubmitEncoded(ctx, must(schemes.EncodeProgram(field.P128(), f, data.Labels)))))
		} else {
			f = must(poly.NewBuilder(n).Add(field.Uint64(1), i).Build())
			programs[i], pending = f, append(pending, must(u.Submit(ctx, must(u.Register(ctx, f, data.Labels)))))
		}
	}
	for i, f := range programs {
		got, err := u.client.Decrypt(must(u.scheme.Prepare(f, data.Labels)), must(pending[i].Wait(ctx)).Answers)
		if want := must(data.Want(f)); err != nil || got != want {
			u.t.Errorf("request %d: got %v, %v, want %v", i, got, err, want)
		}
	}
}

func TestRequestsBringTheirPrograms(t *testing.T) {
	eachTransport(t, func(t *testing.T, o cluster.Options) {
		u := open(t, catalog.Config{Scheme: "vdcled"}, o)
		u.rows()
		if shares := int64(3000 * 128); u.WireBytes() > shares*102/100 {
			t.Errorf("%d bytes on the wire for %d of shares", u.WireBytes(), shares)
		}
	})
}

func TestEveryScheme(t *testing.T) {
	eachTransport(t, func(t *testing.T, o cluster.Options) {
		for _, entry := range catalog.Builtin().Schemes {
			t.Run(entry.Name, func(t *testing.T) {
				u := open(t, catalog.Config{Scheme: entry.Name, Degree: min(entry.MaxDegree, 3), Bits: 1024}, o)
				if err := u.dense(4, 1); err != nil {
					t.Fatal(err)
				}
				if d := u.Describe(); d.Backend != u.scheme.Info().Backend || d.Workers != 2 || (d.Transport == cluster.GRPC) != (u.WireBytes() > 0) {
					t.Errorf("described as %+v, with %d bytes on the wire", d, u.WireBytes())
				}
			})
		}
	})
}

func TestBatchesAndClear(t *testing.T) {
	eachTransport(t, func(t *testing.T, o cluster.Options) {
		u := open(t, catalog.Config{Scheme: "vdcled"}, o)
		u.upload(must(schemes.NewLabels("", "\xff\x00")), field.Uint64(2), field.Uint64(3))
		u.upload(must(schemes.NewLabels("unused")), field.Uint64(9))
		u.upload(must(schemes.NewLabels("c")), field.Uint64(5))
		f := must(poly.NewBuilder(3).Add(field.Uint64(10), 0, 1).Add(field.Uint64(1), 2).Add(field.Uint64(1000)).Build())
		labels := must(schemes.NewLabels("c", "\xff\x00", ""))
		if got, err := u.compute(f, labels); err != nil || got != field.Uint64(1152) {
			t.Errorf("got %v, %v; want 1152", got, err)
		}
		queued := must(u.Submit(t.Context(), must(u.Register(t.Context(), f, labels))))
		if err := u.Clear(t.Context()); err != nil {
			t.Fatal(err)
		}
		if _, err := queued.Wait(t.Context()); err != nil {
			t.Errorf("a request from before Clear: %v", err)
		}
		_, err := u.compute(f, labels)
		wantError(t, err, "missing share")
	})
}

func TestMisuse(t *testing.T) {
	eachTransport(t, func(t *testing.T, o cluster.Options) {
		u := open(t, catalog.Config{Scheme: "dcled"}, o)
		shares := must(u.client.Encrypt(must(schemes.NewLabels("x")), []field.Elem{{1}}))
		wantError(t, u.Upload(t.Context(), []schemes.Shares{shares[1], shares[0]}), "does not hold the shares of server 1")
		wantError(t, u.Upload(t.Context(), shares[:1]), "for 2 servers")
		_, err := u.Eval(t.Context(), 7)
		wantError(t, err, "program 7 is not registered")
		u.Close()
		if u.Upload(t.Context(), shares) == nil {
			t.Error("uploaded to a closed cluster")
		}
	})
}

// All use the same labels and program numbers, on bodies of several chunks.
func TestClientsAreKeptApart(t *testing.T) {
	o := cluster.Options{Servers: serve(t, 2)}
	var clients sync.WaitGroup
	for seed := range uint64(3) {
		u := open(t, catalog.Config{Scheme: "vdcled"}, o)
		clients.Go(func() {
			if err := u.dense(400, seed); err != nil {
				t.Error(err)
			}
		})
	}
	clients.Wait()
}

func TestOneServerUnderTwoNames(t *testing.T) {
	address := serve(t, 1)[0]
	alias := strings.Replace(address, ":", ":0", 1)
	_, err := cluster.Open(t.Context(), catalog.Builtin(), catalog.Config{Scheme: "dcled"}, cluster.Options{Servers: []string{address, alias}, Timeout: patience})
	wantError(t, err, "are the same server")
}

func TestTooFewServers(t *testing.T) {
	_, err := cluster.Open(t.Context(), catalog.Builtin(), catalog.Config{Scheme: "shamir"}, cluster.Options{Servers: serve(t, 2)})
	wantError(t, err, "shamir needs 3 servers, and --servers names 2")
}

// Resolve never touches the network, so no address here is contacted.
func TestResolve(t *testing.T) {
	for text, o := range map[string]cluster.Options{
		"unknown transport":        {Transport: "udp"},
		"needs the grpc transport": {Transport: cluster.Local, Servers: []string{"127.0.0.1:1"}},
		"-1 workers":               {Workers: -1},
		"must be at least":         {Timeout: time.Millisecond},
		"are for servers given":    {Cert: "cert.pem"},
		"needs all of":             {Servers: []string{"127.0.0.1:1"}, Cert: "cert.pem"},
		"are the same server":      {Servers: []string{"127.0.0.1:1", " localhost:1"}},
		"requires mutual TLS":      {Servers: []string{"127.0.0.1:1", "192.0.2.1:1"}},
	} {
		_, err := o.Resolve()
		wantError(t, err, text)
	}
}
