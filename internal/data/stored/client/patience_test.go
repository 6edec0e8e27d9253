package client_test

import (
	"errors"
	"io"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"example.com/dcled/catalog"
	"example.com/dcled/internal/data/stored/client"
	"example.com/dcled/internal/data/stored/hosttest"
	"example.com/dcled/internal/data/stored/protocol"
	"example.com/dcled/internal/server/cluster"
	"example.com/dcled/internal/server/memnet"
	"example.com/dcled/internal/server/remote"
)

// A simulation is two servers without sockets, on synctest's clock.
type simulation struct {
	rig
	network memnet.Network
}

const one, two = "127.0.0.1:1", "127.0.0.1:2"

func simulate(t *testing.T, test func(*simulation)) {
	synctest.Test(t, func(t *testing.T) {
		s := &simulation{rig: rig{T: t, key: client.NewKey()}}
		for _, address := range []string{one, two} {
			server := must(hosttest.StartAt(must(remote.NewEndpoint(address, nil)).Over(&s.network), t.TempDir(), 1<<30))
			defer server.Close()
		}
		test(s)
	})
}

func (s *simulation) client(timeout time.Duration, addresses ...string) *client.Client {
	c := must(client.New(s.key, catalog.Builtin(), cluster.Options{Servers: addresses, Timeout: timeout}))
	c.Over(&s.network)
	return c
}

func TestTheTimeoutMeansWhatItSays(t *testing.T) {
	for _, timeout := range []time.Duration{time.Second, 25 * time.Second} {
		for _, greeted := range []bool{false, true} {
			simulate(t, func(s *simulation) {
				c := s.client(timeout, one, two)
				if !greeted {
					const frozen = "127.0.0.1:3"
					defer must(s.network.Listen(frozen)).Close()
					c = s.client(timeout, one, frozen)
				}
				c.Before(func(_ int, call *protocol.Call) error {
					if call.GetLock() != nil {
						s.network.Muted.Store(true)
					}
					return nil
				})
				start := time.Now()
				s.refused(s.upload(c, "x\n1\n", client.UploadOptions{}), "within the timeout")
				if waited := time.Since(start); waited < timeout || waited > timeout*6/5 {
					t.Errorf("with a timeout of %v it gave up after %v", timeout, waited)
				}
			})
		}
	}
}

// These rows fill the window of the connection, so the client is stuck in sending and not in receiving.
func TestTheTimeoutCoversSending(t *testing.T) {
	simulate(t, func(s *simulation) {
		c := s.client(time.Second, one, two)
		c.Before(func(_ int, call *protocol.Call) error {
			if call.GetPut() != nil {
				s.network.Muted.Store(true)
			}
			if call.GetPropose() != nil {
				t.Error("all rows were sent")
			}
			return nil
		})
		s.refused(s.upload(c, counting(1, 40000), client.UploadOptions{}), "within the timeout of 1s")
	})
}

func TestTheWrongOrderIsRefusedWhileTheRightOneWaits(t *testing.T) {
	simulate(t, func(s *simulation) {
		s.check(s.upload(s.client(time.Second, one, two), "x\n1\n", client.UploadOptions{}))
		slow, feed := io.Pipe()
		var all sync.WaitGroup
		for _, text := range []io.Reader{slow, strings.NewReader("x\n3\n")} {
			all.Go(func() {
				if _, err := s.client(time.Second, one, two).Upload(s.Context(), "t", text, appending); err != nil {
					t.Error(err)
				}
			})
			synctest.Wait()
		}
		s.refused(s.upload(s.client(time.Second, two, one), "x\n4\n", appending), "in the order")
		time.Sleep(time.Minute) // neither a slow file nor a queue counts towards the timeout
		must(io.WriteString(feed, "x\n2\n"))
		feed.Close()
		all.Wait()
	})
}

func TestTwoOrdersOfANewTableDoNotWaitForEver(t *testing.T) {
	simulate(t, func(s *simulation) {
		errs := make(chan error)
		for _, order := range [][]string{{one, two}, {two, one}} {
			c := s.client(time.Second, order...)
			c.Before(func(position int, call *protocol.Call) error {
				if call.GetLock() != nil && position == 2 {
					time.Sleep(time.Millisecond) // until the other has its first lock
				}
				return nil
			})
			go func() { errs <- s.upload(c, "x\n1\n", client.UploadOptions{}) }()
		}
		s.refused(errors.Join(<-errs, <-errs), "did not let go")
	})
}
