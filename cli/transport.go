package cli

import (
	"fmt"
	"time"

	"example.com/dcled/internal/server/cluster"
	"example.com/dcled/internal/server/node"
)

// transportFlags says where the servers are. Commands embed it.
type transportFlags struct {
	Transport string        `placeholder:"local|grpc" help:"Run the servers in this process (local, the default) or as child processes (grpc)."`
	Servers   []string      `placeholder:"HOST:PORT" help:"Use servers that were started with dcled serve, server 1 first. Implies --transport grpc."`
	Workers   int           `default:"1" placeholder:"W" help:"Requests that each server evaluates at a time (default ${default})."`
	Timeout   time.Duration `default:"10s" help:"Give up on a server that stays silent for this long."`
	TLS       tlsFlags      `embed:""`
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
	if err := node.CheckWorkers(f.Workers); err != nil {
		return cluster.Options{}, err
	}
	if f.Timeout == 0 {
		return cluster.Options{}, fmt.Errorf("--timeout must be at least %v", cluster.MinTimeout)
	}
	return cluster.Options{
		Transport: cluster.Transport(f.Transport), Servers: f.Servers, Workers: f.Workers, Timeout: f.Timeout,
		Cert: f.TLS.Cert, Key: f.TLS.Key, CA: f.TLS.CA,
	}.Resolve()
}
