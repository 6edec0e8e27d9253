package remote

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"regexp"
	"sync"
	"sync/atomic"
	"time"

	"google.golang.org/grpc"

	"example.com/dcled/catalog"
	"example.com/dcled/field"
	"example.com/dcled/internal/server/node"
	"example.com/dcled/internal/server/wire"
)

// MaxOutstanding bounds the requests that a server has yet to answer on one connection.
const MaxOutstanding = 1 << 16

// beats is the number of heartbeats in a timeout.
const beats = 5

var errClosed = errors.New("the connection is closed")

// A Conn is a client's session with one server. It is safe for concurrent use.
// Its first error ends it.
type Conn struct {
	at       Endpoint
	position int
	timeout  time.Duration
	lost     func(error)

	ctx    context.Context
	cancel context.CancelCauseFunc
	client *grpc.ClientConn
	stream wire.Delegation_SessionClient

	// Fixed by Dial and Open.
	instance, backend string
	modulus           field.Modulus
	revision          uint32

	outbox  chan order
	chunks  *wire.ChunkWriter        // of the goroutine that sends
	slots   chan struct{}            // one for each outstanding request
	calling sync.Mutex               // held from sending a call to its reply
	replies chan *wire.ServerMessage // to calls
	owed    atomic.Int64             // replies and answers that the server has yet to send
	silence atomic.Int64             // heartbeats missed in a row
	bytes   atomic.Int64

	shaper  atomic.Pointer[Shaper]
	onLine  atomic.Int64 // messages that it is holding back
	shaping shaping

	mu      sync.Mutex
	next    uint64
	waiting map[uint64]func(node.Result)
}

// Dial connects to the server for a position and reads its greeting. If the
// server later fails while it owes something, lost is called with the reason.
func Dial(ctx context.Context, at Endpoint, position int, timeout time.Duration, lost func(error)) (*Conn, error) {
	c := &Conn{
		at: at, position: position, timeout: timeout, lost: lost,
		outbox: make(chan order, wire.MaxEvaluate), slots: make(chan struct{}, MaxOutstanding),
		replies: make(chan *wire.ServerMessage, 1), waiting: map[uint64]func(node.Result){},
	}
	var err error
	c.client, err = at.NewClient(&c.bytes)
	if err != nil {
		return nil, err
	}
	c.ctx, c.cancel = context.WithCancelCause(context.WithoutCancel(ctx))
	go c.watch()
	if err := c.greet(ctx); err != nil {
		c.Close()
		return nil, err
	}
	go c.send()
	go c.receive()
	return c, nil
}

func (c *Conn) greet(ctx context.Context) error {
	defer context.AfterFunc(ctx, func() { c.cancel(context.Cause(ctx)) })()
	c.owed.Add(1)
	defer c.owed.Add(-1)
	var first *wire.ServerMessage
	var err error
	if c.stream, err = wire.NewDelegationClient(c.client).Session(c.ctx); err == nil {
		first, err = c.stream.Recv()
	}
	if err != nil {
		return cmp.Or(context.Cause(c.ctx), NoGreeting(err))
	}
	if version := first.GetHello().GetVersion(); version != wire.Version {
		return fmt.Errorf("it speaks protocol version %d, and this client version %d", version, wire.Version)
	}
	c.instance = first.GetHello().Instance
	c.revision = first.GetHello().Revision
	c.silence.Store(0)
	return nil
}

// backendName is what may go from a server into a result's name.
var backendName = regexp.MustCompile(`^[a-zA-Z][a-zA-Z0-9_.-]{0,31}$`)

// Open starts the session. The client's name is random, and the same at all its servers.
func (c *Conn) Open(ctx context.Context, client string, config catalog.Config, m field.Modulus, workers int, tabulate bool) error {
	if config.Settings != "" && c.revision < wire.SettingsRevision {
		return errors.New("it is too old to take a scheme's settings; update it, or leave out --set")
	}
	open := &wire.Open{
		Version: wire.Version, Client: client, Position: uint32(c.position), Workers: uint32(workers),
		Scheme: config.Scheme, Backend: config.Backend, Degree: uint32(config.Degree), Threads: uint32(config.Threads), Bits: uint32(config.Bits),
		Settings: string(config.Settings), Tabulate: tabulate,
		HeartbeatMillis: uint32(min(c.timeout/beats, time.Hour).Milliseconds()),
	}
	reply, err := c.call(ctx, &wire.ClientMessage{Kind: &wire.ClientMessage_Open{Open: open}}, nil)
	if err != nil {
		return err
	}
	ready := reply.GetReady()
	if ready.GetModulus() != m.String() || !backendName.MatchString(ready.GetBackend()) {
		return fmt.Errorf("its back end %.40q with modulus %.80q does not fit the client's modulus %v", ready.GetBackend(), ready.GetModulus(), m)
	}
	c.backend = ready.Backend
	c.modulus = m
	return nil
}

// watch counts ticks instead of reading the clock, so that a client that was
// itself suspended does not blame the server.
func (c *Conn) watch() {
	ticker := time.NewTicker(c.timeout / beats)
	defer ticker.Stop()
	for {
		select {
		case <-ticker.C:
			if c.owed.Load() == 0 || c.onLine.Load() > 0 {
				c.silence.Store(0)
			} else if c.silence.Add(1) >= beats {
				c.fail(fmt.Errorf("no sign of progress within the timeout of %v", c.timeout))
			}
		case <-c.ctx.Done():
			return
		}
	}
}

// fail ends the connection. If no reply is outstanding, no request has failed, so the error is not
// reported until the next request.
func (c *Conn) fail(err error) {
	c.cancel(err)
	if c.owed.Load() > 0 {
		c.lost(context.Cause(c.ctx))
	}
}

// Close ends the session, which frees it at the server.
func (c *Conn) Close() {
	c.cancel(errClosed)
	c.client.Close()
}

// Address returns where the server is.
func (c *Conn) Address() string { return c.at.address }

// Instance identifies the server's process.
func (c *Conn) Instance() string { return c.instance }

// Backend returns the back end that the server chose.
func (c *Conn) Backend() string { return c.backend }

// TakesRequests reports whether the server is recent enough for [Conn.SubmitEncoded].
func (c *Conn) TakesRequests() bool { return c.revision >= wire.RequestsRevision }

// WireBytes returns the bytes sent and received, with those of HTTP/2 and TLS.
func (c *Conn) WireBytes() int64 { return c.bytes.Load() }
