package host

import (
	"cmp"
	"crypto/ed25519"
	"errors"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/proto"

	"example.com/dcled/internal/data/stored/protocol"
	"example.com/dcled/internal/data/stored/store"
	"example.com/dcled/internal/server/remote"
	"example.com/dcled/internal/server/wire"
)

// A session is one client's stream. It handles one call at a time.
type session struct {
	*service
	stream *remote.Guest[protocol.Call, protocol.Reply]

	owner    [protocol.IDSize]byte
	position int         // 0 before the login
	placed   store.Table // the last that was found to lie at this position
	change   *change
	held     []func() // each releases memory that the present call has reserved
}

func (s *session) serve() error {
	for {
		if err := s.serveOne(); err != nil {
			return err
		}
	}
}

func (s *session) serveOne() error {
	defer s.release()
	call, err := s.receive()
	if err != nil {
		return err
	}
	reply, err := s.handle(call)
	if err != nil || call.GetPut() != nil {
		return err
	}
	return s.stream.Send(cmp.Or(reply, new(protocol.Reply)))
}

// replyCopies counts a reply's own bytes and gRPC's encoding of them, in a buffer that may be twice too large.
const replyCopies = 3

// hold reserves memory until the reply to the present call has been sent.
func (s *session) hold(bytes int64, what string) error {
	release, err := s.server.Reserve(bytes, what)
	if err == nil {
		s.held = append(s.held, release)
	}
	return err
}

func (s *session) release() {
	for _, release := range s.held {
		release()
	}
	s.held = nil
}

var errLoginFirst = status.Error(codes.FailedPrecondition, "a session starts with a login, and has only one")

// receive returns the next call, put together from its chunks if it is a long one.
func (s *session) receive() (*protocol.Call, error) {
	call, err := s.stream.Recv()
	size := int64(call.GetLongCall())
	switch {
	case err != nil || size == 0:
		return call, err
	case s.position == 0:
		return nil, errLoginFirst
	case size > protocol.MaxCall:
		return nil, errors.New("a call is past the limit of 64 MiB")
	}
	if err := s.hold(2*size, "the call"); err != nil { // its bytes, and the copy that decoding makes
		return nil, err
	}
	whole := make([]byte, size)
	if err := wire.ReadWhole(s.stream.Recv, whole); err != nil {
		return nil, err
	}
	if err := s.hold(remote.Expansion(call.ProtoReflect().Descriptor(), whole), "the decoded call"); err != nil {
		return nil, err
	}
	return call, proto.Unmarshal(whole, call)
}

func (s *session) handle(call *protocol.Call) (*protocol.Reply, error) {
	if (s.position == 0) != (call.GetLogin() != nil) {
		return nil, errLoginFirst
	}
	switch kind := call.Kind.(type) {
	case *protocol.Call_Login:
		return nil, s.login(kind.Login)
	case *protocol.Call_List:
		tables, err := s.store.Tables(s.owner)
		if err != nil {
			return nil, err
		}
		return s.records(tables...)
	case *protocol.Call_Get:
		t, err := s.table(kind.Get)
		if err != nil {
			return nil, err
		}
		return s.records(t)
	case *protocol.Call_Lock:
		return s.lock(kind.Lock)
	case *protocol.Call_Fetch:
		t, err := s.tableToUse(kind.Fetch.GetTable())
		if err != nil {
			return nil, err
		}
		blob, err := s.store.Blob(nil, t, kind.Fetch.Segment, kind.Fetch.Key)
		return &protocol.Reply{Blob: blob}, cmp.Or(err, s.hold(replyCopies*int64(len(blob)), "the reply"))
	case *protocol.Call_Sums:
		return s.evaluate(kind.Sums.GetSource(), func(src *source) ([][]byte, error) { return src.sums(kind.Sums) })
	case *protocol.Call_EachRow:
		return s.evaluate(kind.EachRow.GetSource(), func(src *source) ([][]byte, error) { return src.eachRow(kind.EachRow) })
	}
	if s.change == nil {
		return nil, status.Error(codes.FailedPrecondition, "a call of no known kind, or a change to a table that is not locked")
	}
	return nil, s.change.handle(call)
}

func (s *session) login(l *protocol.Login) error {
	if len(l.Owner) != protocol.IDSize || l.Position < 1 || l.Position > 1<<16 {
		return errors.New("a login needs an owner of 32 bytes and a position")
	}
	if only := s.service.position; only != 0 && int(l.Position) != only {
		return status.Errorf(codes.PermissionDenied, "it serves only position %d", only)
	}
	if text, err := protocol.LoginText(s.stream.Context(), s.stream.Challenge[:], l.Position); err != nil || !ed25519.Verify(l.Owner, text, l.Signature) {
		return status.Error(codes.PermissionDenied, "the login was not signed by its owner for this connection")
	}
	s.owner = [protocol.IDSize]byte(l.Owner)
	s.position = int(l.Position)
	return nil
}

// table returns the key of one of the client's own tables. No call can name another's.
func (s *session) table(id []byte) (t store.Table, err error) {
	if len(id) != protocol.IDSize {
		return t, errors.New("the ID of a table has 32 bytes")
	}
	return store.Table(append(s.owner[:], id...)), nil
}

// tableToUse is table for a call that reads shares or changes them. It refuses a table that lies at another
// position, so a login that the client meant for another server cannot do that.
func (s *session) tableToUse(id []byte) (store.Table, error) {
	t, err := s.table(id)
	if err != nil || t == s.placed {
		return t, err
	}
	r := s.store.Record(t)
	if len(r.GetCurrent().GetSegments()) == 0 {
		return t, nil
	}
	if int(r.Position) != s.position {
		return t, status.Errorf(codes.PermissionDenied, "it holds position %d of the table; give the servers in the order that its upload had", r.Position)
	}
	s.placed = t
	return t, nil
}

func (s *session) records(tables ...store.Table) (*protocol.Reply, error) {
	reply := new(protocol.Reply)
	for _, t := range tables {
		r := s.store.Record(t)
		for _, state := range []*protocol.State{r.Current, r.Pending} {
			if state != nil {
				state.Segments = nil // the manifest has them
			}
		}
		if err := s.hold(replyCopies*int64(proto.Size(r))+512, "the list of tables"); err != nil {
			return nil, err
		}
		reply.Records = append(reply.Records, r)
	}
	return reply, nil
}

func (s *session) lock(id []byte) (*protocol.Reply, error) {
	t, err := s.table(id)
	if err != nil {
		return nil, err
	}
	s.unlock()
	unlock, err := s.service.lock(s.stream.Context(), t)
	if err != nil {
		return nil, err
	}
	s.change = &change{session: s, table: t, unlock: unlock}
	if _, err := s.tableToUse(id); err != nil { // only now, since the table may have been made during the wait
		return nil, err
	}
	return s.records(t)
}

func (s *session) unlock() {
	if s.change != nil {
		s.change.end()
	}
	s.change = nil
}
