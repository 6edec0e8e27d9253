package wire

import (
	"bytes"
	"errors"
	"math/rand/v2"
	"slices"
	"testing"
)

// The messages are read only at the end, as gRPC may do.
func TestASentChunkNeverChanges(t *testing.T) {
	var chunks [][]byte
	w := NewChunkWriter(func(chunk []byte) error { chunks = append(chunks, chunk); return nil })
	random, scratch := rand.NewChaCha8([32]byte{}), make([]byte, 3*chunkSize)
	var want []byte
	for _, size := range []int{1, 1000, chunkSize, 0, 2*chunkSize + 1, 7} {
		for range 3 {
			_, _ = random.Read(scratch[:size])
			if n, err := w.Write(scratch[:size]); n != size || err != nil {
				t.Fatalf("wrote %d of %d bytes: %v", n, size, err)
			}
			want = append(want, scratch[:size]...)
		}
		given := bytes.Repeat([]byte{byte(size)}, size)
		if err := errors.Join(w.Give(given), w.Flush()); err != nil {
			t.Fatal(err)
		}
		if last := chunks[len(chunks)-1]; size > 0 && &last[len(last)-1] != &given[size-1] {
			t.Errorf("Give copied %d bytes", size)
		}
		want = append(want, given...)
	}
	if !bytes.Equal(slices.Concat(chunks...), want) {
		t.Error("the chunks do not hold what was written")
	}
	for _, chunk := range chunks {
		if len(chunk) < 1 || len(chunk) > chunkSize {
			t.Errorf("a chunk of %d bytes", len(chunk))
		}
	}
}
