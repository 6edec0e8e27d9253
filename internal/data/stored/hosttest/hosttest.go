// Package hosttest runs servers of tables inside a test's own process.
package hosttest

import (
	"context"
	"errors"

	"example.com/dcled/catalog"
	"example.com/dcled/internal/data/stored/host"
	"example.com/dcled/internal/data/stored/store"
	"example.com/dcled/internal/server/remote"
)

// A Server listens on loopback.
type Server struct {
	*remote.Server
	Store *store.Store
}

// Start is dcled serve --data, with a cap on disk in bytes.
func Start(dir string, capBytes int64) (*Server, error) {
	at, err := remote.NewEndpoint("127.0.0.1:0", nil)
	if err != nil {
		return nil, err
	}
	return StartAt(at, dir, capBytes)
}

// StartAt is [Start] on any network.
func StartAt(at remote.Endpoint, dir string, capBytes int64) (_ *Server, err error) {
	s := new(Server)
	if s.Store, err = store.Open(dir, capBytes); err != nil {
		return nil, err
	}
	if s.Server, err = remote.Listen(at, catalog.Builtin(), remote.Limits{Memory: 1 << 30}); err != nil {
		return nil, errors.Join(err, s.Store.Close())
	}
	host.Register(s.Server, s.Store, catalog.Builtin(), 0)
	go func() { _ = s.Serve(context.Background(), 0) }() // its clients notice if it fails
	return s, nil
}

// Close ends all sessions at once, and frees the folder.
func (s *Server) Close() error {
	s.Stop()
	return s.Store.Close()
}
