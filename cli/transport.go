package cli

import (
	"fmt"
	"time"

	"example.com/dcled/internal/cell"
	"example.com/dcled/internal/server/cluster"
)

// transportFlags says where the servers of one job are. Commands embed it.
type transportFlags struct {
	Transport string      `placeholder:"local|grpc" help:"Run the servers in this process (local, the default) or as child processes (grpc)."`
	Workers   int         `default:"1" placeholder:"W" help:"Requests that each server evaluates at a time (default ${default})."`
	Servers   serverFlags `embed:""`
}

// serverFlags says how to reach servers over gRPC.
type serverFlags struct {
	Servers []string      `placeholder:"HOST:PORT" help:"Use servers that were started with dcled serve, server 1 first. Implies --transport grpc."`
	Timeout time.Duration `default:"10s" help:"Give up on a server that stays silent for this long."`
	TLS     tlsFlags      `embed:""`
}

// tlsFlags is one side's files for mutual TLS.
type tlsFlags struct {
	Cert string `name:"tls-cert" placeholder:"FILE" help:"This side's certificate for mutual TLS, which is required for any address but loopback."`
	Key  string `name:"tls-key" placeholder:"FILE" help:"Private key of that certificate."`
	CA   string `name:"tls-ca" placeholder:"FILE" help:"Certificate of the authority that signed the other side's certificate."`
}

// options returns the checked options, with their defaults filled in.
func (f *transportFlags) options() (cluster.Options, error) {
	// Resolve would replace a zero by the default, so an explicit zero is refused here.
	if err := cell.CheckWorkers(f.Workers); err != nil {
		return cluster.Options{}, err
	}
	options, err := f.Servers.options()
	if err != nil {
		return options, err
	}
	options.Transport = cluster.Transport(f.Transport)
	options.Workers = f.Workers
	return options.Resolve()
}

func (f *serverFlags) options() (cluster.Options, error) {
	if f.Timeout == 0 { // which would stand for the default
		return cluster.Options{}, fmt.Errorf("--timeout must be at least %v", cluster.MinTimeout)
	}
	return cluster.Options{Servers: f.Servers, Timeout: f.Timeout, Cert: f.TLS.Cert, Key: f.TLS.Key, CA: f.TLS.CA}, nil
}
