// Package host is a server's side of stored tables: it answers the calls of tables.proto from a store.
package host

import (
	"context"
	"errors"
	"io"
	"sync"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"example.com/dcled/catalog"
	"example.com/dcled/internal/data/stored/protocol"
	"example.com/dcled/internal/data/stored/store"
	"example.com/dcled/internal/server/remote"
)

// A Server is the process that the service is part of.
type Server interface {
	grpc.ServiceRegistrar
	// Reserve sets memory aside under the server's cap.
	Reserve(bytes int64, what string) (release func(), err error)
}

type service struct {
	protocol.UnimplementedTablesServer
	server   Server
	store    *store.Store
	catalog  catalog.Catalog
	position int // the only one to serve; 0 for any

	locks sync.Map // for each locked store.Table, a channel that is closed when its session lets go
}

// Register makes a server offer the tables of a store.
func Register(server Server, s *store.Store, cat catalog.Catalog, position int) {
	protocol.RegisterTablesServer(server, &service{server: server, store: s, catalog: cat, position: position})
}

// sessionBytes covers a session's window, and a message each way.
const sessionBytes = 4 << 20

func (sv *service) Session(stream protocol.Tables_SessionServer) error {
	guest, err := remote.Admit(stream)
	if err != nil {
		return err
	}
	release, err := sv.server.Reserve(sessionBytes, "a session")
	if err != nil {
		return err
	}
	defer release()
	s := &session{service: sv, stream: guest}
	defer s.unlock()
	return guest.Serve(sv.store.Name(), &protocol.Reply{Heartbeat: true}, func() error { return withStatus(s.serve()) })
}

// withStatus gives the errors of the store the codes by which the client knows them.
func withStatus(err error) error {
	switch {
	case errors.Is(err, io.EOF):
		return nil
	case errors.Is(err, store.ErrDamaged):
		return status.Error(codes.DataLoss, err.Error())
	case errors.Is(err, store.ErrMissing):
		return status.Error(codes.NotFound, err.Error())
	case errors.Is(err, store.ErrFull):
		return status.Error(codes.ResourceExhausted, err.Error())
	}
	return err
}

// lock waits until no other session has the table.
func (sv *service) lock(ctx context.Context, t store.Table) (unlock func(), err error) {
	own := make(chan struct{})
	for {
		freed, taken := sv.locks.LoadOrStore(t, own)
		if !taken {
			return func() {
				sv.locks.Delete(t)
				close(own)
			}, nil
		}
		select {
		case <-freed.(chan struct{}):
		case <-ctx.Done():
			return nil, ctx.Err()
		}
	}
}
