package remote

import (
	"bytes"
	"context"
	"io"
	"testing"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/metadata"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/encoding/protodelim"
	"google.golang.org/protobuf/proto"

	"example.com/dcled/catalog"
	"example.com/dcled/internal/server/node"
	"example.com/dcled/internal/server/wire"
)

// A recording plays a client's messages to a session, without a network.
type recording struct {
	grpc.ServerStream
	*bytes.Reader
}

func (recording) Context() context.Context {
	return metadata.NewIncomingContext(context.Background(), goodGreeting())
}

func (recording) SendHeader(metadata.MD) error   { return nil }
func (recording) Send(*wire.ServerMessage) error { return nil }

func (r recording) Recv() (*wire.ClientMessage, error) {
	m := new(wire.ClientMessage)
	if (protodelim.UnmarshalOptions{MaxSize: wire.MaxClientMessage}).UnmarshalFrom(r, m) != nil {
		return nil, io.EOF
	}
	return m, nil
}

// Whatever a client sends, its session ends with a status and gives all memory back.
func FuzzSession(f *testing.F) {
	whole := append(registered(), evaluating(2)[0], &wire.ClientMessage{Kind: &wire.ClientMessage_Clear{}})
	for _, r := range append(refusals(), refusal{messages: whole}) {
		var seed bytes.Buffer
		for _, m := range r.messages {
			must(protodelim.MarshalTo(&seed, m))
		}
		if seed.Len() < 1000 {
			f.Add(seed.Bytes())
		}
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		sv := newService(catalog.Builtin(), Limits{Memory: 16 << 20})
		if err := sv.Session(recording{Reader: bytes.NewReader(data)}); status.Code(err) == codes.Unknown {
			t.Errorf("no clear status: %v", err)
		}
		sv.memory.awaitUse(0)
	})
}

// Whatever a server sends, no request is answered twice and the books balance.
func FuzzReplies(f *testing.F) {
	answers := &wire.Answers{Answers: []*wire.Answer{{Request: 1, Data: []byte{1}, BusyNanos: 5}, {}}}
	f.Add(must(proto.Marshal(&wire.ServerMessage{Kind: &wire.ServerMessage_Answers{Answers: answers}})))
	f.Add(must(proto.Marshal(&wire.ServerMessage{Kind: &wire.ServerMessage_Done{}})))
	f.Fuzz(func(t *testing.T, data []byte) {
		m := new(wire.ServerMessage)
		if proto.Unmarshal(data, m) != nil {
			return
		}
		var calls [3]int
		c := &Conn{Link: new(Link), slots: make(chan struct{}, len(calls)), replies: make(chan *wire.ServerMessage, 1), waiting: map[uint64]func(node.Result){}}
		for i := range calls {
			c.slots <- struct{}{}
			c.owed.Add(1)
			c.waiting[uint64(i)] = func(r node.Result) {
				if calls[i]++; calls[i] > 1 || r.Busy < 0 {
					t.Errorf("request %d got answer number %d: %+v", i, calls[i], r)
				}
			}
		}
		if first, second := c.take(m), c.take(m); first == nil && second == nil {
			t.Errorf("took %v twice", m)
		}
		if len(c.waiting) != len(c.slots) || len(c.waiting) != int(c.owed.Load()) {
			t.Errorf("%d requests wait, in %d slots, and %d are owed", len(c.waiting), len(c.slots), c.owed.Load())
		}
	})
}
