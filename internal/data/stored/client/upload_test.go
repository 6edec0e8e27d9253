package client_test

import (
	"bytes"
	"errors"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	bolt "go.etcd.io/bbolt"

	"example.com/dcled/internal/data/stored/client"
	"example.com/dcled/internal/data/stored/protocol"
)

var errInterrupted = errors.New("interrupted")

// interrupted returns a client that gets only so many writing calls through, and then no call at all.
// Reading changes nothing at a server, so a cut there would only repeat the cut at the next write.
func (r *rig) interrupted(calls int) (c *client.Client, cut func() bool) {
	var made atomic.Int64
	c = r.client()
	c.Before(func(_ int, call *protocol.Call) error {
		var writes int64 = 1
		switch call.Kind.(type) {
		case *protocol.Call_Login, *protocol.Call_Get, *protocol.Call_Lock, *protocol.Call_Fetch:
			writes = 0
		}
		if made.Add(writes) > int64(calls) {
			return errInterrupted
		}
		return nil
	})
	return c, func() bool { return made.Load() > int64(calls) }
}

func TestInterruptionAtEveryWrite(t *testing.T) {
	t.Parallel()
	for name, step := range map[string]struct {
		before, after, segments int
		do                      func(*rig, *client.Client) error
	}{
		"upload": {0, 60, 2, func(r *rig, c *client.Client) error { return r.upload(c, counting(1, 60), client.UploadOptions{}) }},
		"append": {10, 70, 3, func(r *rig, c *client.Client) error { return r.upload(c, counting(11, 70), appending) }},
		"delete": {10, 0, 0, func(r *rig, c *client.Client) error { return c.Delete(r.Context(), "t") }},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			r, seen := newRig(t, 2), map[int]bool{}
			for calls, more := 0, true; more; calls++ {
				if step.before > 0 {
					r.check(r.upload(r.client(), counting(1, step.before), client.UploadOptions{}))
				}
				c, cut := r.interrupted(calls)
				if err := step.do(r, c); err != nil {
					rows := r.rows()
					if seen[rows] = true; !errors.Is(err, errInterrupted) {
						t.Fatal(err)
					}
					r.check(step.do(r, r.client()))
				}
				r.holds(step.after)
				for j := range 2 {
					r.edit(j, func(table *bolt.Bucket) {
						if got := len(buckets(table)); got != step.segments {
							t.Errorf("cut after %d calls, server %d has %d segments", calls, j+1, got)
						}
					})
				}
				if more = cut(); step.after > 0 {
					r.check(r.client().Delete(t.Context(), "t"))
				}
			}
			if !maps.Equal(seen, map[int]bool{step.before: true, step.after: true}) {
				t.Errorf("an interruption left these numbers of rows: %v", seen)
			}
		})
	}
}

// All values are the same here, so one label under one key would give the same share twice.
func TestNoLabelIsUsedTwice(t *testing.T) {
	t.Parallel()
	r, sevens := newRig(t, 2), func(n int) string { return "x,y\n" + strings.Repeat("7,7\n", n) }
	var mu sync.Mutex
	seen, shares := map[string]bool{}, 0
	watched := func(crash bool) *client.Client {
		c := r.client()
		c.Before(func(position int, call *protocol.Call) error {
			mu.Lock()
			defer mu.Unlock()
			if put := call.GetPut(); put != nil && put.Key[0] == 'b' && position == 1 {
				for share := range slices.Chunk(put.Data, 64) {
					seen[string(share[:16])], shares = true, shares+1
				}
			}
			if crash && call.GetPropose() != nil {
				return errInterrupted
			}
			return nil
		})
		return c
	}
	r.refused(r.upload(watched(true), sevens(60), client.UploadOptions{}), "interrupted")
	r.check(r.upload(watched(false), sevens(61), client.UploadOptions{}))
	r.check(r.client().Delete(t.Context(), "t"))
	r.check(r.upload(watched(false), sevens(61), client.UploadOptions{}))
	r.refused(r.upload(watched(true), sevens(20), again), "interrupted")
	var all sync.WaitGroup
	for range 4 {
		all.Go(func() {
			if err := r.upload(watched(false), sevens(20), again); err != nil {
				t.Error(err)
			}
		})
	}
	all.Wait()
	if s, want := must(r.summary()), 2*(60+61+61+5*20); shares != want || len(seen) != want || s.Count != 61+4*20 {
		t.Errorf("%d distinct shares among %d, want %d; the table has %d rows", len(seen), shares, want, s.Count)
	}
}

func TestTableBelongsToItsKey(t *testing.T) {
	t.Parallel()
	r := newRig(t, 2)
	var logins sync.Map
	c := r.client()
	c.Before(func(position int, call *protocol.Call) error {
		if login := call.GetLogin(); login != nil {
			logins.Store(position, login)
		}
		return nil
	})
	r.check(r.upload(c, counting(1, 10), client.UploadOptions{}))

	stranger := *r
	stranger.key = client.NewKey()
	stranger.holds(0)
	r.refused(stranger.client().Delete(t.Context(), "t"), "no such table")
	r.refused(r.upload(stranger.client(), counting(1, 3), appending), "no such table")
	r.check(r.upload(stranger.client(), counting(1, 3), client.UploadOptions{}))
	stranger.holds(3)
	r.holds(10)

	// Each server tries the login that it was given at the other, and then at itself.
	for _, from := range [][]int{{2, 1}, {1, 2}} {
		c.Before(func(position int, call *protocol.Call) error {
			if old, _ := logins.Load(from[position-1]); call.GetLogin() != nil {
				login, _ := old.(*protocol.Login)
				call.GetLogin().Owner, call.GetLogin().Signature = login.Owner, login.Signature
			}
			return nil
		})
		_, err := c.List(t.Context())
		r.refused(err, "not signed by its owner")
	}
}

func TestNamesStayFromTheServers(t *testing.T) {
	t.Parallel()
	r := newRig(t, 2)
	names := []string{"../../secret name", "a/b\x00c", strings.Repeat("é", 500)}
	for _, name := range names {
		must(r.client().Upload(t.Context(), name, strings.NewReader("secret column\n1\n"), client.UploadOptions{}))
	}
	if tables := must(r.client().List(t.Context())); !slices.EqualFunc(tables, names, func(t client.Info, name string) bool { return t.Name == name }) {
		t.Errorf("got %v", tables)
	}
	r.offline(0, func(path string) {
		if bytes.Contains(must(os.ReadFile(path)), []byte("secret")) || len(must(os.ReadDir(filepath.Dir(path)))) != 1 {
			t.Error("a name has reached the disk")
		}
	})
}

func TestRefusalsLoseNothing(t *testing.T) {
	t.Parallel()
	r := newRig(t, 3)
	r.caps[1] = 64 << 10
	r.offline(1, func(string) {})
	r.check(r.upload(r.client(), counting(1, 10), client.UploadOptions{Degree: 3}))
	for text, err := range map[string]error{
		"has other rows or settings":              r.upload(r.client(), counting(1, 11), client.UploadOptions{}),
		"line 72":                                 r.upload(r.client(), counting(11, 80)+"many\n", appending),
		`unknown column "x"`:                      r.upload(r.client(), "y\n1\n", appending),
		"an append cannot change those":           r.upload(r.client(), "x\n1\n", client.UploadOptions{Append: true, Degree: 2}),
		"no room":                                 r.upload(r.client(), counting(11, 2000), appending),
		"give the servers in the order":           r.upload(r.client(1, 0, 2), "x\n1\n", appending),
		"lies at 3 servers, and only 2 are given": r.client(0, 1).Delete(t.Context(), "t"),
		"degree 4 needs 4 servers":                r.upload(r.client(), "x\n1\n", client.UploadOptions{Degree: 4}),
	} {
		r.refused(err, text)
	}
	r.check(r.upload(r.client(), counting(11, 20), appending))
	r.holds(20)
}

func TestLengthsShowNoValue(t *testing.T) {
	t.Parallel()
	r := newRig(t, 2)
	r.check(r.upload(r.client(), "w,x\n1,1\n", client.UploadOptions{}))
	c, lengths := r.client(), map[int]bool{}
	c.Before(func(position int, call *protocol.Call) error {
		if put := call.GetPut(); position == 1 && put != nil && put.Key[0] == 'n' {
			lengths[len(put.Data)] = true
		}
		return nil
	})
	for _, x := range []string{"0", "1", "", "-1.25", strings.Repeat("9", 70)} {
		must(c.Upload(t.Context(), "of "+x, strings.NewReader("w,x\n1,"+x+"\n"), client.UploadOptions{}))
	}
	if len(lengths) != 1 {
		t.Errorf("notes have the lengths %v", lengths)
	}
}
