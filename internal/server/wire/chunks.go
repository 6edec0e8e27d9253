package wire

import (
	"io"
	"slices"

	"example.com/dcled/internal/schemes/codec"
)

const chunkSize = 256 << 10

// A ChunkWriter sends bodies in chunks, for any service. Each body must be flushed.
//
// gRPC may still read a message after it was sent, so no buffer is ever used twice.
type ChunkWriter struct {
	send    func(chunk []byte) error
	pending []byte
}

// NewChunkWriter returns a writer that passes each chunk to send.
func NewChunkWriter(send func(chunk []byte) error) *ChunkWriter { return &ChunkWriter{send: send} }

// Write copies p.
func (w *ChunkWriter) Write(p []byte) (n int, err error) {
	for n < len(p) {
		if len(w.pending) == chunkSize {
			if err := w.Flush(); err != nil {
				return n, err
			}
			w.pending = make([]byte, 0, chunkSize) // only a long body gets a whole chunk at once
		}
		part := p[n:min(n+chunkSize-len(w.pending), len(p))]
		w.pending = append(w.pending, part...)
		n += len(part)
	}
	return n, nil
}

// Give is Write without the copy, for bytes that never change again.
func (w *ChunkWriter) Give(p []byte) error {
	if err := w.Flush(); err != nil {
		return err
	}
	for chunk := range slices.Chunk(p, chunkSize) {
		if err := w.send(chunk); err != nil {
			return err
		}
	}
	return nil
}

// Flush sends what Write has held back.
func (w *ChunkWriter) Flush() error {
	chunk := w.pending
	w.pending = nil
	if len(chunk) == 0 {
		return nil
	}
	return w.send(chunk)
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
