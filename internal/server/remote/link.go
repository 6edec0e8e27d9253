package remote

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
	"sync/atomic"
	"time"
	"unicode"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/metadata"
	"google.golang.org/grpc/status"

	"example.com/dcled/internal/server/wire"
)

// beats is the number of heartbeats in a timeout.
const beats = 5

// ErrNoService means that a server runs, but without the service that was asked for.
var ErrNoService = errors.New("it does not offer this service")

var errClosed = errors.New("the connection is closed")

// A Link is a client's stream to one service of a server, on a connection of its own. It ends by
// itself if the server stays silent for the timeout while the client waits for it.
type Link struct {
	grpc.ClientStream

	// These come with the server's greeting. The name is the same at all addresses of a server.
	Name, Challenge []byte

	ctx     context.Context // its cause says why the link has ended
	cancel  context.CancelCauseFunc
	client  *grpc.ClientConn
	traffic Traffic
	owed    atomic.Int64 // how many things the client is waiting for
}

// Connect opens a stream to a method, and exchanges greetings. The link lasts no longer than ctx.
func Connect(ctx context.Context, at Endpoint, method string, timeout time.Duration) (_ *Link, err error) {
	l := new(Link)
	if l.client, err = at.NewClient(&l.traffic); err != nil {
		return nil, err
	}
	l.ctx, l.cancel = context.WithCancelCause(ctx)
	go l.watch(timeout)
	if err := l.greet(method, min(timeout/beats, time.Hour)); err != nil {
		l.Close()
		return nil, err
	}
	return l, nil
}

func (l *Link) greet(method string, heartbeat time.Duration) (err error) {
	defer l.Await()()
	ctx := metadata.AppendToOutgoingContext(l.ctx, versionHeader, strconv.Itoa(wire.Version), heartbeatHeader, strconv.FormatInt(heartbeat.Milliseconds(), 10))
	if l.ClientStream, err = l.client.NewStream(ctx, &grpc.StreamDesc{ClientStreams: true, ServerStreams: true}, method); err != nil {
		return l.noGreeting(err)
	}
	greeting, _ := l.Header()
	if greeting == nil { // the stream has ended, and only receiving tells why
		return l.noGreeting(l.RecvMsg(new(wire.Done)))
	}
	l.Name = []byte(header(greeting, nameHeader))
	l.Challenge = []byte(header(greeting, challengeHeader))
	return checkVersions(wire.Version, versionOf(greeting))
}

// noGreeting explains a stream that ended before the server had greeted.
func (l *Link) noGreeting(err error) error {
	switch code := status.Code(err); {
	case l.ctx.Err() != nil:
		return context.Cause(l.ctx)
	case code == codes.Unimplemented:
		return ErrNoService
	case code == codes.ResourceExhausted:
		return fmt.Errorf("it is full, so try again when another client has left: %s", Describe(err))
	case code == codes.FailedPrecondition:
		return errors.New(Describe(err))
	}
	return fmt.Errorf("cannot connect (is it running, and do both sides agree on TLS?): %s", Describe(err))
}

// Await makes the server's silence count towards the timeout, until done is called.
func (l *Link) Await() (done func()) {
	l.owed.Add(1)
	return func() { l.owed.Add(-1) }
}

// watch takes any byte from the server for a sign of life, because on a slow line a heartbeat may be
// stuck behind a long reply.
//
// It counts ticks instead of reading the clock, so that a client that was itself suspended does not
// blame the server.
func (l *Link) watch(timeout time.Duration) {
	ticker := time.NewTicker(timeout / beats)
	defer ticker.Stop()
	var before int64
	for silentTicks := 0; silentTicks < beats; {
		select {
		case <-ticker.C:
		case <-l.ctx.Done():
			return
		}
		received := l.traffic.received.Load()
		if received == before && l.owed.Load() > 0 {
			silentTicks++
		} else {
			silentTicks = 0
		}
		before = received
	}
	l.cancel(fmt.Errorf("no sign of progress within the timeout of %v", timeout))
}

// Receive reads the next message that is not a heartbeat. Its errors are for [Link.Explain].
func (l *Link) Receive(m interface{ GetHeartbeat() bool }) error {
	for {
		if err := l.RecvMsg(m); err != nil || !m.GetHeartbeat() {
			return err
		}
	}
}

// Explain turns the end of the stream into an error for the user.
func (l *Link) Explain(err error) error {
	switch {
	case l.ctx.Err() != nil:
		return context.Cause(l.ctx)
	case errors.Is(err, io.EOF):
		return errors.New("it ended the session")
	case status.Code(err) == codes.Unavailable:
		return fmt.Errorf("connection lost: %s", Describe(err))
	}
	return errors.New(Describe(err))
}

// Describe returns the text of a status, which a server wrote, fit for a terminal.
func Describe(err error) string {
	return fmt.Sprintf("%.500s", strings.Map(func(r rune) rune {
		if unicode.IsPrint(r) {
			return r
		}
		return ' '
	}, status.Convert(err).Message()))
}

// Cancel ends the stream, for a reason that [Link.Explain] gives from then on.
func (l *Link) Cancel(reason error) { l.cancel(reason) }

// Close ends the session, which frees it at the server.
func (l *Link) Close() {
	l.cancel(errClosed)
	l.client.Close()
}

// WireBytes returns the bytes sent and received, with those of HTTP/2 and TLS.
func (l *Link) WireBytes() int64 { return l.traffic.sent.Load() + l.traffic.received.Load() }

// SentBytes returns the part of [Link.WireBytes] that went to the server.
func (l *Link) SentBytes() int64 { return l.traffic.sent.Load() }
