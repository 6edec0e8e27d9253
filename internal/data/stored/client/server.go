package client

import (
	"cmp"
	"context"
	"crypto/ed25519"
	"errors"
	"fmt"
	"io"
	"sync/atomic"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/health/grpc_health_v1"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/proto"

	"example.com/dcled/internal/data/stored/protocol"
	"example.com/dcled/internal/server/remote"
	"example.com/dcled/schemes"
	"example.com/dcled/schemes/poly"
)

// A server is one stream. An error from the other side ends it.
type server struct {
	session  *session
	position int
	ctx      context.Context
	cancel   context.CancelCauseFunc
	bytes    atomic.Int64 // on the wire, both ways

	unusable error // why connecting failed, or why it was excused
	conn     *grpc.ClientConn
	stream   protocol.Tables_SessionClient
	hello    *protocol.Hello
}

func (s *session) newServer(position int) *server {
	sv := &server{session: s, position: position}
	sv.ctx, sv.cancel = context.WithCancelCause(s.ctx)
	return sv
}

func (sv *server) String() string {
	return fmt.Sprintf("server %d at %v", sv.position, sv.session.endpoints[sv.position-1])
}

func (sv *server) connect() error {
	sv.unusable = sv.greet()
	if sv.unusable == nil {
		go sv.watch()
		sv.unusable = sv.login()
	}
	return sv.unusable
}

// excuse returns err, unless the session can do without this server.
func (sv *server) excuse(err error) error {
	if err == nil || !sv.session.needsOnlyOne {
		return err
	}
	sv.unusable = err
	return nil
}

func (sv *server) close() {
	sv.cancel(nil)
	if sv.conn != nil {
		sv.conn.Close()
	}
}

// limit ends the stream after the timeout, unless stop is called first.
func (sv *server) limit(what string) (stop func() bool) {
	timeout := sv.session.timeout
	return time.AfterFunc(timeout, func() { sv.cancel(fmt.Errorf("%v: %s within the timeout of %v", sv, what, timeout)) }).Stop
}

func (sv *server) greet() (err error) {
	if sv.conn, err = sv.session.endpoints[sv.position-1].NewClient(&sv.bytes); err != nil {
		return err
	}
	defer sv.limit("no greeting")()
	var first *protocol.Reply
	if sv.stream, err = protocol.NewTablesClient(sv.conn).Session(sv.ctx); err == nil {
		first, err = sv.stream.Recv()
	}
	switch hello := first.GetHello(); {
	case status.Code(err) == codes.Unimplemented:
		return fmt.Errorf("%v keeps no tables; start it with dcled serve --data DIR", sv)
	case status.Code(err) == codes.Unavailable, status.Code(err) == codes.ResourceExhausted:
		return fmt.Errorf("%v: %w", sv, remote.NoGreeting(err))
	case err != nil:
		return sv.explain(err)
	case hello.GetVersion() != protocol.Version || len(hello.Store) != protocol.IDSize:
		return fmt.Errorf("%v speaks version %d of the protocol for tables, and this client version %d", sv, hello.GetVersion(), protocol.Version)
	}
	sv.hello = first.Hello
	return nil
}

// watch ends the stream once nothing has crossed the connection for the timeout. Whenever it is silent,
// a health check goes out, which a busy server answers and a frozen one does not. gRPC's own pings
// come at most every 10 s.
//
// It counts ticks instead of reading the clock, so that a client that was itself suspended does not
// blame the server.
func (sv *server) watch() {
	const ticksPerTimeout = 20
	ticker := time.NewTicker(sv.session.timeout / ticksPerTimeout)
	defer ticker.Stop()
	var checking atomic.Bool
	var last int64
	for silent := 0; silent < ticksPerTimeout; {
		select {
		case <-sv.ctx.Done():
			return
		case <-ticker.C:
		}
		bytes := sv.bytes.Load()
		if bytes != last {
			last = bytes
			silent = 0
			continue
		}
		silent++
		if checking.CompareAndSwap(false, true) {
			go func() {
				defer checking.Store(false)
				_, _ = grpc_health_v1.NewHealthClient(sv.conn).Check(sv.ctx, new(grpc_health_v1.HealthCheckRequest)) // any reply will do
			}()
		}
	}
	sv.cancel(fmt.Errorf("%v: no sign of life within the timeout of %v", sv, sv.session.timeout))
}

func (sv *server) login() error {
	text, err := protocol.LoginText(sv.stream.Context(), sv.hello.Challenge)
	if err != nil {
		return sv.explain(err)
	}
	signer := ed25519.NewKeyFromSeed(sv.session.key.derive("login", sv.hello.Store))
	login := &protocol.Login{Owner: signer[ed25519.SeedSize:], Position: uint32(sv.position), Signature: ed25519.Sign(signer, text)}
	return sv.do(&protocol.Call{Kind: &protocol.Call_Login{Login: login}})
}

// send sends a call that gets no reply.
func (sv *server) send(call *protocol.Call) (err error) {
	if before := sv.session.before; before != nil {
		if err := before(sv.position, call); err != nil {
			return err
		}
	}
	if size := proto.Size(call); size > protocol.MaxCall {
		return fmt.Errorf("%w: a call of %d MiB is past the limit of %d", poly.ErrSize, size>>20, protocol.MaxCall>>20)
	} else if size <= protocol.MaxPiece {
		err = sv.stream.Send(call)
	} else {
		err = sv.sendInPieces(call)
	}
	if errors.Is(err, io.EOF) { // the stream has ended, and only receiving tells why
		_, err = sv.stream.Recv()
		err = cmp.Or(err, errors.New("a reply that nothing asked for"))
	}
	return sv.explain(err)
}

func (sv *server) sendInPieces(call *protocol.Call) error {
	rest, err := proto.Marshal(call)
	for ; err == nil && len(rest) > protocol.MaxPiece; rest = rest[protocol.MaxPiece:] {
		err = sv.stream.Send(&protocol.Call{Kind: &protocol.Call_Piece{Piece: rest[:protocol.MaxPiece]}})
	}
	if err != nil {
		return err
	}
	return sv.stream.Send(&protocol.Call{Kind: &protocol.Call_LastPiece{LastPiece: rest}})
}

func (sv *server) ask(call *protocol.Call) (*protocol.Reply, error) {
	if err := sv.send(call); err != nil {
		return nil, err
	}
	reply, err := sv.stream.Recv()
	return reply, sv.explain(err)
}

// do is ask for a call whose reply is empty.
func (sv *server) do(call *protocol.Call) error {
	_, err := sv.ask(call)
	return err
}

// explain names the server in an error from its stream.
func (sv *server) explain(err error) error {
	switch {
	case err == nil:
		return nil
	case sv.ctx.Err() != nil:
		return context.Cause(sv.ctx)
	case status.Code(err) == codes.DataLoss:
		return sv.fault(errors.New(remote.Describe(err)))
	case status.Code(err) == codes.NotFound:
		return sv.fault(fmt.Errorf("%s; it has lost that, or the table has just been deleted or repaired", remote.Describe(err)))
	case status.Code(err) == codes.Unavailable || errors.Is(err, io.EOF):
		return fmt.Errorf("%v: connection lost: %s", sv, remote.Describe(err))
	}
	return fmt.Errorf("%v: %s", sv, remote.Describe(err))
}

// fault blames the server for what it holds or has answered.
func (sv *server) fault(err error) error { return &schemes.AnswerError{Server: sv.position, Err: err} }

// blob returns a block of shares or a sealed note, as the server has it.
func (sv *server) blob(table []byte, s segment, key []byte) ([]byte, error) {
	reply, err := sv.ask(&protocol.Call{Kind: &protocol.Call_Fetch{Fetch: &protocol.Fetch{Table: table, Segment: s.ID, Key: key}}})
	return reply.GetBlob(), err
}

// note returns the text of a note. One server is enough, since the seal would reveal any change.
func (sv *server) note(table []byte, s segment, key []byte) ([]byte, error) {
	sealed, err := sv.blob(table, s, key)
	if err != nil {
		return nil, err
	}
	note, err := sv.session.key.unseal(sealed, table, s.ID, key)
	if err != nil {
		return nil, sv.fault(err)
	}
	return note, nil
}
