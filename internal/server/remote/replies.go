package remote

import (
	"example.com/dcled/internal/server/node"
	"example.com/dcled/internal/server/wire"
)

const (
	// outDepth bounds the replies that are queued for a client that does not read. When the queue
	// is full, only that session's workers block.
	outDepth = 256

	// A message is sent once its answers reach enoughBytes, even if more are ready.
	enoughBytes = 256 << 10
)

// A reply is a whole message, or else the result of one request.
type reply struct {
	message *wire.ServerMessage

	request uint64
	result  node.Result
}

func (s *session) reply(r reply) {
	out := s.out
	if len(r.result.Answer) >= enoughBytes {
		out = s.large
	}
	select {
	case out <- r:
	case <-s.ctx.Done():
	}
}

// write is the writing half of a session, and decides when the session ends. That is at the first
// error, or when all replies are sent and either the client has closed its side or the server is
// shutting down.
func (s *session) write(ended <-chan error) (err error) {
	draining := s.draining
	leaving := false
	var farewell error
	for err == nil {
		if leaving && s.owed.Load() == 0 {
			return farewell
		}
		select {
		case r := <-s.out:
			err = s.flush(r)
		case r := <-s.large:
			err = s.flush(r)
		case err = <-ended:
			leaving = true
		case <-draining:
			draining = nil
			leaving = true
			farewell = errDraining
		case <-s.ctx.Done():
			return s.ctx.Err()
		}
	}
	return err
}

// flush sends r, together with the answers that are ready behind it.
func (s *session) flush(r reply) error {
	var answers []*wire.Answer
	for size := 0; r.message == nil; r = <-s.out {
		if r.result.Err != nil {
			return r.result.Err
		}
		answers = append(answers, &wire.Answer{Request: r.request, Data: r.result.Answer, BusyNanos: int64(r.result.Busy)})
		size += len(r.result.Answer)
		if size >= enoughBytes || len(s.out) == 0 {
			break
		}
	}
	if answers != nil {
		if err := s.stream.Send(&wire.ServerMessage{Kind: &wire.ServerMessage_Answers{Answers: &wire.Answers{Answers: answers}}}); err != nil {
			return err
		}
		s.owed.Add(-int64(len(answers)))
	}
	if r.message == nil {
		return nil
	}
	defer s.owed.Add(-1)
	return s.stream.Send(r.message)
}
