package remote

import (
	"cmp"
	"context"
	"errors"
	"io"

	"example.com/dcled/internal/server/node"
	"example.com/dcled/internal/server/wire"
	"example.com/dcled/schemes"
	"example.com/dcled/schemes/poly"
)

// An order is an item in the outbox: either a complete message, or one request for a registered
// program. One goroutine sends all orders, in sequence.
type order struct {
	message *wire.ClientMessage
	body    [][]byte // of the message, in parts
	program uint32

	done func(node.Result) // set for either kind of request
}

// Upload sends one batch of this server's shares.
func (c *Conn) Upload(ctx context.Context, batch schemes.Shares) error {
	data, err := batch.MarshalBinary()
	if err != nil {
		return err
	}
	described, names, err := wire.EncodeLabels(batch.Labels())
	if err != nil {
		return err
	}
	h := &wire.Upload{Position: uint32(batch.Server()), Labels: described, Size: uint64(len(data))}
	_, err = c.call(ctx, &wire.ClientMessage{Kind: &wire.ClientMessage_Upload{Upload: h}}, names, data)
	return err
}

// Register has the server prepare a program.
func (c *Conn) Register(ctx context.Context, id uint32, f *poly.Polynomial, labels *schemes.Labels) error {
	program, err := schemes.EncodeProgram(c.modulus, f, labels)
	if err != nil {
		return err
	}
	h := &wire.Register{Program: id, Size: uint64(len(program))}
	_, err = c.call(ctx, &wire.ClientMessage{Kind: &wire.ClientMessage_Register{Register: h}}, program)
	return err
}

// Clear frees the session's shares and programs.
func (c *Conn) Clear(ctx context.Context) error {
	_, err := c.call(ctx, &wire.ClientMessage{Kind: &wire.ClientMessage_Clear{}})
	return err
}

// Submit queues a request, blocking while too many are outstanding. If the server
// answers, done is called; if not, the function that was given to [Dial].
func (c *Conn) Submit(ctx context.Context, id uint32, done func(node.Result)) error {
	return c.submit(ctx, order{program: id, done: done})
}

// SubmitEncoded is [Conn.Submit] for a request that brings its program, which must
// never change afterwards: gRPC gets it without a copy.
func (c *Conn) SubmitEncoded(ctx context.Context, program []byte, done func(node.Result)) error {
	return c.request(ctx, nil, program, done)
}

// SubmitReused is [Conn.SubmitEncoded] for a registered program, and the encoding of other labels.
func (c *Conn) SubmitReused(ctx context.Context, id uint32, labels []byte, done func(node.Result)) error {
	return c.request(ctx, &id, labels, done)
}

func (c *Conn) request(ctx context.Context, reuse *uint32, body []byte, done func(node.Result)) error {
	m := &wire.ClientMessage{Kind: &wire.ClientMessage_Request{Request: &wire.Request{Size: uint64(len(body)), Reuse: reuse}}}
	return c.submit(ctx, order{message: m, done: done, body: [][]byte{body}})
}

func (c *Conn) submit(ctx context.Context, o order) error {
	select {
	case c.slots <- struct{}{}:
	case <-ctx.Done():
		return context.Cause(ctx)
	case <-c.ctx.Done():
		return context.Cause(c.ctx)
	}
	err := c.post(ctx, o)
	if err != nil {
		<-c.slots
	}
	return err
}

// call sends a message and its body, and waits for the reply. Giving up half way
// ends the connection.
func (c *Conn) call(ctx context.Context, m *wire.ClientMessage, body ...[]byte) (*wire.ServerMessage, error) {
	defer context.AfterFunc(ctx, func() { c.fail(context.Cause(ctx)) })()
	c.calling.Lock()
	defer c.calling.Unlock()
	if err := c.post(ctx, order{message: m, body: body}); err != nil {
		return nil, err
	}
	defer c.owed.Add(-1)
	select {
	case reply := <-c.replies:
		return reply, nil
	case <-c.ctx.Done():
		return nil, context.Cause(c.ctx)
	}
}

func (c *Conn) post(ctx context.Context, o order) error {
	// Counting before checking ensures that either fail sees the outstanding reply, or this
	// function sees the failure.
	c.owed.Add(1)
	if c.ctx.Err() == nil {
		select {
		case c.outbox <- o:
			return nil
		case <-ctx.Done():
		case <-c.ctx.Done():
		}
	}
	c.owed.Add(-1)
	return cmp.Or(context.Cause(c.ctx), context.Cause(ctx))
}

func (c *Conn) send() {
	for {
		select {
		case o := <-c.outbox:
			// Sending on a stream that has ended gives only EOF. The receiving goroutine gets the
			// reason and reports it.
			if err := c.flush(o); err != nil && !errors.Is(err, io.EOF) {
				c.fail(err)
			}
		case <-c.ctx.Done():
			if c.shaping.alarm != nil {
				c.shaping.alarm.Close()
			}
			return
		}
	}
}

// flush sends o, together with the requests that are ready behind it.
func (c *Conn) flush(o order) error {
	var programs []uint32
	c.mu.Lock()
	for ; o.message == nil; o = <-c.outbox {
		programs = append(programs, o.program)
		c.waiting[c.next] = o.done
		c.next++
		if len(programs) == wire.MaxEvaluate || len(c.outbox) == 0 {
			break
		}
	}
	if o.message != nil && o.done != nil {
		c.waiting[c.next] = o.done
		c.next++
	}
	c.mu.Unlock()
	if programs != nil {
		err := c.transmit(&wire.ClientMessage{Kind: &wire.ClientMessage_Evaluate{Evaluate: &wire.Evaluate{Programs: programs}}})
		if err != nil || o.message == nil {
			return err
		}
	}
	err := c.transmit(o.message)
	for i := 0; i < len(o.body) && err == nil; i++ {
		err = wire.SendBody(o.body[i], c.sendChunk)
	}
	return err
}

func (c *Conn) sendChunk(chunk []byte) error {
	return c.transmit(&wire.ClientMessage{Kind: &wire.ClientMessage_Chunk{Chunk: chunk}})
}
