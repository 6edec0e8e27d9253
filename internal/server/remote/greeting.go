package remote

import (
	"crypto/rand"
	"fmt"
	"strconv"
	"strings"
	"sync"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/metadata"
	"google.golang.org/grpc/status"

	"example.com/dcled/internal/server/wire"
)

// The greeting of every service is the headers of its stream. dcled.proto describes them.
const (
	versionHeader   = "dcled-protocol"
	heartbeatHeader = "dcled-heartbeat-ms"
	nameHeader      = "dcled-name-bin"
	challengeHeader = "dcled-challenge-bin"
)

func header(all metadata.MD, key string) string { return strings.Join(all.Get(key), ",") }

// versionOf returns the version of the protocol that a peer speaks. Version 1 had no such header.
func versionOf(headers metadata.MD) int {
	version, err := strconv.Atoi(header(headers, versionHeader))
	if err != nil {
		return 1
	}
	return version
}

// checkVersions gives the one refusal, whichever side notices the difference.
func checkVersions(client, server int) error {
	if client == server {
		return nil
	}
	return fmt.Errorf("the client speaks protocol version %d and the server version %d; run the same release of dcled on both", client, server)
}

// A Guest is the server's end of a client's stream, for any service. The client's end is a [Link].
type Guest[In, Out any] struct {
	grpc.BidiStreamingServer[In, Out]

	// Challenge is random and new for each stream, so that a signature of it cannot be used again.
	Challenge [wire.ChallengeSize]byte

	interval time.Duration // between heartbeats
	sending  sync.Mutex    // gRPC allows one sender at a time
}

// Admit checks a client's greeting.
func Admit[In, Out any](stream grpc.BidiStreamingServer[In, Out]) (*Guest[In, Out], error) {
	headers, _ := metadata.FromIncomingContext(stream.Context())
	if err := checkVersions(versionOf(headers), wire.Version); err != nil {
		return nil, status.Error(codes.FailedPrecondition, err.Error())
	}
	millis, err := strconv.ParseUint(header(headers, heartbeatHeader), 10, 32)
	if err != nil || millis < wire.MinHeartbeat {
		return nil, status.Errorf(codes.InvalidArgument, "a session needs a heartbeat of at least %d ms", wire.MinHeartbeat)
	}
	g := &Guest[In, Out]{BidiStreamingServer: stream, interval: time.Duration(millis) * time.Millisecond}
	_, _ = rand.Read(g.Challenge[:]) // documented never to fail
	return g, nil
}

// Serve greets the client under the given name, and sends it heartbeats while the session runs. It
// returns the status that ends the stream. An error without a status is taken for the client's fault.
func (g *Guest[In, Out]) Serve(name []byte, heartbeat *Out, session func() error) error {
	greeting := metadata.Pairs(versionHeader, strconv.Itoa(wire.Version), nameHeader, string(name), challengeHeader, string(g.Challenge[:]))
	_ = g.SendHeader(greeting) // if the client has left already, the session finds that out

	ended := make(chan struct{})
	var beating sync.WaitGroup
	beating.Go(func() { g.beat(heartbeat, ended) })
	err := session()
	close(ended)
	beating.Wait() // nothing may be sent after the status

	if _, isStatus := status.FromError(err); !isStatus {
		return status.Error(codes.InvalidArgument, err.Error())
	}
	return err
}

// beat lets the client tell a slow server from a frozen one.
func (g *Guest[In, Out]) beat(heartbeat *Out, ended <-chan struct{}) {
	ticker := time.NewTicker(g.interval)
	defer ticker.Stop()
	for {
		select {
		case <-ticker.C:
			// A message that is being sent just now is as good a sign of life.
			if g.sending.TryLock() {
				_ = g.BidiStreamingServer.Send(heartbeat) // the session notices a broken stream
				g.sending.Unlock()
			}
		case <-ended:
			return
		}
	}
}

// Send takes turns with the heartbeats.
func (g *Guest[In, Out]) Send(m *Out) error {
	g.sending.Lock()
	defer g.sending.Unlock()
	return g.BidiStreamingServer.Send(m)
}
