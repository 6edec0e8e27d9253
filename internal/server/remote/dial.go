package remote

import (
	"context"
	"net"
	"net/url"
	"sync/atomic"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/backoff"

	"example.com/dcled/internal/server/wire"
)

// Traffic counts the bytes that a socket has carried.
type Traffic struct{ sent, received atomic.Int64 }

// NewClient returns a gRPC client for the endpoint, which counts its traffic.
func (e Endpoint) NewClient(traffic *Traffic, more ...grpc.DialOption) (*grpc.ClientConn, error) {
	dial := func(ctx context.Context, _ string) (net.Conn, error) {
		conn, err := e.network.Dial(ctx, e.address)
		if err != nil {
			return nil, err
		}
		return counted{conn, traffic}, nil
	}
	return grpc.NewClient("passthrough:///"+url.PathEscape(e.address), append([]grpc.DialOption{
		grpc.WithAuthority(e.address),
		grpc.WithTransportCredentials(e.credentials()),
		grpc.WithContextDialer(dial), // which also rules out a proxy from the environment
		grpc.WithDisableRetry(),
		// The caller has a timeout of its own, and gRPC would give up after 20 s.
		grpc.WithConnectParams(grpc.ConnectParams{Backoff: backoff.DefaultConfig, MinConnectTimeout: 365 * 24 * time.Hour}),
		grpc.WithStaticStreamWindowSize(window), grpc.WithStaticConnWindowSize(window),
		grpc.WithDefaultCallOptions(grpc.MaxCallRecvMsgSize(wire.MaxServerMessage), grpc.ForceCodecV2(newCodec(clientExpansion))),
	}, more...)...)
}

type counted struct {
	net.Conn
	*Traffic
}

func (c counted) Read(p []byte) (int, error) {
	n, err := c.Conn.Read(p)
	c.received.Add(int64(n))
	return n, err
}

// Write counts the bytes before it sends them, or the reply could arrive while the count still
// lacks its request.
func (c counted) Write(p []byte) (int, error) {
	c.sent.Add(int64(len(p)))
	return c.Conn.Write(p)
}
