package remote

import (
	"context"
	"errors"
	"fmt"
	"io"
	"runtime"
	"sync/atomic"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/dcled/catalog"
	"example.com/dcled/field"
	"example.com/dcled/internal/cell"
	"example.com/dcled/internal/schemes/check"
	"example.com/dcled/internal/server/node"
	"example.com/dcled/internal/server/wire"
	"example.com/dcled/schemes"
)

// A session is one client's stream. This file is its reading half, which blocks
// while the queue is full: flow control then holds the client back.
type session struct {
	*service
	ctx    context.Context
	stream wire.Delegation_SessionServer
	out    chan reply
	large  chan reply   // has no buffer, so that large answers do not pile up
	owed   atomic.Int64 // replies that the client is waiting for

	// The rest belongs to the reading half.
	account  account
	client   string
	scheme   schemes.Scheme
	sizes    sizes
	store    *node.Store
	queue    *node.Queue
	requests uint64
	programs chan struct{} // one for each Request whose program is in memory
}

// read returns nil when the client has closed its side.
func (s *session) read() error {
	for {
		m, err := s.stream.Recv()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err == nil {
			err = s.handle(m)
		}
		if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
			return errors.New("the stream ended in the middle of a body")
		}
		if err != nil {
			return err
		}
	}
}

func (s *session) handle(m *wire.ClientMessage) error {
	if (s.queue == nil) != (m.GetOpen() != nil) {
		return status.Error(codes.FailedPrecondition, "a session starts with Open, and has only one")
	}
	if e := m.GetEvaluate(); e != nil {
		return s.evaluate(e.Programs)
	}
	s.owed.Add(1)
	var err error
	switch kind := m.Kind.(type) {
	case *wire.ClientMessage_Open:
		return s.open(kind.Open)
	case *wire.ClientMessage_Request:
		return s.request(kind.Request)
	case *wire.ClientMessage_Upload:
		err = s.upload(kind.Upload)
	case *wire.ClientMessage_Register:
		err = s.register(kind.Register)
	case *wire.ClientMessage_Clear:
		s.clear()
	default:
		err = errors.New("a message of no known kind, or a chunk outside a body")
	}
	if err == nil {
		s.reply(reply{message: &wire.ServerMessage{Kind: &wire.ServerMessage_Done{}}})
	}
	return err
}

func (s *session) open(o *wire.Open) error {
	if o.Client == "" || len(o.Client) > wire.MaxClientName {
		return fmt.Errorf("a session needs a client name of 1 to %d bytes", wire.MaxClientName)
	}
	if len(o.Settings) > wire.MaxSettings {
		return fmt.Errorf("a scheme's settings may take at most %d bytes", wire.MaxSettings)
	}
	position, workers := int(o.Position), int(o.Workers)
	if err := cell.CheckWorkers(workers); err != nil {
		return err
	}
	var err error
	config := catalog.Config{
		Scheme: o.Scheme, Backend: o.Backend, Degree: int(o.Degree), Threads: int(o.Threads), Bits: int(o.Bits),
		Settings: catalog.Settings(o.Settings),
	}
	if o.Prime != "" {
		if config.Prime, err = field.ParsePrime(o.Prime); err != nil {
			return err
		}
	}
	if s.scheme, err = s.catalog.NewScheme(config); err != nil {
		return err
	}
	info := s.scheme.Info()
	if position < 1 || position > info.Servers {
		return fmt.Errorf("no server %d: %s has servers 1 to %d", position, info.Name, info.Servers)
	}
	if s.position != 0 && position != s.position {
		return status.Errorf(codes.PermissionDenied, "it serves only position %d", s.position)
	}
	if s.sizes, err = newSizes(s.catalog, config, info, workers); err != nil {
		return err
	}
	if _, taken := s.clients.LoadOrStore(o.Client, nil); taken {
		return status.Error(codes.PermissionDenied, "it already holds a position for this client")
	}
	s.client = o.Client
	s.programs = make(chan struct{}, workers+1) // the next one arrives while all workers are busy
	s.store = node.NewStore(s.scheme, position)
	s.store.Tabulates = o.Tabulate
	s.sizes.tabulates = o.Tabulate
	s.queue = node.NewQueue(s.ctx, workers, workers >= runtime.GOMAXPROCS(0))
	ready := &wire.Ready{Backend: info.Backend, Modulus: info.Modulus.String()}
	s.reply(reply{message: &wire.ServerMessage{Kind: &wire.ServerMessage_Ready{Ready: ready}}})
	return nil
}

func (s *session) upload(h *wire.Upload) error {
	if err := s.store.Accepts(int(h.Position)); err != nil {
		return status.Error(codes.PermissionDenied, err.Error())
	}
	if err := h.Check(); err != nil {
		return err
	}
	need := s.sizes.upload(h)
	if err := s.reserve(need.kept+need.temporary, "the shares"); err != nil {
		return err
	}
	defer s.account.release(need.temporary)
	return wire.ReadBody(s.stream.Recv, func(body io.Reader) error {
		labels, err := h.Labels.Read(body)
		if err != nil {
			return err
		}
		data := make([]byte, h.Size)
		if _, err := io.ReadFull(body, data); err != nil {
			return err
		}
		batch, err := s.scheme.DecodeShares(int(h.Position), labels, data)
		if err != nil {
			return err
		}
		if _, _, isRange := labels.Range(); isRange {
			encoded, _ := labels.MarshalBinary() // a range always has one
			s.sizes.ranges[string(encoded)] = true
		}
		return s.store.Add(batch)
	})
}

func (s *session) register(h *wire.Register) error {
	if err := wire.CheckProgramSize(h.Size); err != nil {
		return err
	}
	if err := s.reserve(int64(h.Size), "the program"); err != nil {
		return err
	}
	defer s.account.release(int64(h.Size))
	body := make([]byte, h.Size)
	if err := wire.ReadWhole(s.stream.Recv, body); err != nil {
		return err
	}
	header, err := check.Header(&s.sizes.Info, body)
	if err != nil {
		return err
	}
	need := s.sizes.program(header)
	if err := s.reserve(need.kept+need.temporary, "the program"); err != nil {
		return err
	}
	defer s.account.release(need.temporary)
	f, labels, err := schemes.DecodeProgram(s.sizes.Modulus, body)
	if err != nil {
		return err
	}
	return s.store.Register(h.Program, f, labels)
}

func (s *session) evaluate(programs []uint32) error {
	if len(programs) < 1 || len(programs) > wire.MaxEvaluate {
		return fmt.Errorf("%d requests in one message: the number must be from 1 to %d", len(programs), wire.MaxEvaluate)
	}
	s.owed.Add(int64(len(programs)))
	for _, id := range programs {
		task, err := s.store.Task(id)
		if err != nil {
			return status.Error(codes.NotFound, err.Error())
		}
		if err := s.submit(task, func() {}); err != nil {
			return err
		}
	}
	return nil
}

// submit queues the next request. Its worker calls finished before it replies.
func (s *session) submit(task *node.Task, finished func()) error {
	request := s.requests
	s.requests++
	return s.queue.Submit(s.ctx, task, func(r node.Result) {
		finished()
		s.reply(reply{request: request, result: r})
	})
}

// reserve refuses only what does not fit even after the session's own requests have
// given their memory back.
func (s *session) reserve(bytes int64, what string) error {
	if s.account.reserve(bytes, what) == nil {
		return nil
	}
	s.queue.Settle()
	return s.account.reserve(bytes, what)
}

// clear first waits for the queue to empty, since its requests keep their programs alive.
func (s *session) clear() {
	s.queue.Settle()
	s.store.Clear()
	s.sizes.stored = 0
	clear(s.sizes.ranges)
	s.account.release(s.account.held - sessionBytes)
}

// free runs after the stream has ended.
func (s *session) free() {
	if s.queue != nil {
		s.clients.Delete(s.client)
		s.queue.Settle()
		s.store.Clear()
	}
	s.account.release(s.account.held)
}
