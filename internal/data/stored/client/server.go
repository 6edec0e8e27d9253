package client

import (
	"bytes"
	"cmp"
	"context"
	"crypto/ed25519"
	"errors"
	"fmt"
	"io"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/proto"

	"example.com/dcled/internal/data/stored/protocol"
	"example.com/dcled/internal/server/remote"
	"example.com/dcled/internal/server/wire"
	"example.com/dcled/schemes"
	"example.com/dcled/schemes/poly"
)

// A server is one stream. An error from the other side ends it.
type server struct {
	session  *session
	position int
	link     *remote.Link // nil if the server never greeted
	unusable error        // why connecting failed, or why it was excused
}

func (sv *server) String() string {
	return fmt.Sprintf("server %d at %v", sv.position, sv.session.endpoints[sv.position-1])
}

// greet opens the stream, which tells the name of the server's store.
func (sv *server) greet() (err error) {
	s := sv.session
	sv.link, err = remote.Connect(s.ctx, s.endpoints[sv.position-1], protocol.Tables_Session_FullMethodName, s.timeout)
	switch {
	case errors.Is(err, remote.ErrNoService):
		sv.unusable = fmt.Errorf("%v keeps no tables; start it with dcled serve --data DIR", sv)
	case err != nil:
		sv.unusable = fmt.Errorf("%v: %w", sv, err)
	}
	return sv.unusable
}

// enter logs in, unless another server gives the same name. One of the two could then use the login at the other.
func (sv *server) enter() error {
	for _, other := range sv.session.servers {
		if sv.unusable == nil && other != sv && other.link != nil && bytes.Equal(other.link.Name, sv.link.Name) {
			sv.unusable = fmt.Errorf("%v and %v have the same store, or copies of one; each position needs its own", sv, other)
		}
	}
	if sv.unusable == nil {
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
	if sv.link != nil {
		sv.link.Close()
	}
}

func (sv *server) login() error {
	text, err := protocol.LoginText(sv.link.Context(), sv.link.Challenge, uint32(sv.position))
	if err != nil {
		return sv.explain(err)
	}
	signer := ed25519.NewKeyFromSeed(sv.session.key.derive("login", sv.link.Name))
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
	size := proto.Size(call)
	if size > protocol.MaxCall {
		return fmt.Errorf("%w: a call of %d MiB is past the limit of %d", poly.ErrSize, size>>20, protocol.MaxCall>>20)
	}
	defer sv.link.Await()() // sending blocks if the server has stopped reading
	if size <= protocol.MaxShort {
		err = sv.link.SendMsg(call)
	} else {
		err = sv.sendLong(call)
	}
	if errors.Is(err, io.EOF) { // the stream has ended, and only receiving tells why
		err = cmp.Or(sv.link.Receive(new(protocol.Reply)), errors.New("a reply that nothing asked for"))
	}
	return sv.explain(err)
}

func (sv *server) sendLong(call *protocol.Call) error {
	body, err := proto.Marshal(call)
	if err != nil {
		return err
	}
	if err := sv.link.SendMsg(&protocol.Call{Kind: &protocol.Call_LongCall{LongCall: uint32(len(body))}}); err != nil {
		return err
	}
	return wire.SendBody(body, func(chunk []byte) error {
		return sv.link.SendMsg(&protocol.Call{Kind: &protocol.Call_Chunk{Chunk: chunk}})
	})
}

func (sv *server) ask(call *protocol.Call) (*protocol.Reply, error) {
	if err := sv.send(call); err != nil {
		return nil, err
	}
	defer sv.link.Await()()
	reply := new(protocol.Reply)
	if err := sv.link.Receive(reply); err != nil {
		return nil, sv.explain(err)
	}
	return reply, nil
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
	case sv.session.ctx.Err() != nil:
		return context.Cause(sv.session.ctx)
	case status.Code(err) == codes.DataLoss, status.Code(err) == codes.NotFound:
		return sv.fault(errors.New(remote.Describe(err)))
	}
	return fmt.Errorf("%v: %w", sv, sv.link.Explain(err))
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
