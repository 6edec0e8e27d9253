package remote

import (
	"bytes"
	"runtime"
	"testing"

	"google.golang.org/grpc/mem"
	"google.golang.org/protobuf/proto"

	"example.com/dcled/internal/server/wire"
)

func emptyAnswers(count int) []byte {
	answers := make([]*wire.Answer, count)
	for i := range answers {
		answers[i] = new(wire.Answer)
	}
	return must(proto.Marshal(&wire.ServerMessage{Kind: &wire.ServerMessage_Answers{Answers: &wire.Answers{Answers: answers}}}))
}

func TestExpansionCoversWhatDecodingKeeps(t *testing.T) {
	data := emptyAnswers(200_000)
	heap := func() int64 {
		var stats runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&stats)
		return int64(stats.HeapAlloc)
	}
	m := new(wire.ServerMessage)
	before := heap()
	if err := proto.Unmarshal(data, m); err != nil {
		t.Fatal(err)
	}
	kept := heap() - before
	if estimate := Expansion(m.ProtoReflect().Descriptor(), data); estimate < kept {
		t.Errorf("it keeps %d bytes, and the estimate is %d", kept, estimate)
	}
	runtime.KeepAlive(m)
}

func TestAMessageIsLimitedByWhatItDecodesTo(t *testing.T) {
	for _, c := range []struct {
		data []byte
		into proto.Message
		fits bool
	}{
		{emptyAnswers(1000), new(wire.ServerMessage), true},
		{emptyAnswers(100_000), new(wire.ServerMessage), false},
		{must(proto.Marshal(chunk(bytes.Repeat([]byte{1}, 1<<20)))), new(wire.ClientMessage), true},
		{must(proto.Marshal(evaluating(1 << 20)[0])), new(wire.ClientMessage), false},
	} {
		err := newCodec(serverExpansion).Unmarshal(mem.BufferSlice{mem.SliceBuffer(c.data)}, c.into)
		if (err == nil) != c.fits {
			t.Errorf("%d bytes: got %v", len(c.data), err)
		}
	}
}
