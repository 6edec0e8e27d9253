package remote

import (
	"context"
	"fmt"
	"strconv"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/metadata"
	"google.golang.org/grpc/status"

	"example.com/dcled/internal/server/memnet"
	"example.com/dcled/internal/server/wire"
)

const method = wire.Delegation_Session_FullMethodName

func refusalOf(client, server int) string {
	return fmt.Sprintf("the client speaks protocol version %d and the server version %d; run the same release of dcled on both", client, server)
}

// otherGreetings are those of other versions. Version 1 had no headers.
var otherGreetings = map[int]metadata.MD{
	1:                {},
	wire.Version + 1: metadata.Pairs(versionHeader, strconv.Itoa(wire.Version+1)),
}

func TestAClientOfAnotherVersionIsRefused(t *testing.T) {
	f := start(t, Limits{Memory: 256 << 20}, nil)
	for version, greeting := range otherGreetings {
		f.greeting = greeting
		_, err := f.play(append(registered(), evaluating(1)...))
		if status.Code(err) != codes.FailedPrecondition || Describe(err) != refusalOf(version, wire.Version) {
			t.Errorf("version %d: got %v", version, err)
		}
	}
}

// connectTo connects to a server that answers every stream with the handler.
func connectTo(t *testing.T, handler func(grpc.ServerStream) error) (*Link, error) {
	at := must(NewEndpoint("127.0.0.1:1", nil)).Over(new(memnet.Network))
	server := grpc.NewServer(grpc.UnknownServiceHandler(func(_ any, stream grpc.ServerStream) error { return handler(stream) }))
	listener := must(at.network.Listen(at.address))
	go func() { _ = server.Serve(listener) }()
	t.Cleanup(server.Stop)
	return Connect(t.Context(), at, method, time.Hour)
}

func TestAServerOfAnotherVersionIsRefused(t *testing.T) {
	for version, greeting := range otherGreetings {
		_, err := connectTo(t, func(stream grpc.ServerStream) error {
			_ = stream.SendHeader(greeting)
			return stream.RecvMsg(new(wire.ClientMessage))
		})
		if err == nil || err.Error() != refusalOf(wire.Version, version) {
			t.Errorf("version %d: got %v", version, err)
		}
	}

	// A later server notices first, and its words reach the user as they are.
	refusal := refusalOf(wire.Version, wire.Version+1)
	_, err := connectTo(t, func(grpc.ServerStream) error { return status.Error(codes.FailedPrecondition, refusal) })
	if err == nil || err.Error() != refusal {
		t.Errorf("got %v", err)
	}
}

func TestAClientCannotAskForAFloodOfHeartbeats(t *testing.T) {
	f := start(t, Limits{Memory: 256 << 20}, nil)
	for _, millis := range []string{"", "9", "-10", "99999999999999999"} {
		f.greeting.Set(heartbeatHeader, millis)
		if _, err := f.play(nil); status.Code(err) != codes.InvalidArgument || !strings.Contains(err.Error(), "heartbeat") {
			t.Errorf("every %q ms: got %v", millis, err)
		}
	}
}

func TestSilenceCountsOnlyWhileTheClientWaits(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		const timeout = time.Second
		f, network := startInMemory(t)
		link := must(Connect(t.Context(), f.at, method, timeout))
		defer link.Close()

		done := link.Await()
		time.Sleep(10 * timeout)
		done()
		if err := context.Cause(link.ctx); err != nil {
			t.Fatalf("a server that is only slow: %v", err)
		}

		network.Muted.Store(true)
		time.Sleep(10 * timeout)
		if err := context.Cause(link.ctx); err != nil {
			t.Fatalf("a silent server that owes nothing: %v", err)
		}

		defer link.Await()()
		start := time.Now()
		err := link.Explain(link.Receive(new(wire.ServerMessage)))
		if waited := time.Since(start); !strings.Contains(err.Error(), "within the timeout of 1s") || waited > timeout {
			t.Errorf("after %v: %v", waited, err)
		}
	})
}
