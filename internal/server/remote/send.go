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

// An order is a call, or else one request. One goroutine sends them all, in turn.
type order struct {
	call *wire.ClientMessage
	body func(io.Writer) error // of the call; may be nil

	program uint32
	done    func(node.Result)
}

// Upload sends one batch of this server's shares.
func (c *Conn) Upload(ctx context.Context, batch schemes.Shares) error {
	data, err := batch.MarshalBinary()
	if err != nil {
		return err
	}
	h := &wire.Upload{Position: uint32(batch.Server()), Labels: wire.DescribeLabels(batch.Labels()), Size: uint64(len(data))}
	_, err = c.call(ctx, &wire.ClientMessage{Kind: &wire.ClientMessage_Upload{Upload: h}}, func(w io.Writer) error {
		if err := wire.WriteLabels(w, batch.Labels()); err != nil {
			return err
		}
		_, err := w.Write(data)
		return err
	})
	return err
}

// Register has the server prepare a program.
func (c *Conn) Register(ctx context.Context, id uint32, f *poly.Polynomial, labels *schemes.Labels) error {
	h := wire.DescribeProgram(id, f, labels)
	_, err := c.call(ctx, &wire.ClientMessage{Kind: &wire.ClientMessage_Register{Register: h}}, func(w io.Writer) error {
		if err := wire.WriteLabels(w, labels); err != nil {
			return err
		}
		return wire.WriteTerms(w, c.modulus, f)
	})
	return err
}

// Clear frees the session's shares and programs.
func (c *Conn) Clear(ctx context.Context) error {
	_, err := c.call(ctx, &wire.ClientMessage{Kind: &wire.ClientMessage_Clear{}}, nil)
	return err
}

// Submit queues a request, blocking while too many are outstanding. If the server
// answers, done is called; if not, the function that was given to [Dial].
func (c *Conn) Submit(ctx context.Context, id uint32, done func(node.Result)) error {
	select {
	case c.slots <- struct{}{}:
	case <-ctx.Done():
		return context.Cause(ctx)
	case <-c.ctx.Done():
		return context.Cause(c.ctx)
	}
	err := c.post(ctx, order{program: id, done: done})
	if err != nil {
		<-c.slots
	}
	return err
}

// call sends a message and its body, and waits for the reply. Giving up half way
// ends the connection.
func (c *Conn) call(ctx context.Context, m *wire.ClientMessage, body func(io.Writer) error) (*wire.ServerMessage, error) {
	defer context.AfterFunc(ctx, func() { c.fail(context.Cause(ctx)) })()
	c.calling.Lock()
	defer c.calling.Unlock()
	if err := c.post(ctx, order{call: m, body: body}); err != nil {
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
	// In this order, either fail sees the debt or this sees the failure.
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
			// A stream that has ended gives EOF here, and the reason to receive.
			if err := c.flush(o); err != nil && !errors.Is(err, io.EOF) {
				c.fail(err)
			}
		case <-c.ctx.Done():
			return
		}
	}
}

// flush sends o, together with the requests that are ready behind it.
func (c *Conn) flush(o order) error {
	var programs []uint32
	c.mu.Lock()
	for ; o.call == nil; o = <-c.outbox {
		programs = append(programs, o.program)
		c.waiting[c.next] = o.done
		if c.next++; len(programs) == wire.MaxEvaluate || len(c.outbox) == 0 {
			break
		}
	}
	c.mu.Unlock()
	if programs != nil {
		err := c.stream.Send(&wire.ClientMessage{Kind: &wire.ClientMessage_Evaluate{Evaluate: &wire.Evaluate{Programs: programs}}})
		if err != nil || o.call == nil {
			return err
		}
	}
	if err := c.stream.Send(o.call); err != nil || o.body == nil {
		return err
	}
	w := wire.NewChunkWriter(c.stream.Send)
	if err := o.body(w); err != nil {
		return err
	}
	return w.Flush()
}
