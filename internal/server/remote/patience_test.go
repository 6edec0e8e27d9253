package remote

import (
	"testing"
	"testing/synctest"
	"time"

	"example.com/dcled/catalog"
	"example.com/dcled/internal/server/memnet"
	"example.com/dcled/internal/server/wire"
)

const testGrace = 10 * time.Second

// startInMemory is start without a socket, so that it can run on synctest's clock.
func startInMemory(t *testing.T) (*fixture, *memnet.Network) {
	network := new(memnet.Network)
	return startAt(t, must(NewEndpoint("127.0.0.1:1", nil)).Over(network), catalog.Builtin(), Limits{Memory: 256 << 20}, testGrace), network
}

func TestVanishedClientIsFreedWithinAMinute(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		f, network := startInMemory(t)
		await[*wire.ServerMessage_Answers](f.send(t.Context(), append(registered(), evaluating(1)...)))
		time.Sleep(5 * time.Minute)
		synctest.Wait()
		if used := f.service.memory.inUse(); used <= sessionBytes {
			t.Fatalf("a client that is only idle holds %d bytes", used)
		}
		network.Muted.Store(true)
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
		await[*wire.ServerMessage_Heartbeat](stream)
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
		f.service.memory.awaitUse(0)
	})
}

func TestASilentConnectionDoesNotDelayStopping(t *testing.T) {
	for name, stop := range map[string]func(*fixture){"signal": func(f *fixture) { f.signal() }, "Stop": (*fixture).Stop} {
		synctest.Test(t, func(t *testing.T) {
			f, network := startInMemory(t)
			defer must(network.Dial(t.Context(), f.at.address)).Close()
			synctest.Wait()
			start := time.Now()
			stop(f)
			if err := <-f.served; err != nil || time.Since(start) != 0 {
				t.Errorf("%s: it stopped after %v with %v", name, time.Since(start), err)
			}
		})
	}
}
