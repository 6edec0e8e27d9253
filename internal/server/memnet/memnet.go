// Package memnet is a network in memory. Tests of timeouts use it, because the clock of
// testing/synctest stands still while a goroutine waits for a real socket.
package memnet

import (
	"context"
	"fmt"
	"net"
	"sync"
	"sync/atomic"

	"google.golang.org/grpc/test/bufconn"
)

// A Network is safe for concurrent use. The zero value has no listeners.
type Network struct {
	// Muted makes it lose all that is sent either way, as a pulled cable does.
	Muted atomic.Bool

	mu        sync.Mutex
	listeners map[string]*bufconn.Listener
}

// Listen takes the address as it is: port 0 has no special meaning.
func (n *Network) Listen(address string) (net.Listener, error) {
	n.mu.Lock()
	defer n.mu.Unlock()
	if n.listeners == nil {
		n.listeners = map[string]*bufconn.Listener{}
	}
	n.listeners[address] = bufconn.Listen(1 << 20)
	return n.listeners[address], nil
}

// Dial connects to the listener at an address.
func (n *Network) Dial(ctx context.Context, address string) (net.Conn, error) {
	n.mu.Lock()
	listener := n.listeners[address]
	n.mu.Unlock()
	if listener == nil {
		return nil, fmt.Errorf("nothing listens at %s", address)
	}
	conn, err := listener.DialContext(ctx)
	if err != nil {
		return nil, err
	}
	return client{conn, n}, nil
}

type client struct {
	net.Conn
	network *Network
}

func (c client) Read(p []byte) (int, error) {
	for {
		if n, err := c.Conn.Read(p); err != nil || !c.network.Muted.Load() {
			return n, err
		}
	}
}

func (c client) Write(p []byte) (int, error) {
	if c.network.Muted.Load() {
		return len(p), nil
	}
	return c.Conn.Write(p)
}
