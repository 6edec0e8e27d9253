package client_test

import (
	"errors"
	"fmt"
	"io"
	"sync"

	bolt "go.etcd.io/bbolt"

	"strings"
	"testing"

	"example.com/dcled/internal/data/stored/client"
	"example.com/dcled/internal/data/stored/protocol"
	"example.com/dcled/internal/finding"
)

// mishaps each happen to server j, after it had the file old.
var mishaps = map[string]func(r *rig, j int, old []byte){
	"empty":  func(r *rig, j int, _ []byte) { r.wipe(j) },
	"behind": func(r *rig, j int, old []byte) { r.restore(j, old) },
	"share":  func(r *rig, j int, _ []byte) { r.flip(j, protocol.BlockKey(0, 0), 15) },
	"lines":  func(r *rig, j int, _ []byte) { r.flip(j, []byte("l"), 14) },
	"record": func(r *rig, j int, _ []byte) {
		r.edit(j, func(table *bolt.Bucket) { r.check(table.Put([]byte("record"), []byte("scribble"))) })
	},
	"blob": func(r *rig, j int, _ []byte) {
		r.edit(j, func(table *bolt.Bucket) { r.check(buckets(table)[0].DeleteBucket(protocol.BlockKey(0, 0))) })
	},
}

func TestRepairRebuildsEachServer(t *testing.T) {
	t.Parallel()
	for name, mishap := range mishaps {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			for _, degree := range []int{2, 3} {
				r := newRig(t, degree)
				r.check(r.upload(r.client(), counting(1, 50), client.UploadOptions{Degree: degree}))
				for j := range degree {
					old := r.backup(j)
					r.check(r.upload(r.client(), counting(50*j+51, 50*j+100), appending))
					mishap(r, j, old)
					r.repairs(j + 1)
					r.holds(50*j + 100)
					r.repairs()
				}
			}
		})
	}
}

func TestRepairInterruptedAtEveryWrite(t *testing.T) {
	t.Parallel()
	for _, name := range []string{"empty", "behind", "share"} {
		for j := range 2 {
			t.Run(fmt.Sprint(name, j), func(t *testing.T) {
				t.Parallel()
				r := newRig(t, 2)
				r.check(r.upload(r.client(), counting(1, 2), client.UploadOptions{}))
				old := r.backup(j)
				r.check(r.upload(r.client(), counting(3, 4), appending))
				mishaps[name](r, j, old)
				start := [][]byte{r.backup(0), r.backup(1)}
				for calls, more := 0, true; more; calls++ {
					r.restore(0, start[0])
					r.restore(1, start[1])
					c, cut := r.interrupted(calls)
					if _, err := c.Repair(t.Context(), "t"); err != nil && !errors.Is(err, errInterrupted) {
						t.Fatal(err)
					}
					more = cut()
					r.downloads(counting(1, 4))
					must(r.client().Repair(t.Context(), "t"))
					r.holds(4)
				}
			})
		}
	}
}

// With the key of a segment used again, a server that changed its position would hold both shares.
func TestRepairSendsNoShareTwice(t *testing.T) {
	t.Parallel()
	r := newRig(t, 2)
	var sent sync.Map
	watch := func(position int, call *protocol.Call) error {
		if put := call.GetPut(); put != nil && put.Key[0] == 'b' {
			if _, twice := sent.LoadOrStore(string(put.Data[:16]), position); twice {
				t.Error("a share was sent again")
			}
		}
		return nil
	}
	c := r.client()
	c.Before(watch)
	r.check(r.upload(c, counting(1, 3), client.UploadOptions{}))
	r.wipe(1)
	c = r.client()
	c.Before(watch)
	must(c.Repair(t.Context()))
	r.holds(3)
}

func TestRepairMergesWhatStaysQueryable(t *testing.T) {
	t.Parallel()
	r := newRig(t, 2)
	r.check(r.upload(r.client(), "x,y\n1,\n", client.UploadOptions{}))
	want := "x,y\n1,\n"
	for _, row := range []string{"2.5,3\n", ",0\n", "-300,0.125\n", "0.00000000000000001,1\n"} { // the last is too fine for -300
		r.check(r.upload(r.client(), "x,y\n"+row, appending))
		want += row
	}
	lines := func() string {
		s := must(r.client().Select(t.Context(), "t", []string{"x"}))
		defer s.Close()
		var all []int32
		for _, segment := range s.Segments {
			complete, err := s.Lines(segment)
			r.check(err)
			all = append(all, complete...)
		}
		return fmt.Sprint(all, must(r.summary()).Variance)
	}
	before := lines()
	r.repairs()
	r.downloads(want)
	if got := r.segments(0); got != 2 || lines() != before {
		t.Errorf("%d segments, want 2; %s, want %s", got, lines(), before)
	}
}

// Server 3 stands for a mistyped address.
func TestAWrongAddressLosesNothing(t *testing.T) {
	t.Parallel()
	r := newRig(t, 3)
	ctx := t.Context()
	repair := func(order ...int) error { _, err := r.client(order...).Repair(ctx, "t"); return err }
	r.check(r.upload(r.client(0, 1), counting(1, 3), client.UploadOptions{}))
	r.refused(r.client(0, 2).Delete(ctx, "t"), "--force")
	r.refused(r.client(1, 0).ForceDelete(ctx, "t"), "in the order")
	r.refused(repair(2, 0), "in the order")
	r.holds(3)

	// However often a stale copy is repaired, it stays the older one.
	old := r.backup(1)
	r.check(r.upload(r.client(0, 1), counting(4, 5), appending))
	r.restore(1, old)
	for range 2 {
		r.check(repair(2, 1))
		r.wipe(2)
	}
	r.check(repair(0, 1))
	r.holds(5)

	// Each side gets rows that the other lacks.
	r.check(repair(2, 1))
	r.check(r.upload(r.client(2, 1), counting(6, 6), appending))
	newer := r.backup(1)
	r.wipe(1)
	r.check(repair(0, 1))
	r.check(r.upload(r.client(0, 1), counting(7, 7), appending))
	r.restore(1, newer)
	r.refused(repair(0, 1), "do not follow from each other")
}

func TestRepairFinishesOnlyADeletionThatWasAgreed(t *testing.T) {
	t.Parallel()
	r := newRig(t, 2)
	r.check(r.upload(r.client(), counting(1, 3), client.UploadOptions{}))
	old := r.backup(1)
	r.check(r.client().Delete(t.Context(), "t"))
	r.restore(1, old)
	r.repairs(2)
	r.holds(0)

	r.check(r.upload(r.client(), counting(1, 2), client.UploadOptions{}))
	r.restore(1, old)
	r.repairs(2)
	r.holds(2)

	old = r.backup(1)
	r.wipe(1)
	r.check(r.client().ForceDelete(t.Context(), "t"))
	r.restore(1, old)
	_, err := r.client().Repair(t.Context())
	r.refused(err, "do not follow from each other")
	r.offline(0, func(string) { r.downloads(counting(1, 2)) })
}

func TestATableInAnotherOrderHidesNoOther(t *testing.T) {
	t.Parallel()
	r := newRig(t, 2)
	r.check(r.upload(r.client(), counting(1, 3), client.UploadOptions{}))
	must(r.client(1, 0).Upload(t.Context(), "odd", strings.NewReader("x\n1\n"), client.UploadOptions{}))
	tables, err := r.client().List(t.Context())
	r.refused(err, `position 2 of table "odd"`)
	repairs, err := r.client().Repair(t.Context())
	r.refused(err, `position 2 of table "odd"`)
	if len(tables) != 1 || len(repairs) != 1 {
		t.Errorf("got %v and %v", tables, repairs)
	}
	r.check(r.client(1, 0).Delete(t.Context(), "odd"))
	must(r.client().List(t.Context()))
}

// Servers 1 and 2 have a table. Server 4 has another history under the same name, and stands for a mistyped address.
func TestRepairOverwritesOnlyAnAncestor(t *testing.T) {
	t.Parallel()
	for name, elsewhere := range map[string]func(*rig){
		"another table": func(r *rig) { r.check(r.upload(r.client(2, 3), counting(1, 5), client.UploadOptions{})) },
		"a longer table": func(r *rig) {
			r.check(r.upload(r.client(2, 3), counting(1, 5), client.UploadOptions{}))
			r.check(r.upload(r.client(2, 3), counting(6, 7), appending))
			r.check(r.upload(r.client(2, 3), counting(8, 9), appending))
		},
		"a deleted table": func(r *rig) {
			r.check(r.upload(r.client(2, 3), counting(1, 5), client.UploadOptions{}))
			r.check(r.upload(r.client(2, 3), counting(6, 7), appending))
			r.check(r.client(2, 3).Delete(r.Context(), "t"))
		},
		"a longer branch": func(r *rig) {
			r.check(r.upload(r.client(2, 3), counting(3, 5), appending))
			r.check(r.upload(r.client(2, 3), counting(6, 7), appending))
		},
	} {
		t.Run(name, func(t *testing.T) {
			r := newRig(t, 4)
			r.check(r.upload(r.client(0, 1), counting(1, 2), client.UploadOptions{}))
			if name == "a longer branch" {
				r.restore(2, r.backup(0))
				r.restore(3, r.backup(1))
			}
			r.check(r.upload(r.client(0, 1), counting(3, 3), appending))
			elsewhere(r)
			_, err := r.client(0, 3).Repair(t.Context())
			r.refused(err, "do not follow from each other")
			if tables := must(r.client(0, 1).List(t.Context())); len(tables) != 1 || tables[0].Rows != 3 {
				t.Errorf("got %+v", tables)
			}
		})
	}
}

func TestACopyFromBeforeARepairIsBehind(t *testing.T) {
	t.Parallel()
	r := newRig(t, 2)
	r.check(r.upload(r.client(), counting(1, 2), client.UploadOptions{}))
	first := r.backup(0)
	r.check(r.upload(r.client(), counting(3, 3), appending))
	mishaps["share"](r, 0, nil)
	damaged := r.backup(0)
	r.repairs(1)
	for _, file := range [][]byte{damaged, first, damaged} {
		r.restore(0, file)
		r.downloads(counting(1, 3))
		r.repairs(1)
	}
}

// Server 3 stands for a mistyped address, so the deletion knows nothing of the copy at server 2.
func TestRepairUndoesNoDeletion(t *testing.T) {
	t.Parallel()
	r := newRig(t, 3)
	r.check(r.upload(r.client(0, 1), counting(1, 2), client.UploadOptions{}))
	old := r.backup(0)
	r.check(r.upload(r.client(0, 1), counting(3, 3), appending))
	r.check(r.upload(r.client(0, 1), counting(4, 4), appending))
	r.restore(0, old)
	r.check(r.client(0, 2).ForceDelete(t.Context(), "t"))
	_, err := r.client(0, 1).Repair(t.Context())
	r.refused(err, "do not follow from each other")
}

func TestANewTableFollowsFromADeletion(t *testing.T) {
	t.Parallel()
	r := newRig(t, 2)
	r.check(r.upload(r.client(), counting(1, 2), client.UploadOptions{}))
	r.check(r.client().Delete(t.Context(), "t"))
	deleted := r.backup(1)
	r.check(r.upload(r.client(), counting(1, 3), client.UploadOptions{}))
	r.restore(1, deleted)
	r.repairs(2)
	r.holds(3)
}

func TestAReaderBlamesNoServerForARepair(t *testing.T) {
	t.Parallel()
	r := newRig(t, 2)
	r.check(r.upload(r.client(), counting(1, 2), client.UploadOptions{}))
	for next, read := range []func(*client.Client) error{
		func(c *client.Client) error { _, err := c.Download(t.Context(), "t", nil, io.Discard); return err },
		func(c *client.Client) error { _, err := c.Select(t.Context(), "t", []string{"x"}); return err },
	} {
		r.check(r.upload(r.client(), counting(next+3, next+3), appending))
		var once sync.Once
		c := r.client()
		c.Before(func(_ int, call *protocol.Call) error {
			if call.GetFetch() != nil {
				once.Do(func() { r.repairs() })
			}
			return nil
		})
		err := read(c)
		if r.refused(err, "run the command again"); finding.Is(err) {
			t.Errorf("%v is a finding", err)
		}
	}
}
