package remote

import (
	"net"
	"sync"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/peer"
)

// handshakeTimeout is how long gRPC waits for a new connection to introduce itself.
const handshakeTimeout = 10 * time.Second

// A lobby is a listener that, when it closes, also closes the new connections that have not
// begun a stream. gRPC would wait out their handshakes, even when told to stop at once.
type lobby struct {
	net.Listener

	mu      sync.Mutex
	waiting map[string]net.Conn // by the client's address; nil once closed
}

func newLobby(l net.Listener) *lobby { return &lobby{Listener: l, waiting: map[string]net.Conn{}} }

// Accept does not wrap the connection, since gRPC tunes only a plain TCP socket.
func (l *lobby) Accept() (net.Conn, error) {
	conn, err := l.Listener.Accept()
	if err != nil {
		return nil, err
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.waiting == nil {
		conn.Close()
		return nil, net.ErrClosed
	}
	from := conn.RemoteAddr().String()
	l.waiting[from] = conn
	time.AfterFunc(handshakeTimeout, func() {
		l.mu.Lock()
		defer l.mu.Unlock()
		if l.waiting[from] == conn { // and not a later one from the same port
			delete(l.waiting, from)
		}
	})
	return conn, nil
}

// admit is the gRPC interceptor that takes a connection out of the lobby.
func (l *lobby) admit(service any, stream grpc.ServerStream, _ *grpc.StreamServerInfo, handle grpc.StreamHandler) error {
	if from, ok := peer.FromContext(stream.Context()); ok {
		l.mu.Lock()
		delete(l.waiting, from.Addr.String())
		l.mu.Unlock()
	}
	return handle(service, stream)
}

func (l *lobby) Close() error {
	l.mu.Lock()
	defer l.mu.Unlock()
	for _, conn := range l.waiting {
		conn.Close()
	}
	l.waiting = nil
	return l.Listener.Close()
}
