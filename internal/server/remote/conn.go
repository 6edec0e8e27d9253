package remote

import (
	"context"
	"fmt"
	"regexp"
	"sync"
	"sync/atomic"
	"time"

	"example.com/dcled/catalog"
	"example.com/dcled/field"
	"example.com/dcled/internal/server/node"
	"example.com/dcled/internal/server/wire"
)

// MaxOutstanding bounds the requests that a server has yet to answer on one connection.
const MaxOutstanding = 1 << 16

// A Conn is a client's session with one server. It is safe for concurrent use.
// Its first error ends it.
type Conn struct {
	*Link    // its count of what is owed covers replies and answers
	at       Endpoint
	position int
	lost     func(error)

	// Fixed by Open.
	backend string
	modulus field.Modulus

	outbox  chan order
	slots   chan struct{}            // one for each outstanding request
	calling sync.Mutex               // held from sending a call to its reply
	replies chan *wire.ServerMessage // to calls

	shaper  atomic.Pointer[Shaper]
	shaping shaping

	mu      sync.Mutex
	next    uint64
	waiting map[uint64]func(node.Result)
}

// Dial connects to the server for a position. The context bounds only the greeting. If the
// server later fails while it owes something, lost is called with the reason.
func Dial(ctx context.Context, at Endpoint, position int, timeout time.Duration, lost func(error)) (*Conn, error) {
	lasting, abandon := context.WithCancelCause(context.WithoutCancel(ctx))
	defer context.AfterFunc(ctx, func() { abandon(context.Cause(ctx)) })()
	link, err := Connect(lasting, at, wire.Delegation_Session_FullMethodName, timeout)
	if err != nil {
		return nil, err
	}
	c := &Conn{
		Link: link, at: at, position: position, lost: lost,
		outbox: make(chan order, wire.MaxEvaluate), slots: make(chan struct{}, MaxOutstanding),
		replies: make(chan *wire.ServerMessage, 1), waiting: map[uint64]func(node.Result){},
	}
	go c.send()
	go c.receive()
	return c, nil
}

// backendName is what may go from a server into a result's name.
var backendName = regexp.MustCompile(`^[a-zA-Z][a-zA-Z0-9_.-]{0,31}$`)

// Open starts the session. The client's name is random, and the same at all its servers.
func (c *Conn) Open(ctx context.Context, client string, config catalog.Config, m field.Modulus, workers int, tabulate bool) error {
	open := &wire.Open{
		Client: client, Position: uint32(c.position), Workers: uint32(workers),
		Scheme: config.Scheme, Backend: config.Backend, Degree: uint32(config.Degree), Threads: uint32(config.Threads), Bits: uint32(config.Bits),
		Settings: string(config.Settings), Tabulate: tabulate,
	}
	if config.Prime != (field.Modulus{}) {
		open.Prime = config.Prime.String()
	}
	reply, err := c.call(ctx, &wire.ClientMessage{Kind: &wire.ClientMessage_Open{Open: open}})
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

// fail ends the connection. If no reply is outstanding, no request has failed, so the error is not
// reported until the next request.
func (c *Conn) fail(err error) {
	c.cancel(err)
	if c.owed.Load() > 0 {
		c.lost(context.Cause(c.ctx))
	}
}

// Address returns where the server is.
func (c *Conn) Address() string { return c.at.address }

// Backend returns the back end that the server chose.
func (c *Conn) Backend() string { return c.backend }
