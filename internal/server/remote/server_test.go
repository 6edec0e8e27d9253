package remote

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/health/grpc_health_v1"
	"google.golang.org/grpc/reflection/grpc_reflection_v1"
	"google.golang.org/grpc/status"

	"example.com/dcled/field"
	"example.com/dcled/internal/schemes/codec"
	"example.com/dcled/internal/server/node"
	"example.com/dcled/internal/server/wire"
	"example.com/dcled/schemes"
	"example.com/dcled/schemes/poly"
)

type refusal struct {
	code     codes.Code
	text     string
	messages script
}

func refusals() []refusal {
	const bad, order = codes.InvalidArgument, codes.FailedPrecondition
	then := func(messages script) script { return append(opening(nil), messages...) }
	// This puts another polynomial in the place of a constant, which takes 10 bytes and a coefficient.
	polynomial := func(kind, degree, terms byte, rest []byte) script {
		constant := encoded(0, "x")
		return then(registering(slices.Concat(constant[:len(constant)-26], []byte{kind, degree, 0, 0, 0, 1, 0, 0, 0, terms}, rest)))
	}
	sparse := func(degree byte, term string) script {
		return polynomial(1, degree, 1, append(make([]byte, 16), term...))
	}
	labelled := func(count uint32, body []byte) script {
		h := &wire.Upload{Position: 1, Labels: &wire.Labels{Count: count, Size: uint64(len(body))}}
		return then(script{{Kind: &wire.ClientMessage_Upload{Upload: h}}, chunk(body)})
	}
	listed := func(count uint32, names string) script {
		return labelled(count, append(binary.BigEndian.AppendUint32([]byte{codec.Listed}, count), names...))
	}
	ranged := func(count uint32, first uint64, prefixSize int) []byte {
		data := binary.BigEndian.AppendUint32([]byte{codec.Numbered}, count)
		return append(binary.BigEndian.AppendUint64(data, first), make([]byte, prefixSize)...)
	}
	request := func(program []byte) script { return append(registered(), requesting(len(program), program)...) }
	program, one := encoded(2, "x"), must(poly.NewBuilder(1).Add(field.Uint64(1), 0).Build())
	manyRows := must(poly.SumOverRows(1<<24, poly.Rows{Each: one, First: []int{0}, Count: 1 << 24}))
	huge := must(schemes.EncodeProgram(field.P128(), manyRows, must(schemes.ColumnLabels("", 0, 1<<24))))
	garbled := new(wire.ClientMessage)
	garbled.ProtoReflect().SetUnknown([]byte{0xff})
	return []refusal{
		{order, "starts with Open", evaluating(1)},
		{order, "has only one", then(opening(nil))},
		{bad, "the known ones are", opening(func(o *wire.Open) { o.Scheme = "rot13" })},
		{bad, "no server 3", opening(func(o *wire.Open) { o.Position = 3 })},
		{bad, "257 workers", opening(func(o *wire.Open) { o.Workers = 257 })},
		{bad, "needs a client name", opening(func(o *wire.Open) { o.Client = "" })},
		{codes.PermissionDenied, "serves only position 1", opening(func(o *wire.Open) { o.Position = 2 })},
		{codes.PermissionDenied, "shares of server 2 refused", then(uploading(2, 32, make([]byte, 32)))},
		{codes.ResourceExhausted, "under its cap of 256 MiB", then(uploading(1, 1<<39, nil))},
		{codes.ResourceExhausted, "under its cap", then(script{{Kind: &wire.ClientMessage_Register{Register: &wire.Register{Size: 1 << 30}}}})},
		{codes.ResourceExhausted, "under its cap", then(registering(huge))},
		{codes.ResourceExhausted, "larger than max", then(uploading(1, 1<<20, make([]byte, 1<<20)))},
		{codes.Internal, "failed to unmarshal", then(script{garbled})},
		{bad, "unsupported size", then(uploading(1, 1<<63, nil))},
		{bad, "not less than the modulus", then(uploading(1, 32, bytes.Repeat([]byte{0xff}, 32)))},
		{bad, "got 31 bytes", then(uploading(1, 31, make([]byte, 31)))},
		{bad, "longer than declared", then(uploading(1, 32, make([]byte, 33)))},
		{bad, "shorter than declared", then(append(uploading(1, 32, nil), evaluating(1)...))},
		{bad, "middle of a body", then(uploading(1, 32, nil))},
		{bad, "outside a body", then(script{chunk(labelX)})},
		{bad, "0 labels", listed(0, "")},
		{bad, "runs past", listed(1, "\xff\xff\xff\xffx")},
		{bad, "runs past", listed(2, "\x00\x00\x00\x01xabc")},
		{bad, "after the last label", listed(1, "\x00\x00\x00\x00x")},
		{bad, "repeated label", listed(2, strings.Repeat("\x00\x00\x00\x01x", 2))},
		{bad, "unsupported degree 3", sparse(3, "")},
		{bad, "above the declared", sparse(1, "\x02")},
		{bad, "no term has the declared degree", sparse(1, "\x00")},
		{bad, "not ascending", sparse(2, "\x02\x00\x00\x00\x01\x00\x00\x00\x00")},
		{bad, "uses input 1", sparse(1, "\x01\x00\x00\x00\x01")},
		{bad, "has 3 terms in 48 bytes, not 4", polynomial(0, 2, 4, nil)},
		{bad, "term 0 is not less than the modulus", polynomial(0, 0, 1, bytes.Repeat([]byte{0xff}, 16))},
		{bad, "already registered", append(registered(), registered()[3:]...)},
		{bad, "4097 requests", append(registered(), evaluating(wire.MaxEvaluate+1)...)},
		{bad, "more than 255 bytes", labelled(1, ranged(1, 0, 256))},
		{bad, "numbers past", labelled(2, ranged(2, 1<<63-1, 0))},
		{bad, "has 2097152 labels, not 1", labelled(1, ranged(1<<21, 0, 255))},
		{codes.ResourceExhausted, "under its cap", labelled(1<<21, ranged(1<<21, 0, 255))},
		{bad, "a program of 0 bytes", then(requesting(0, nil))},
		{codes.ResourceExhausted, "under its cap", then(requesting(1<<30, nil))},
		{codes.ResourceExhausted, "under its cap", request(huge)},
		{bad, "longer than declared", then(requesting(len(program), append(program, 0)))},
		{bad, "middle of a body", then(requesting(len(program)+1, program))},
		{bad, "ends before its terms", request(program[:20])},
		{bad, "unsupported degree 3", request(encoded(3, "x"))},
		{bad, "term 2 is not less than the modulus", request(slices.Concat(program[:len(program)-16], bytes.Repeat([]byte{0xff}, 16)))},
		{bad, `nothing for label "y"`, request(encoded(2, "y"))},
		{bad, "none of the program's labels", then(requesting(len(program), program))},
		{codes.NotFound, "not registered", then(evaluating(1))},
	}
}

func TestRefusalsLeaveTheServerServing(t *testing.T) {
	f := start(t, Limits{Memory: 256 << 20, Position: 1}, nil)
	for _, r := range refusals() {
		if _, err := f.play(r.messages); status.Code(err) != r.code || !strings.Contains(err.Error(), r.text) {
			t.Errorf("got %v, want %v with %q", err, r.code, r.text)
		}
		if answers, err := f.play(append(registered(), evaluating(3)...)); answers != 3 || err != nil {
			t.Fatalf("after %q: %d answers, %v", r.text, answers, err)
		}
		f.service.memory.awaitUse(0)
	}
}

func TestOnePositionAClient(t *testing.T) {
	f := start(t, Limits{Memory: 256 << 20}, nil)
	await[*wire.ServerMessage_Ready](f.send(t.Context(), opening(func(o *wire.Open) { o.Client = "same" })))
	if _, err := f.play(opening(func(o *wire.Open) { o.Client, o.Position = "same", 2 })); status.Code(err) != codes.PermissionDenied {
		t.Errorf("a second position gave %v", err)
	}
}

func TestAFullServerSaysSo(t *testing.T) {
	_, err := Dial(t.Context(), start(t, Limits{Memory: sessionBytes - 1}, nil).at, 1, time.Hour, func(error) {})
	if err == nil || !strings.HasPrefix(err.Error(), "it is full") || !strings.Contains(err.Error(), "--memory") {
		t.Errorf("got %v", err)
	}
}

func TestMemoryComesBack(t *testing.T) {
	f := start(t, Limits{Memory: sessionBytes + 1<<20}, nil)
	ctx, leave := context.WithCancel(t.Context())
	defer leave()
	stream := f.send(ctx, append(registered(), evaluating(1)...))
	await[*wire.ServerMessage_Answers](stream)
	if _, err := f.play(registered()); status.Code(err) != codes.ResourceExhausted {
		t.Errorf("a session past the cap gave %v", err)
	}
	_ = stream.Send(&wire.ClientMessage{Kind: &wire.ClientMessage_Clear{}})
	f.service.memory.awaitUse(sessionBytes)
	leave()
	f.service.memory.awaitUse(0)
}

// Under this cap only one such request fits at a time. The others must wait their turn.
func TestRequestsGiveTheirMemoryBack(t *testing.T) {
	label := strings.Repeat("x", 100<<10)
	labels, names, _ := wire.EncodeLabels(must(schemes.NewLabels(label)))
	program := encoded(2, label)
	messages := append(opening(func(o *wire.Open) { o.Workers = 4 }),
		&wire.ClientMessage{Kind: &wire.ClientMessage_Upload{Upload: &wire.Upload{Position: 1, Labels: labels, Size: 32}}},
		chunk(names, make([]byte, 32)))
	for range 50 {
		messages = append(messages, requesting(len(program), program)...)
	}
	f := start(t, Limits{Memory: sessionBytes + 550<<10}, nil)
	if answers, err := f.play(messages); answers != 50 || err != nil {
		t.Errorf("%d answers, %v", answers, err)
	}
	f.service.memory.awaitUse(0)
}

func TestDrainAnswersWhatItTook(t *testing.T) {
	f := start(t, Limits{Memory: 256 << 20}, nil)
	idle := f.send(t.Context(), opening(nil))
	await[*wire.ServerMessage_Ready](idle)
	busy := f.send(t.Context(), append(registered(), evaluating(wire.MaxEvaluate)...))
	var answers int
	for answers == 0 {
		answers = len(must(busy.Recv()).GetAnswers().GetAnswers())
	}
	f.signal()
	rest, err := readAll(busy)
	if answers+rest != wire.MaxEvaluate || !errors.Is(err, errDraining) {
		t.Errorf("the busy session got %d answers, then %v", answers+rest, err)
	}
	if _, err := readAll(idle); !errors.Is(err, errDraining) {
		t.Errorf("the idle session got %v", err)
	}
	if err := <-f.served; err != nil {
		t.Error(err)
	}
}

// A client that sends and never reads must come to a halt, and alone.
func TestPushBack(t *testing.T) { synctest.Test(t, testPushBack) }

func testPushBack(t *testing.T) {
	f, _ := startInMemory(t)
	ctx, leave := context.WithTimeout(t.Context(), time.Second) // which passes only once all is at a halt
	defer leave()
	stream, sent := f.send(ctx, registered()), 0
	for stream.Send(evaluating(wire.MaxEvaluate)[0]) == nil {
		if sent += wire.MaxEvaluate; sent > 2*window+node.QueueDepth { // a request takes a byte
			t.Fatalf("the server took %d requests and still reads", sent)
		}
		if sent == 50*wire.MaxEvaluate {
			if answers, err := f.play(append(registered(), evaluating(1)...)); answers != 1 || err != nil {
				t.Errorf("another client got %d answers, %v", answers, err)
			}
		}
	}
	f.service.memory.awaitUse(0)
}

func TestHealthAndReflection(t *testing.T) {
	f := start(t, Limits{}, nil)
	name := wire.Delegation_ServiceDesc.ServiceName
	health := must(grpc_health_v1.NewHealthClient(f.conn).Check(t.Context(), &grpc_health_v1.HealthCheckRequest{Service: name}))
	if health.Status != grpc_health_v1.HealthCheckResponse_SERVING {
		t.Errorf("health is %v", health.Status)
	}
	stream := must(grpc_reflection_v1.NewServerReflectionClient(f.conn).ServerReflectionInfo(t.Context()))
	_ = stream.Send(&grpc_reflection_v1.ServerReflectionRequest{
		MessageRequest: &grpc_reflection_v1.ServerReflectionRequest_FileContainingSymbol{FileContainingSymbol: name},
	})
	if reply := must(stream.Recv()); reply.GetFileDescriptorResponse() == nil {
		t.Errorf("reflection gave %v", reply)
	}
}
