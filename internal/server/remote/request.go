package remote

import (
	"cmp"
	"io"
	"sync"

	"example.com/dcled/internal/schemes/check"
	"example.com/dcled/internal/server/wire"
)

// buffers reuses the memory of programs, so that each request does not pay for page faults.
var buffers = sync.Pool{New: func() any { return new([]byte) }}

// request reads a program and queues its one evaluation. Any error ends the session,
// which then frees all that was reserved.
func (s *session) request(h *wire.Request) error {
	if err := h.Check(); err != nil {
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
	body := &wire.ChunkReader{Recv: s.stream.Recv}
	if _, err := io.ReadFull(body, *buffer); err != nil {
		return err
	}
	header, err := check.Header(&s.sizes.Info, *buffer)
	if err := cmp.Or(body.End(), err); err != nil {
		return err
	}
	work := s.sizes.request(header)
	if err := s.reserve(work, "the program"); err != nil {
		return err
	}
	task, err := s.store.EncodedTask(*buffer)
	if err != nil {
		return err
	}
	return s.submit(task, func() {
		buffers.Put(buffer)
		s.account.release(size + work)
		<-s.programs
	})
}
