// Package client stores tables at servers, and asks about them later with nothing but a key.
//
// Every segment of a table is encrypted under a key of its own, fresh from crypto/rand, which
// is then sealed in the table's manifest. So no label is ever used twice under one key, whatever
// is retried, deleted or appended at the same time, and the client has no counter to keep.
package client

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"sync"
	"time"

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
		return nil, fmt.Errorf("%d servers given; a table needs as many as its degree, from 2 to %d. Give them all, in order, even one that is down", len(o.Servers), poly.MaxDegree)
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
	ctx     context.Context
	cancel  context.CancelFunc
	servers []*server

	needsOnlyOne bool // of the servers
}

// dial returns a session even if some servers cannot be reached.
func (c *Client) dial(ctx context.Context) *session {
	s := &session{Client: c}
	s.ctx, s.cancel = context.WithCancel(ctx)
	for j := range c.endpoints {
		s.servers = append(s.servers, &server{session: s, position: j + 1})
	}
	_ = s.each(s.servers, (*server).greet) // each keeps its own error
	_ = s.each(s.servers, (*server).enter)
	return s
}

// connect returns a session with all servers.
func (c *Client) connect(ctx context.Context) (*session, error) {
	s := c.dial(ctx)
	if err := s.each(s.servers, func(sv *server) error { return sv.unusable }); err != nil {
		s.close()
		return nil, err
	}
	return s, nil
}

// each calls do for the servers at once, and returns the errors of all that fail.
func (s *session) each(servers []*server, do func(*server) error) error {
	errs := make([]error, len(servers))
	var all sync.WaitGroup
	for j, sv := range servers {
		all.Go(func() { errs[j] = do(sv) })
	}
	all.Wait()
	if cmp.Or(errs...) == nil {
		return nil
	}
	return cmp.Or(context.Cause(s.ctx), errors.Join(errs...))
}

func (s *session) close() {
	s.cancel()
	for _, sv := range s.servers {
		sv.close()
	}
}

// adviseRepair adds the way out to an error that blames a server.
func adviseRepair(err error) error {
	if _, blames := errors.AsType[*schemes.AnswerError](err); blames {
		return fmt.Errorf("%w\n%s", err, repairAdvice)
	}
	return err
}

const repairAdvice = "If the addresses are right, dcled repair rebuilds a server from the others."
