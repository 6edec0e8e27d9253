// Package client stores tables at servers, and asks about them later with nothing but a key.
//
// Every segment of a table is encrypted under a key of its own, fresh from crypto/rand, which
// is then sealed in the table's manifest. So no label is ever used twice under one key, whatever
// is retried, deleted or appended at the same time, and the client has no counter to keep.
package client

import (
	"bytes"
	"cmp"
	"context"
	"crypto/ed25519"
	"errors"
	"fmt"
	"io"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/keepalive"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/proto"

	"example.com/dcled/catalog"
	"example.com/dcled/internal/data/stored/protocol"
	"example.com/dcled/internal/server/cluster"
	"example.com/dcled/internal/server/remote"
	"example.com/dcled/schemes"
	"example.com/dcled/schemes/poly"
)

// A Client is a key and the addresses of its servers. Each of its operations connects anew.
// It is safe for concurrent use.
type Client struct {
	// Note receives warnings and progress messages for the user. It may be called from another
	// goroutine.
	Note func(string)

	key       Key
	catalog   catalog.Catalog
	endpoints []remote.Endpoint
	timeout   time.Duration

	// Tests make segments and blocks small, and interrupt the client.
	segmentRows, blockRows int
	before                 func(position int, call *protocol.Call) error
}

// New checks the options, without touching the network.
func New(key Key, cat catalog.Catalog, o cluster.Options) (*Client, error) {
	if key.secret == nil {
		return nil, errNoKey
	}
	if len(o.Servers) < 2 || len(o.Servers) > poly.MaxDegree {
		return nil, fmt.Errorf("%d servers given; a table needs as many as its degree, from 2 to %d", len(o.Servers), poly.MaxDegree)
	}
	o, err := o.Resolve()
	if err != nil {
		return nil, err
	}
	endpoints, err := o.Endpoints()
	return &Client{Note: func(string) {}, key: key, catalog: cat, endpoints: endpoints, timeout: o.Timeout}, err
}

// A session is one operation's streams to all servers.
type session struct {
	*Client
	servers []*server
	cancel  context.CancelFunc
	bytes   atomic.Int64
}

// A server is one stream.
type server struct {
	session  *session
	ctx      context.Context
	position int
	conn     *grpc.ClientConn
	stream   protocol.Tables_SessionClient
	hello    *protocol.Hello
}

func (c *Client) connect(ctx context.Context) (*session, error) {
	s := &session{Client: c}
	ctx, s.cancel = context.WithCancel(ctx)
	for j := range c.endpoints {
		s.servers = append(s.servers, &server{session: s, ctx: ctx, position: j + 1})
	}
	err := each(s.servers, (*server).greet)
	for j, sv := range s.servers {
		if i := slices.IndexFunc(s.servers[:j], func(other *server) bool { return bytes.Equal(other.hello.GetStore(), sv.hello.GetStore()) }); err == nil && i >= 0 {
			err = fmt.Errorf("%v and %v have the same store, or copies of one; each position needs its own", s.servers[i], sv)
		}
	}
	if err == nil {
		err = each(s.servers, (*server).login)
	}
	if err != nil {
		s.close()
		return nil, err
	}
	return s, nil
}

// each calls do for all servers at once, and returns the errors of all that fail.
func each(servers []*server, do func(*server) error) error {
	errs := make([]error, len(servers))
	var all sync.WaitGroup
	for j, sv := range servers {
		all.Go(func() { errs[j] = do(sv) })
	}
	all.Wait()
	if cause := context.Cause(servers[0].ctx); cause != nil && cmp.Or(errs...) != nil {
		return cause
	}
	return errors.Join(errs...)
}

func (s *session) close() {
	s.cancel()
	for _, sv := range s.servers {
		if sv.conn != nil {
			sv.conn.Close()
		}
	}
}

func (sv *server) String() string {
	return fmt.Sprintf("server %d at %v", sv.position, sv.session.endpoints[sv.position-1])
}

func (sv *server) greet() (err error) {
	s := sv.session
	// A server that is busy still answers pings, and one that is frozen or gone does not.
	pings := grpc.WithKeepaliveParams(keepalive.ClientParameters{Time: 10 * time.Second, Timeout: s.timeout})
	if sv.conn, err = s.endpoints[sv.position-1].NewClient(&s.bytes, pings); err != nil {
		return err
	}
	deadline := time.AfterFunc(s.timeout, func() { sv.conn.Close() })
	var first *protocol.Reply
	if sv.stream, err = protocol.NewTablesClient(sv.conn).Session(sv.ctx); err == nil {
		first, err = sv.stream.Recv()
	}
	switch hello := first.GetHello(); {
	case !deadline.Stop():
		return fmt.Errorf("%v: no greeting within the timeout of %v", sv, s.timeout)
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
		return fmt.Errorf("%v: %s; it has lost that, or the table has just been deleted", sv, remote.Describe(err))
	case status.Code(err) == codes.Unavailable || errors.Is(err, io.EOF):
		return fmt.Errorf("%v: connection lost: %s", sv, remote.Describe(err))
	}
	return fmt.Errorf("%v: %s", sv, remote.Describe(err))
}

// fault blames the server for what it holds or has answered.
func (sv *server) fault(err error) error { return &schemes.AnswerError{Server: sv.position, Err: err} }
