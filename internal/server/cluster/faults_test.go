package cluster_test

import (
	"cmp"
	"errors"
	"net"
	"testing"
	"testing/synctest"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/metadata"
	"google.golang.org/grpc/status"

	"example.com/dcled/catalog"
	"example.com/dcled/internal/finding"
	"example.com/dcled/internal/server/cluster"
	"example.com/dcled/internal/server/memnet"
	"example.com/dcled/internal/server/remote"
	"example.com/dcled/internal/server/wire"
	"example.com/dcled/schemes"
)

type sender func(*wire.ServerMessage) error

// A fault stands between an honest server and the client, and sends what it likes
// in place of each message.
type fault func(m *wire.ServerMessage, send sender) error

type double struct {
	wire.UnimplementedDelegationServer
	honest wire.DelegationClient
	fault  fault
}

func (d double) Session(client wire.Delegation_SessionServer) error {
	greeting, _ := metadata.FromIncomingContext(client.Context())
	honest, err := d.honest.Session(metadata.NewOutgoingContext(client.Context(), greeting))
	if err != nil {
		return err
	}
	greeting, _ = honest.Header()
	if err := client.SendHeader(greeting); err != nil {
		return err
	}
	go func() {
		for {
			m, err := client.Recv()
			if err != nil || honest.Send(m) != nil {
				return
			}
		}
	}()
	for {
		m, err := honest.Recv()
		if err == nil {
			err = d.fault(m, client.Send)
		}
		if err != nil {
			return err
		}
	}
}

// withDouble returns options for two servers, the second of which is faulty.
func withDouble(t *testing.T, f fault) cluster.Options {
	addresses := serve(t, 2)
	listener := must(net.Listen("tcp", "127.0.0.1:0"))
	double{fault: f}.serve(t, listener, must(remote.NewEndpoint(addresses[1], nil)))
	return cluster.Options{Servers: []string{addresses[0], listener.Addr().String()}, Timeout: patience}
}

// inMemory is withDouble without sockets, and with the default timeout.
func inMemory(t *testing.T, f fault) cluster.Options {
	const first, second, honest = "127.0.0.1:1", "127.0.0.1:2", "127.0.0.1:3"
	network := new(memnet.Network)
	cluster.UseNetwork(t, network)
	at := func(address string) remote.Endpoint { return must(remote.NewEndpoint(address, nil)).Over(network) }
	serveAt(t, at(first))
	serveAt(t, at(honest))
	double{fault: f}.serve(t, must(network.Listen(second)), at(honest))
	return cluster.Options{Servers: []string{first, second}, Timeout: cluster.DefaultTimeout}
}

func (d double) serve(t *testing.T, listener net.Listener, honest remote.Endpoint) {
	conn, s := must(honest.NewClient(new(remote.Traffic))), grpc.NewServer()
	d.honest = wire.NewDelegationClient(conn)
	wire.RegisterDelegationServer(s, d)
	go func() { _ = s.Serve(listener) }()
	t.Cleanup(func() { s.Stop(); conn.Close() })
}

func onAnswers(f fault) fault {
	return func(m *wire.ServerMessage, send sender) error {
		if m.GetAnswers() == nil {
			return send(m)
		}
		return f(m, send)
	}
}

func TestLiesAreFindings(t *testing.T) {
	for name, lie := range map[string]func(*wire.ServerMessage, *wire.Answer){
		"changed":       func(_ *wire.ServerMessage, a *wire.Answer) { a.Data[15] ^= 1 },
		"truncated":     func(_ *wire.ServerMessage, a *wire.Answer) { a.Data = a.Data[1:] },
		"oversized":     func(_ *wire.ServerMessage, a *wire.Answer) { a.Data = make([]byte, wire.MaxServerMessage) },
		"not asked for": func(_ *wire.ServerMessage, a *wire.Answer) { a.Request += 5 },
		"negative time": func(_ *wire.ServerMessage, a *wire.Answer) { a.BusyNanos = -1 },
		"empty":         func(m *wire.ServerMessage, _ *wire.Answer) { m.GetAnswers().Answers = nil },
		"of no kind":    func(m *wire.ServerMessage, _ *wire.Answer) { m.Kind = nil },
		"not protobuf":  func(m *wire.ServerMessage, _ *wire.Answer) { m.ProtoReflect().SetUnknown([]byte{0xff}) },
	} {
		t.Run(name, func(t *testing.T) {
			o := withDouble(t, onAnswers(func(m *wire.ServerMessage, send sender) error {
				lie(m, m.GetAnswers().Answers[0])
				return send(m)
			}))
			err := open(t, catalog.Config{Scheme: "vdcled"}, o).dense(3, 1)
			if bad, ok := errors.AsType[*schemes.AnswerError](err); !ok || bad.Server != 2 {
				t.Errorf("got %v, want an error about the answer of server 2", err)
			}
		})
	}
}

// These two run on synctest's clock, which moves only while every goroutine waits.
func TestSilenceIsNamed(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		o := inMemory(t, func(m *wire.ServerMessage, send sender) error {
			if m.GetAnswers() != nil || m.GetHeartbeat() {
				return nil
			}
			return send(m)
		})
		start := time.Now()
		err := open(t, catalog.Config{Scheme: "dcled"}, o).dense(3, 1)
		wantError(t, err, "server 2 at "+o.Servers[1]+": no sign of progress")
		if waited := time.Since(start); finding.Is(err) || waited < o.Timeout || waited > o.Timeout*6/5 {
			t.Errorf("after %v, want %v; a finding: %t", waited, o.Timeout, finding.Is(err))
		}
	})
}

func TestSlowOrIdleIsNotFrozen(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		o := inMemory(t, onAnswers(func(m *wire.ServerMessage, send sender) error {
			for range 20 {
				time.Sleep(cluster.DefaultTimeout / 2)
				if err := send(&wire.ServerMessage{Kind: &wire.ServerMessage_Heartbeat{Heartbeat: true}}); err != nil {
					return err
				}
			}
			return send(m)
		}))
		u := open(t, catalog.Config{Scheme: "dcled"}, o)
		time.Sleep(10 * o.Timeout)
		if err := u.dense(3, 1); err != nil { // server 1 idles meanwhile
			t.Error(err)
		}
	})
}

func TestAServerLostDuringARequestIsNamed(t *testing.T) {
	o := withDouble(t, onAnswers(func(*wire.ServerMessage, sender) error { return status.Error(codes.Unavailable, "gone") }))
	wantError(t, open(t, catalog.Config{Scheme: "dcled"}, o).dense(3, 1), "server 2 at "+o.Servers[1]+": connection lost: gone")
}

func TestHandshake(t *testing.T) {
	with := func(change func(*wire.Ready)) cluster.Options {
		return withDouble(t, func(m *wire.ServerMessage, send sender) error {
			change(cmp.Or(m.GetReady(), new(wire.Ready)))
			return send(m)
		})
	}
	config := catalog.Config{Scheme: "dcled", Backend: "u128"}
	for text, change := range map[string]func(*wire.Ready){
		`with modulus "7"`:    func(r *wire.Ready) { r.Modulus = "7" },
		`back end "a/n=1\nb"`: func(r *wire.Ready) { r.Backend = "a/n=1\nb" },
	} {
		_, err := cluster.Open(t.Context(), catalog.Builtin(), config, with(change))
		wantError(t, err, text)
	}
	mixed := open(t, config, with(func(r *wire.Ready) { r.Backend = "adx" }))
	if got := mixed.Describe().Backend; got != "u128+adx" {
		t.Errorf("the back ends are named %q", got)
	}
}
