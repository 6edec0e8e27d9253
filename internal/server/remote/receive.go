package remote

import (
	"errors"
	"fmt"
	"strings"
	"time"

	"example.com/dcled/internal/server/node"
	"example.com/dcled/internal/server/wire"
	"example.com/dcled/schemes"
)

func (c *Conn) receive() {
	for {
		m := new(wire.ServerMessage)
		if err := c.Receive(m); err != nil {
			c.fail(c.explain(err))
			return
		}
		if !c.holdBack(m) && !c.accept(m) {
			return
		}
	}
}

// accept reports whether the connection can go on after a message.
func (c *Conn) accept(m *wire.ServerMessage) bool {
	err := c.take(m)
	if err != nil {
		c.fail(&schemes.AnswerError{Server: c.position, Err: err})
	}
	return err == nil
}

// take returns an error for a message that no honest server sends.
func (c *Conn) take(m *wire.ServerMessage) error {
	switch kind := m.Kind.(type) {
	case *wire.ServerMessage_Answers:
		return c.deliver(kind.Answers.GetAnswers())
	case *wire.ServerMessage_Ready, *wire.ServerMessage_Done:
		select {
		case c.replies <- m:
			return nil
		default:
		}
	}
	return errors.New("a message that nothing asked for")
}

func (c *Conn) deliver(answers []*wire.Answer) error {
	if len(answers) == 0 {
		return errors.New("an empty list of answers")
	}
	for _, a := range answers {
		if a.BusyNanos < 0 {
			return errors.New("a negative time of evaluation")
		}
		c.mu.Lock()
		done := c.waiting[a.Request]
		delete(c.waiting, a.Request)
		c.mu.Unlock()
		if done == nil {
			return fmt.Errorf("request %d was never sent, or is already answered", a.Request)
		}
		c.owed.Add(-1)
		<-c.slots
		done(node.Result{Answer: a.Data, Busy: time.Duration(a.BusyNanos)})
	}
	return nil
}

// explain is [Link.Explain], except that a reply that gRPC could not read is a wrong answer. Only the
// text of the error tells that from a refusal by the server.
func (c *Conn) explain(err error) error {
	text := Describe(err)
	if strings.HasPrefix(text, "grpc: failed to unmarshal") || strings.HasPrefix(text, "grpc: received message larger") {
		return &schemes.AnswerError{Server: c.position, Err: errors.New(text)}
	}
	return c.Explain(err)
}
