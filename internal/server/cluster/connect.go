package cluster

import (
	"bytes"
	"cmp"
	"context"
	"crypto/rand"
	"fmt"
	"slices"
	"strings"
	"time"

	"example.com/dcled/catalog"
	"example.com/dcled/internal/server/remote"
	"example.com/dcled/schemes"
)

// newEndpoint is a variable so that tests can move to a network in memory.
var newEndpoint = remote.NewEndpoint

// Endpoints checks the servers' addresses and reads the TLS files.
func (o Options) Endpoints() ([]remote.Endpoint, error) {
	mutual, err := remote.LoadTLS(o.Cert, o.Key, o.CA)
	if err != nil {
		return nil, err
	}
	endpoints := make([]remote.Endpoint, len(o.Servers))
	for j, address := range o.Servers {
		if endpoints[j], err = newEndpoint(strings.TrimSpace(address), mutual); err != nil {
			return nil, err
		}
		if i := slices.Index(endpoints[:j], endpoints[j]); i >= 0 {
			return nil, sameServer(i, j, endpoints)
		}
	}
	return endpoints, nil
}

func sameServer(i, j int, at []remote.Endpoint) error {
	return fmt.Errorf("servers %d (%v) and %d (%v) are the same server, which could then read the data: each position needs its own", i+1, at[i], j+1, at[j])
}

func (g *group) connect(ctx context.Context, config catalog.Config, info schemes.Info, o Options) error {
	endpoints, err := o.Endpoints()
	if err == nil && len(endpoints) == 0 {
		endpoints, err = g.startChildren(ctx, info.Servers, o.Timeout)
	}
	if err != nil {
		return err
	}
	var conns []*remote.Conn
	for j, at := range endpoints[:info.Servers] {
		conn, err := remote.Dial(ctx, at, j+1, o.Timeout, func(err error) { g.fail(blame(j, at.String(), err)) })
		if err != nil {
			return cmp.Or(context.Cause(ctx), blame(j, at.String(), err))
		}
		g.servers = append(g.servers, conn)
		if i := slices.IndexFunc(conns, func(c *remote.Conn) bool { return bytes.Equal(c.Name, conn.Name) }); i >= 0 {
			return sameServer(i, j, endpoints)
		}
		conns = append(conns, conn)
	}
	name := rand.Text()
	return g.each(ctx, func(j int, _ server) error {
		return conns[j].Open(ctx, name, config, info.Modulus, o.Workers, o.Tabulate)
	})
}

func (g *group) startChildren(ctx context.Context, count int, timeout time.Duration) ([]remote.Endpoint, error) {
	// A short timeout is meant for running servers, and may be too short for starting a process.
	ctx, cancel := context.WithTimeout(ctx, max(timeout, DefaultTimeout))
	defer cancel()
	endpoints := make([]remote.Endpoint, count)
	for j := range endpoints {
		child, err := remote.StartChild(ctx, j+1)
		if err != nil {
			return nil, blame(j, "", err)
		}
		g.children = append(g.children, child)
		if endpoints[j], err = remote.NewEndpoint(child.Address, nil); err != nil {
			return nil, blame(j, "", err)
		}
	}
	return endpoints, nil
}
