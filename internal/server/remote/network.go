package remote

import (
	"context"
	"net"
)

// A Network carries connections. It is TCP, except in tests that run on a simulated clock.
type Network interface {
	Listen(address string) (net.Listener, error)
	Dial(ctx context.Context, address string) (net.Conn, error)
}

// Over returns the same endpoint on another network.
func (e Endpoint) Over(n Network) Endpoint {
	e.network = n
	return e
}

type tcp struct{}

func (tcp) Listen(address string) (net.Listener, error) { return net.Listen("tcp", address) }

func (tcp) Dial(ctx context.Context, address string) (net.Conn, error) {
	return new(net.Dialer).DialContext(ctx, "tcp", address)
}
