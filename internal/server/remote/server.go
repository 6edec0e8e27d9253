package remote

import (
	"context"
	"crypto/rand"
	"errors"
	"sync"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/health"
	"google.golang.org/grpc/health/grpc_health_v1"
	"google.golang.org/grpc/keepalive"
	"google.golang.org/grpc/reflection"
	"google.golang.org/grpc/status"

	"example.com/dcled/catalog"
	"example.com/dcled/internal/server/wire"
)

// Limits is what a server allows its clients.
type Limits struct {
	Memory   int64 // bytes, over all sessions
	Position int   // the only position to serve; 0 for any

	// WholeProcess makes Memory cover the program itself and its garbage too. It must then be
	// at least [MinProcessMemory], and the server takes charge of Go's garbage collector.
	WholeProcess bool
}

// A Server serves any scheme in its catalogue, to any number of clients.
type Server struct {
	listener *lobby
	grpc     *grpc.Server
	health   *health.Server
	service  *service
	drain    context.CancelFunc
}

// Listen returns a server that is ready to [Server.Serve].
func Listen(at Endpoint, cat catalog.Catalog, limits Limits) (*Server, error) {
	listener, err := at.network.Listen(at.address)
	if err != nil {
		return nil, err
	}
	s := &Server{listener: newLobby(listener), health: health.NewServer(), service: newService(cat, limits)}
	draining, drain := context.WithCancel(context.Background())
	s.service.draining = draining.Done()
	s.drain = drain
	s.grpc = grpc.NewServer(
		grpc.Creds(at.credentials()),
		grpc.ConnectionTimeout(handshakeTimeout), grpc.StreamInterceptor(s.listener.admit),
		grpc.MaxConcurrentStreams(16),
		grpc.MaxRecvMsgSize(wire.MaxClientMessage), grpc.ForceServerCodecV2(newCodec(serverExpansion)),
		grpc.StaticStreamWindowSize(window), grpc.StaticConnWindowSize(window),
		// Pings find a client that vanished without closing its connection.
		grpc.KeepaliveParams(keepalive.ServerParameters{Time: 30 * time.Second, Timeout: 30 * time.Second}),
	)
	wire.RegisterDelegationServer(s.grpc, s.service)
	s.health.SetServingStatus(wire.Delegation_ServiceDesc.ServiceName, grpc_health_v1.HealthCheckResponse_SERVING)
	grpc_health_v1.RegisterHealthServer(s.grpc, s.health)
	reflection.Register(s.grpc)
	return s, nil
}

// RegisterService adds a service, before [Server.Serve].
func (s *Server) RegisterService(description *grpc.ServiceDesc, service any) {
	s.grpc.RegisterService(description, service)
}

// Reserve sets memory aside under the server's cap, for such a service.
func (s *Server) Reserve(bytes int64, what string) (release func(), err error) {
	a := &account{budget: s.service.memory}
	return func() { a.release(bytes) }, a.reserve(bytes, what)
}

// Address returns where the server listens, with the port that it was given.
func (s *Server) Address() string { return s.listener.Addr().String() }

// Serve runs until the server is stopped or ctx ends. In the second case it
// drains: it takes no new session, and ends each open one as soon as all its
// replies are sent, or else when the grace period is over.
func (s *Server) Serve(ctx context.Context, grace time.Duration) error {
	served := make(chan error, 1)
	go func() { served <- s.grpc.Serve(s.listener) }()
	select {
	case err := <-served:
		s.Stop()
		return ignoreStopped(err)
	case <-ctx.Done():
	}
	s.health.Shutdown()
	s.drain()
	defer time.AfterFunc(grace, s.Stop).Stop()
	s.grpc.GracefulStop()
	return ignoreStopped(<-served)
}

// ignoreStopped drops the error that gRPC returns if it was stopped before it began to serve.
func ignoreStopped(err error) error {
	if errors.Is(err, grpc.ErrServerStopped) {
		return nil
	}
	return err
}

// Stop closes every connection at once.
func (s *Server) Stop() { s.grpc.Stop() }

// service is what the sessions of a server share.
type service struct {
	wire.UnimplementedDelegationServer
	catalog  catalog.Catalog
	name     []byte // of the process
	position int
	memory   *budget
	draining <-chan struct{}
	clients  sync.Map // the names of those with an open session
}

func newService(cat catalog.Catalog, limits Limits) *service {
	return &service{catalog: cat, name: []byte(rand.Text()), position: limits.Position, memory: newBudget(limits)}
}

var errDraining = status.Error(codes.Unavailable, "it is shutting down")

func (sv *service) Session(stream wire.Delegation_SessionServer) error {
	guest, err := Admit(stream)
	if err != nil {
		return err
	}
	s := &session{service: sv, stream: guest, account: account{budget: sv.memory}, out: make(chan reply, outDepth), large: make(chan reply)}
	if err := s.account.reserve(sessionBytes, "a session"); err != nil {
		return err
	}
	var cancel context.CancelFunc
	s.ctx, cancel = context.WithCancel(stream.Context())
	defer cancel()
	heartbeat := &wire.ServerMessage{Kind: &wire.ServerMessage_Heartbeat{Heartbeat: true}}
	return guest.Serve(sv.name, heartbeat, func() error {
		// Only the end of the stream interrupts a Recv, so reading has its own goroutine.
		ended := make(chan error, 1)
		go func() {
			ended <- s.read()
			<-s.ctx.Done()
			s.free()
		}()
		return s.write(ended)
	})
}
