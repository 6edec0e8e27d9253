package remote

import (
	"context"
	"crypto/rand"
	"crypto/tls"
	"errors"
	"io"
	"slices"
	"strconv"
	"testing"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/metadata"

	"example.com/dcled/catalog"
	"example.com/dcled/field"
	"example.com/dcled/internal/server/wire"
	"example.com/dcled/schemes"
	"example.com/dcled/schemes/poly"
)

// must is for steps that are not under test.
func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

type script = []*wire.ClientMessage

func opening(change func(*wire.Open)) script {
	o := &wire.Open{Client: rand.Text(), Position: 1, Scheme: "dcled", Workers: 1}
	if change != nil {
		change(o)
	}
	return script{{Kind: &wire.ClientMessage_Open{Open: o}}}
}

var oneLabel, labelX = &wire.Labels{Count: 1, Size: 10}, []byte("\x00\x00\x00\x00\x01" + "\x00\x00\x00\x01x")

func chunk(parts ...[]byte) *wire.ClientMessage {
	return &wire.ClientMessage{Kind: &wire.ClientMessage_Chunk{Chunk: slices.Concat(parts...)}}
}

func uploading(position uint32, size uint64, shares []byte) script {
	return script{{Kind: &wire.ClientMessage_Upload{Upload: &wire.Upload{Position: position, Labels: oneLabel, Size: size}}}, chunk(labelX, shares)}
}

func registering(program []byte) script {
	return script{{Kind: &wire.ClientMessage_Register{Register: &wire.Register{Size: uint64(len(program))}}}, chunk(program)}
}

func requesting(size int, body []byte) script {
	return script{{Kind: &wire.ClientMessage_Request{Request: &wire.Request{Size: uint64(size)}}}, chunk(body)}
}

// encoded returns a dense program of zeros on the one label.
func encoded(degree int, label string) []byte {
	return must(schemes.EncodeProgram(field.P128(), must(poly.Dense(1, degree, func(int) field.Elem { return field.Elem{} })), must(schemes.NewLabels(label))))
}

func evaluating(count int) script {
	return script{{Kind: &wire.ClientMessage_Evaluate{Evaluate: &wire.Evaluate{Programs: make([]uint32, count)}}}}
}

// registered opens a session with one input and program 0.
func registered() script {
	return slices.Concat(opening(nil), uploading(1, 32, make([]byte, 32)), registering(encoded(2, "x")))
}

func goodGreeting() metadata.MD {
	return metadata.Pairs(versionHeader, strconv.Itoa(wire.Version), heartbeatHeader, "1000")
}

type fixture struct {
	*Server
	t        *testing.T
	at       Endpoint
	conn     *grpc.ClientConn
	greeting metadata.MD // of its clients
	signal   context.CancelFunc
	served   chan error
}

func start(t *testing.T, limits Limits, mutual *tls.Config) *fixture {
	return startAt(t, must(NewEndpoint("127.0.0.1:0", mutual)), catalog.Builtin(), limits, time.Hour)
}

// startAt gives the fixture a connection without TLS, whatever the server asks for.
func startAt(t *testing.T, at Endpoint, cat catalog.Catalog, limits Limits, grace time.Duration) *fixture {
	f := &fixture{Server: must(Listen(at, cat, limits)), t: t, at: Endpoint{at.address, nil, at.network}, served: make(chan error, 1)}
	if at.network == (tcp{}) {
		f.at.address = f.Address()
	}
	f.greeting = goodGreeting()
	var ctx context.Context
	ctx, f.signal = context.WithCancel(context.Background())
	go func() { f.served <- f.Serve(ctx, grace) }()
	f.conn = must(f.at.NewClient(new(Traffic), grpc.WithStaticStreamWindowSize(64<<10)))
	t.Cleanup(func() { f.conn.Close(); f.Stop() })
	return f
}

func (f *fixture) send(ctx context.Context, messages script) wire.Delegation_SessionClient {
	stream := must(wire.NewDelegationClient(f.conn).Session(metadata.NewOutgoingContext(ctx, f.greeting)))
	for _, m := range messages {
		_ = stream.Send(m) // a refusal shows on receiving
	}
	return stream
}

// play runs a whole session, and returns how many answers came and how it ended.
func (f *fixture) play(messages script) (int, error) {
	stream := f.send(f.t.Context(), messages)
	_ = stream.CloseSend()
	return readAll(stream)
}

func readAll(stream wire.Delegation_SessionClient) (answers int, err error) {
	for {
		m, err := stream.Recv()
		if errors.Is(err, io.EOF) {
			return answers, nil
		} else if err != nil {
			return answers, err
		}
		answers += len(m.GetAnswers().GetAnswers())
	}
}

// await reads until a message of the wanted kind.
func await[Kind any](stream wire.Delegation_SessionClient) {
	for {
		if _, ok := must(stream.Recv()).Kind.(Kind); ok {
			return
		}
	}
}

func (b *budget) inUse() int64 {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.used
}

// awaitUse has no deadline but that of go test, so that a slow machine cannot fail it.
func (b *budget) awaitUse(want int64) {
	for b.inUse() != want {
		time.Sleep(50 * time.Microsecond)
	}
}
