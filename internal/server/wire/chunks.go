package wire

import (
	"slices"

	"example.com/dcled/internal/schemes/codec"
)

const chunkSize = 256 << 10

// A ChunkWriter sends bodies in chunks. Each body must be flushed.
//
// gRPC may still read a message after it was sent, so no buffer is ever used twice.
type ChunkWriter struct {
	send    func(*ClientMessage) error
	pending []byte
}

// NewChunkWriter returns a writer that passes each chunk to send.
func NewChunkWriter(send func(*ClientMessage) error) *ChunkWriter { return &ChunkWriter{send: send} }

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
		if err := w.send(&ClientMessage{Kind: &ClientMessage_Chunk{chunk}}); err != nil {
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
	return w.send(&ClientMessage{Kind: &ClientMessage_Chunk{chunk}})
}

// A ChunkReader reads one body.
type ChunkReader struct {
	Recv func() (*ClientMessage, error)
	rest []byte
}

func (r *ChunkReader) Read(p []byte) (int, error) {
	if len(r.rest) == 0 {
		m, err := r.Recv()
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

// End checks that the last chunk held nothing beyond the body.
func (r *ChunkReader) End() error {
	if len(r.rest) > 0 {
		return codec.Malformed("the body is longer than declared")
	}
	return nil
}
