package cluster

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"example.com/dcled/catalog"
	"example.com/dcled/internal/cell"
	"example.com/dcled/schemes"
)

// A Transport is how requests reach the servers.
type Transport string

// The transports, by their names in commands and result files.
const (
	Local Transport = "local" // queues in this process
	GRPC  Transport = "grpc"  // one process per server
)

// Bounds on [Options.Timeout].
const (
	DefaultTimeout = 10 * time.Second
	MinTimeout     = 100 * time.Millisecond
)

// Options says where the servers are. The zero value is local servers with one
// worker each.
type Options struct {
	Transport Transport // "" means GRPC if there are Servers, and else Local
	Workers   int       // at each server; 0 means 1

	// Servers are host:port addresses by position; a scheme uses as many as it
	// needs, from the first on. Without them, GRPC starts child processes.
	Servers []string

	// Timeout is how long a remote server may stay silent; 0 means
	// [DefaultTimeout]. A server that is busy evaluating is not silent.
	Timeout time.Duration

	// Tabulate has the servers use [schemes.Tabulate] on each batch. That pays if it serves many requests.
	Tabulate bool

	// Cert, Key and CA name the PEM files for mutual TLS: all three or none.
	Cert, Key, CA string
}

// Resolve fills in the defaults, and refuses bad options. It reads the TLS files,
// but does not touch the network.
func (o Options) Resolve() (Options, error) {
	if o.Transport == "" && len(o.Servers) > 0 {
		o.Transport = GRPC
	}
	o.Transport = cmp.Or(o.Transport, Local)
	o.Workers = cmp.Or(o.Workers, 1)
	o.Timeout = cmp.Or(o.Timeout, DefaultTimeout)
	switch {
	case o.Transport != Local && o.Transport != GRPC:
		return o, fmt.Errorf("unknown transport %.80q; the known ones are %s, %s", o.Transport, Local, GRPC)
	case o.Transport == Local && len(o.Servers) > 0:
		return o, errors.New("--servers needs the grpc transport")
	case o.Cert+o.Key+o.CA != "" && len(o.Servers) == 0:
		return o, errors.New("the TLS files are for servers given with --servers")
	case o.Timeout < MinTimeout:
		return o, fmt.Errorf("a timeout of %v: it must be at least %v", o.Timeout, MinTimeout)
	}
	_, err := o.Endpoints()
	return o, cmp.Or(cell.CheckWorkers(o.Workers), err)
}

// Enough checks that the servers, if they are given by address, suffice for a scheme.
func (o Options) Enough(info schemes.Info) error {
	if given := len(o.Servers); given > 0 && given < info.Servers {
		return fmt.Errorf("%s needs %d servers, and --servers names %d", info.Name, info.Servers, given)
	}
	return nil
}

// Open returns the servers of a scheme, holding nothing yet. The context bounds
// only the opening; the cluster lasts until it is closed.
func Open(ctx context.Context, cat catalog.Catalog, config catalog.Config, o Options) (Cluster, error) {
	o, err := o.Resolve()
	if err != nil {
		return nil, err
	}
	scheme, err := cat.NewScheme(config)
	if err != nil {
		return nil, err
	}
	if err := o.Enough(scheme.Info()); err != nil {
		return nil, err
	}
	entry, err := cat.Scheme(config.Scheme)
	if err != nil {
		return nil, err
	}
	g := &group{entry: entry, transport: o.Transport, workers: o.Workers, info: scheme.Info()}
	g.ctx, g.fail = context.WithCancelCause(context.WithoutCancel(ctx))
	if o.Transport == Local {
		g.startLocal(scheme, o.Tabulate)
	} else if err := g.connect(ctx, config, scheme.Info(), o); err != nil {
		g.Close()
		return nil, err
	}
	return g, nil
}
