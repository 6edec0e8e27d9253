package wire

import (
	"io"
	"slices"

	"example.com/dcled/internal/schemes/codec"
)

const chunkSize = 256 << 10

// SendBody passes a body to send in chunks, for any service. It copies nothing, and gRPC may still read
// a message after it was sent, so the body must never change again.
func SendBody(body []byte, send func(chunk []byte) error) error {
	for chunk := range slices.Chunk(body, chunkSize) {
		if err := send(chunk); err != nil {
			return err
		}
	}
	return nil
}

// ReadBody lets read take one body from the chunks that recv returns, and checks that it took all of them.
func ReadBody[M chunked](recv func() (M, error), read func(body io.Reader) error) error {
	body := &chunkReader[M]{recv: recv}
	if err := read(body); err != nil {
		return err
	}
	if len(body.rest) > 0 {
		return codec.Malformed("the body is longer than declared")
	}
	return nil
}

// ReadWhole is [ReadBody] for a body that just fills a buffer.
func ReadWhole[M chunked](recv func() (M, error), buffer []byte) error {
	return ReadBody(recv, func(body io.Reader) error {
		_, err := io.ReadFull(body, buffer)
		return err
	})
}

// chunked is the message of a service's clients, which may be a chunk.
type chunked interface{ GetChunk() []byte }

type chunkReader[M chunked] struct {
	recv func() (M, error)
	rest []byte
}

func (r *chunkReader[M]) Read(p []byte) (int, error) {
	if len(r.rest) == 0 {
		m, err := r.recv()
		if err != nil {
			return 0, err
		}
		r.rest = m.GetChunk()
		if len(r.rest) == 0 {
			return 0, codec.Malformed("the body is shorter than declared")
		}
	}
	n := copy(p, r.rest)
	r.rest = r.rest[n:]
	return n, nil
}
