package remote

import (
	"context"
	"net"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/test/bufconn"

	"example.com/dcled/catalog"
	"example.com/dcled/internal/server/wire"
)

const testGrace = 10 * time.Second

// A muted connection loses what is written to it, as a pulled cable does.
type muted struct {
	net.Conn
	on *atomic.Bool
}

func (c muted) Write(p []byte) (int, error) {
	if c.on.Load() {
		return len(p), nil
	}
	return c.Conn.Write(p)
}

// startInMemory is start without a socket, so that it can run on synctest's clock.
// The flag mutes the client.
func startInMemory(t *testing.T) (*fixture, *atomic.Bool) {
	f := &fixture{Server: must(Listen(must(NewEndpoint("127.0.0.1:0", nil)), catalog.Builtin(), Limits{Memory: 256 << 20})), t: t, served: make(chan error, 1)}
	f.listener.Close()
	listener, mute := bufconn.Listen(window), new(atomic.Bool)
	f.listener = listener
	var ctx context.Context
	ctx, f.signal = context.WithCancel(context.Background())
	go func() { f.served <- f.Serve(ctx, testGrace) }()
	f.conn = must(grpc.NewClient("passthrough:///memory", grpc.WithTransportCredentials(Endpoint{}.credentials()),
		grpc.WithContextDialer(func(ctx context.Context, _ string) (net.Conn, error) {
			conn, err := listener.DialContext(ctx)
			return muted{conn, mute}, err
		})))
	t.Cleanup(func() { f.conn.Close(); f.Stop() })
	return f, mute
}

func TestVanishedClientIsFreedWithinAMinute(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		f, mute := startInMemory(t)
		await[*wire.ServerMessage_Answers](f.send(t.Context(), append(prepared(), evaluating(1)...)))
		time.Sleep(5 * time.Minute)
		synctest.Wait()
		if used := f.service.memory.inUse(); used <= sessionBytes {
			t.Fatalf("a client that is only idle holds %d bytes", used)
		}
		mute.Store(true)
		time.Sleep(time.Minute)
		synctest.Wait()
		if used := f.service.memory.inUse(); used != 0 {
			t.Errorf("a minute after it vanished, a client holds %d bytes", used)
		}
	})
}

func TestGraceCutsOffAStalledClient(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		f, _ := startInMemory(t)
		stream := f.send(t.Context(), append(opening(nil), uploading(1, 32, nil)...)) // the shares never come
		await[*wire.ServerMessage_Working](stream)
		signalled := time.Now()
		f.signal()
		select {
		case err := <-f.served:
			if waited := time.Since(signalled); err != nil || waited != testGrace {
				t.Errorf("it stopped after %v with %v, want %v", waited, err, testGrace)
			}
		case <-time.After(2 * testGrace):
			t.Fatal("it still serves after twice the grace period")
		}
		if _, err := readAll(stream); err == nil {
			t.Error("the client was not told of the cut")
		}
		awaitUse(t, f.service.memory, 0)
	})
}
