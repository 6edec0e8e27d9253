package remote

import (
	"runtime"
	"sync"
	"time"

	"google.golang.org/protobuf/proto"

	"example.com/dcled/internal/cell"
	"example.com/dcled/internal/clock"
	"example.com/dcled/internal/server/wire"
)

// A Shaper makes the connections of one client behave as if they shared a [cell.Line].
//
// A message is sent once the line would have carried its last byte. A reply is taken in once the line
// would have carried it, and the whole round trip later, which the client cannot tell from half of it each way.
//
// It holds back messages and not packets, so it is a line with ideal flow control. Below gRPC, as in gRPC's
// own package latency, a long and fast line would measure gRPC's window instead.
type Shaper struct {
	line cell.Line

	mu       sync.Mutex
	up, down time.Duration // when each direction is free again, by [clock.Now]
}

// NewShaper returns nil for no line.
func NewShaper(line cell.Line) *Shaper {
	if line == (cell.Line{}) {
		return nil
	}
	return &Shaper{line: line}
}

// carry queues a message that is ready at the given time, and returns when its last byte has passed.
func (s *Shaper) carry(free *time.Duration, ready time.Duration, m proto.Message) time.Duration {
	const messageHeader, frameHeader, frameSize = 5, 9, 16 << 10 // of gRPC and of HTTP/2
	size := proto.Size(m) + messageHeader
	size += frameHeader * ((size + frameSize - 1) / frameSize)
	s.mu.Lock()
	defer s.mu.Unlock()
	*free = max(*free, ready) + s.line.Transfer(float64(size))
	return *free
}

// shaping is a connection's use of a [Shaper].
type shaping struct {
	once     sync.Once
	arriving chan arrival

	// These belong to the goroutine that sends.
	alarm    *clock.Alarm  // nil until it is needed
	lastSent time.Duration // when the line had carried its last message
}

type arrival struct {
	message *wire.ServerMessage
	due     time.Duration
}

// Shape holds back the traffic from now on, or for nil no longer. No request may be outstanding.
func (c *Conn) Shape(s *Shaper) {
	if s != nil {
		c.shaping.once.Do(func() {
			c.shaping.arriving = make(chan arrival, MaxOutstanding)
			go c.arrive()
		})
	}
	c.shaper.Store(s)
}

// transmit sends a message, when the line allows.
func (c *Conn) transmit(m *wire.ClientMessage) error {
	if s := c.shaper.Load(); s != nil {
		if c.shaping.alarm == nil {
			c.shaping.alarm = new(clock.NewAlarm())
		}
		ready := clock.Now()
		if m.GetChunk() != nil { // a body is ready with its header, so waking up late costs the line no time
			ready = c.shaping.lastSent
		}
		c.shaping.lastSent = s.carry(&s.up, ready, m)
		if err := c.await(*c.shaping.alarm, c.shaping.lastSent); err != nil {
			return err
		}
	}
	return c.SendMsg(m)
}

// holdBack reports whether it has put a reply on the line. [Conn.arrive] then takes it in.
func (c *Conn) holdBack(m *wire.ServerMessage) bool {
	s := c.shaper.Load()
	if s == nil {
		return false
	}
	select {
	case c.shaping.arriving <- arrival{m, s.carry(&s.down, clock.Now(), m) + s.line.RoundTrip}:
	case <-c.ctx.Done():
	}
	return true
}

func (c *Conn) arrive() {
	alarm := clock.NewAlarm()
	defer alarm.Close()
	for {
		select {
		case a := <-c.shaping.arriving:
			if c.await(alarm, a.due) != nil || !c.accept(a.message) {
				return
			}
		case <-c.ctx.Done():
			return
		}
	}
}

// await returns at the given time.
func (c *Conn) await(alarm clock.Alarm, due time.Duration) error {
	// Waking up is often late by a tenth of a millisecond. So the last stretch is spent spinning, but it is
	// kept short while there are other requests, whose servers may need the core.
	spin := 20 * time.Microsecond
	if len(c.slots) <= 1 {
		spin = 200 * time.Microsecond
	}
	for left := due - clock.Now(); left > 0; left = due - clock.Now() {
		if left <= spin {
			runtime.Gosched()
			continue
		}
		if err := alarm.Sleep(c.ctx, left-spin); err != nil {
			return err
		}
	}
	return nil
}
