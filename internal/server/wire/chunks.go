package wire

import (
	"bufio"

	"example.com/dcled/internal/schemes/codec"
)

const chunkSize = 256 << 10

// NewChunkWriter returns a writer that sends a body in chunks. It must be flushed.
func NewChunkWriter(send func(*ClientMessage) error) *bufio.Writer {
	return bufio.NewWriterSize(chunkWriter(send), chunkSize)
}

type chunkWriter func(*ClientMessage) error

// Write may lend p to send, since gRPC has encoded a message by the time it returns.
func (send chunkWriter) Write(p []byte) (n int, err error) {
	for n < len(p) {
		chunk := p[n:min(n+chunkSize, len(p))]
		if err := send(&ClientMessage{Kind: &ClientMessage_Chunk{chunk}}); err != nil {
			return n, err
		}
		n += len(chunk)
	}
	return n, nil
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
		if r.rest = m.GetChunk(); len(r.rest) == 0 {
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
