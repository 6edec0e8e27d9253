package remote

import (
	"errors"
	"fmt"
	"io"
	"strings"
	"time"
	"unicode"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/dcled/internal/server/node"
	"example.com/dcled/internal/server/wire"
	"example.com/dcled/schemes"
)

func (c *Conn) receive() {
	for {
		m, err := c.stream.Recv()
		if err != nil {
			c.fail(c.explain(err))
			return
		}
		c.silence.Store(0)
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
	case *wire.ServerMessage_Working:
		return nil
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

// explain turns the end of the stream into an error for the user.
func (c *Conn) explain(err error) error {
	text := Describe(err)
	switch {
	case errors.Is(err, io.EOF):
		return errors.New("it ended the session")
	// Only the text of the error tells a reply that gRPC could not read from a refusal by the
	// server.
	case strings.HasPrefix(text, "grpc: failed to unmarshal"), strings.HasPrefix(text, "grpc: received message larger"):
		return &schemes.AnswerError{Server: c.position, Err: errors.New(text)}
	case status.Code(err) == codes.Unavailable:
		return fmt.Errorf("connection lost: %s", text)
	}
	return errors.New(text)
}

// NoGreeting explains a stream that ended before the server had greeted.
func NoGreeting(err error) error {
	if status.Code(err) == codes.ResourceExhausted {
		return fmt.Errorf("it is full, so try again when another client has left: %s", Describe(err))
	}
	return fmt.Errorf("cannot connect (is it running, and do both sides agree on TLS?): %s", Describe(err))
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
