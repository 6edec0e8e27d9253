package client_test

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	bolt "go.etcd.io/bbolt"

	"example.com/dcled/catalog"
	"example.com/dcled/internal/data/jobs"
	"example.com/dcled/internal/data/stored/client"
	"example.com/dcled/internal/data/stored/hosttest"
	"example.com/dcled/internal/data/stored/store"
	"example.com/dcled/internal/server/cluster"
	"example.com/dcled/schemes"
)

// A rig is a key, and servers with a folder each.
type rig struct {
	*testing.T
	key     client.Key
	dirs    []string
	servers []*hosttest.Server
	caps    []int64
}

func newRig(t *testing.T, servers int) *rig {
	r := &rig{T: t, key: client.NewKey(), servers: make([]*hosttest.Server, servers)}
	for j := range servers {
		r.dirs, r.caps = append(r.dirs, t.TempDir()), append(r.caps, 1<<30)
		r.servers[j] = must(hosttest.Start(r.dirs[j], r.caps[j]))
		t.Cleanup(func() { r.check(r.servers[j].Close()) })
	}
	return r
}

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func (r *rig) check(err error) {
	r.Helper()
	if err != nil {
		r.Fatal(err)
	}
}

func (r *rig) refused(err error, text string) {
	r.Helper()
	if err == nil || !strings.Contains(err.Error(), text) {
		r.Errorf("got %v, want an error with %q", err, text)
	}
}

// blames checks that an error is a finding against server j, from 0.
func (r *rig) blames(err error, j int) {
	r.Helper()
	if fault, ok := errors.AsType[*schemes.AnswerError](err); !ok || fault.Server != j+1 {
		r.Errorf("got %v, want server %d rejected", err, j+1)
	}
	r.refused(err, "dcled repair")
}

// offline stops server j, from 0, calls do with the path of its file, and starts it again.
func (r *rig) offline(j int, do func(path string)) {
	r.check(r.servers[j].Close())
	do(filepath.Join(r.dirs[j], store.FileName))
	r.servers[j] = must(hosttest.Start(r.dirs[j], r.caps[j]))
}

// edit calls do with the bucket of each table that server j has.
func (r *rig) edit(j int, do func(table *bolt.Bucket)) {
	r.offline(j, func(path string) {
		db := must(bolt.Open(path, 0o600, nil))
		defer db.Close()
		r.check(db.Update(func(tx *bolt.Tx) error {
			for _, table := range buckets(tx.Bucket([]byte("tables"))) {
				do(table)
			}
			return nil
		}))
	})
}

func buckets(b *bolt.Bucket) (inside []*bolt.Bucket) {
	_ = b.ForEachBucket(func(key []byte) error {
		inside = append(inside, b.Bucket(key))
		return nil
	})
	return inside
}

// client returns a new one, with the servers in the given order or else in their own.
func (r *rig) client(order ...int) *client.Client {
	var addresses []string
	for j, s := range r.servers {
		if order == nil {
			addresses = append(addresses, s.Address())
		} else if j < len(order) {
			addresses = append(addresses, r.servers[order[j]].Address())
		}
	}
	c := must(client.New(r.key, catalog.Builtin(), cluster.Options{Servers: addresses, Timeout: time.Hour}))
	c.Shrink()
	return c
}

var appending = client.UploadOptions{Append: true}

// upload goes to the table "t".
func (r *rig) upload(c *client.Client, text string, o client.UploadOptions) error {
	_, err := c.Upload(r.Context(), "t", strings.NewReader(text), o)
	return err
}

// counting returns a table whose column x has the numbers from lo to hi.
func counting(lo, hi int) string {
	text := []byte("x\n")
	for x := lo; x <= hi; x++ {
		text = fmt.Appendln(text, x)
	}
	return string(text)
}

func (r *rig) summary() (*jobs.Summary, error) {
	s, err := r.client().Select(r.Context(), "t", []string{"x"})
	if err != nil {
		return nil, err
	}
	defer s.Close()
	return jobs.Stored(s).Summarize(r.Context())
}

// rows returns n if the table holds the numbers from 1 to n, and 0 if there is none.
func (r *rig) rows() int {
	r.Helper()
	s, err := r.summary()
	if errors.Is(err, client.ErrNoTable) {
		return 0
	}
	if r.check(err); string(s.Sum) != strconv.Itoa(s.Count*(s.Count+1)/2) {
		r.Fatalf("%d rows add up to %s", s.Count, s.Sum)
	}
	return s.Count
}

func (r *rig) holds(want int) {
	r.Helper()
	if got := r.rows(); got != want {
		r.Fatalf("the table has %d rows, want %d", got, want)
	}
}

// backup returns the file of server j, from 0.
func (r *rig) backup(j int) (file []byte) {
	r.offline(j, func(path string) { file = must(os.ReadFile(path)) })
	return file
}

func (r *rig) restore(j int, file []byte) {
	r.offline(j, func(path string) { r.check(os.WriteFile(path, file, 0o600)) })
}

func (r *rig) wipe(j int) {
	r.offline(j, func(path string) { r.check(os.Remove(path)) })
}

// flip changes one bit of a blob in every segment of server j.
func (r *rig) flip(j int, key []byte, at int) {
	r.edit(j, func(table *bolt.Bucket) {
		for _, segment := range buckets(table) {
			if blob := segment.Bucket(key); blob != nil {
				data := bytes.Clone(blob.Get([]byte("data")))
				data[at] ^= 1
				r.check(blob.Put([]byte("data"), data))
			}
		}
	})
}

func (r *rig) segments(j int) (count int) {
	r.edit(j, func(table *bolt.Bucket) { count += len(buckets(table)) })
	return count
}

// downloads checks the CSV of the table "t".
func (r *rig) downloads(want string) *client.Download {
	r.Helper()
	var text strings.Builder
	d, err := r.client().Download(r.Context(), "t", nil, &text)
	r.check(err)
	if text.String() != want {
		r.Errorf("got\n%s\nwant\n%s", &text, want)
	}
	return d
}

// repairs checks that a repair of all tables rebuilds just the given positions, in the one table that there is.
func (r *rig) repairs(positions ...int) {
	r.Helper()
	all, err := r.client().Repair(r.Context())
	r.check(err)
	if len(all) != 1 || !slices.Equal(all[0].Rebuilt, positions) {
		r.Errorf("got %+v, want the servers %v rebuilt", all, positions)
	}
}

// load takes the key and the stores from a folder of testdata.
func (r *rig) load(folder string) {
	r.key = must(client.ReadKey(filepath.Join("testdata", folder, "my.key")))
	for j := range r.servers {
		packed := must(os.ReadFile(filepath.Join("testdata", folder, fmt.Sprintf("server%d.db.gz", j+1))))
		r.restore(j, must(io.ReadAll(must(gzip.NewReader(bytes.NewReader(packed))))))
	}
}
