package remote

import (
	"sync"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/dcled/internal/schemes/check"
	"example.com/dcled/internal/server/node"
	"example.com/dcled/internal/server/wire"
)

// buffers reuses the memory of programs, so that each request does not pay for page faults.
var buffers = sync.Pool{New: func() any { return new([]byte) }}

// request reads a program, or the labels for one, and queues its one evaluation. Any error ends the session,
// which then frees all that was reserved.
func (s *session) request(h *wire.Request) error {
	if err := wire.CheckProgramSize(h.Size); err != nil {
		return err
	}
	select {
	case s.programs <- struct{}{}:
	case <-s.ctx.Done():
		return s.ctx.Err()
	}
	size := int64(h.Size)
	if err := s.reserve(size, "the program"); err != nil {
		return err
	}
	buffer := buffers.Get().(*[]byte)
	if int64(len(*buffer)) != size {
		*buffer = make([]byte, size)
	}
	if err := wire.ReadWhole(s.stream.Recv, *buffer); err != nil {
		return err
	}
	task, work, err := s.plan(h, *buffer)
	if err != nil {
		return err
	}
	return s.submit(task, func() {
		buffers.Put(buffer)
		s.account.release(size + work)
		<-s.programs
	})
}

// plan returns the task of a request's body, and the memory that it has reserved for the work.
func (s *session) plan(h *wire.Request, body []byte) (task *node.Task, work int64, err error) {
	if h.Reuse != nil {
		if task, err = s.store.Task(*h.Reuse); err != nil {
			return nil, 0, status.Error(codes.NotFound, err.Error())
		}
		work = s.sizes.reuse(task.Inputs(), len(body))
		if err := s.reserve(work, "the labels"); err != nil {
			return nil, 0, err
		}
		task, err = s.store.Relabel(task, body)
		return task, work, err
	}
	header, err := check.Header(&s.sizes.Info, body)
	if err != nil {
		return nil, 0, err
	}
	work = s.sizes.request(header)
	if err := s.reserve(work, "the program"); err != nil {
		return nil, 0, err
	}
	task, err = s.store.EncodedTask(body)
	return task, work, err
}
