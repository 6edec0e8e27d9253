package tables_test

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"example.com/dcled/catalog"
	"example.com/dcled/internal/data/jobs"
	"example.com/dcled/internal/data/stored/client"
	"example.com/dcled/internal/data/stored/hosttest"
	"example.com/dcled/internal/server/cluster"
	"example.com/dcled/schemes/poly"
	"example.com/dcled/tables"
)

func startServers() (addresses []string, stop func()) {
	dir := must(os.MkdirTemp("", "tables"))
	one, two := must(hosttest.Start(filepath.Join(dir, "1"), 1<<30)), must(hosttest.Start(filepath.Join(dir, "2"), 1<<30))
	return []string{one.Address(), two.Address()}, func() { _, _, _ = one.Close(), two.Close(), os.RemoveAll(dir) }
}

func TestErrors(t *testing.T) {
	addresses, stop := startServers()
	defer stop()
	if _, err := tables.New(tables.Key{}, tables.Servers{Addresses: addresses}); err == nil {
		t.Error("the zero key was taken")
	}
	ctx, c := t.Context(), must(tables.New(tables.NewKey(), tables.Servers{Addresses: addresses}))
	must(c.Upload(ctx, "t", strings.NewReader("x\n1\n1e40\n"), tables.Options{}))
	_, exists := c.Upload(ctx, "t", strings.NewReader("x\n2\n"), tables.Options{})
	_, _, tooLarge := c.Sum(ctx, "t", "x", "x")
	_, _, tooHigh := c.Sum(ctx, "t", "x", "x", "x")
	for want, err := range map[error]error{tables.ErrExists: exists, tables.ErrTooLarge: tooLarge, poly.ErrDegree: tooHigh, tables.ErrNoTable: c.Delete(ctx, "u")} {
		if !errors.Is(err, want) {
			t.Errorf("got %v, want %v", err, want)
		}
	}
}

func TestQueryMovesFewBytesHoweverManyRows(t *testing.T) {
	addresses, stop := startServers()
	defer stop()
	c := must(client.New(client.NewKey(), catalog.Builtin(), cluster.Options{Servers: addresses, Timeout: time.Hour}))
	const rows = 1<<18 + 100 // two segments of full size blocks
	must(c.Upload(t.Context(), "t", strings.NewReader("x\n"+strings.Repeat("1\n3\n", rows/2)), client.UploadOptions{}))
	selection := must(c.Select(t.Context(), "t", []string{"x"}))
	defer selection.Close()
	if s := must(jobs.Stored(selection).Summarize(t.Context())); s.Count != rows || s.Mean != "2" || s.Cost.WireBytes > 10_000 {
		t.Errorf("got %+v", s)
	}
}

func TestALostServerIsRebuilt(t *testing.T) {
	addresses, stop := startServers()
	defer stop()
	others, stop := startServers()
	defer stop()
	ctx := t.Context()
	key := tables.NewKey()
	const text = "x,y\n1.5,\n2,3\n"
	must(must(tables.New(key, tables.Servers{Addresses: addresses})).Upload(ctx, "t", strings.NewReader(text), tables.Options{}))

	c := must(tables.New(key, tables.Servers{Addresses: []string{others[0], addresses[1]}}))
	var got strings.Builder
	if table := must(c.Download(ctx, "t", &got)); got.String() != text || len(table.Notes) != 1 || c.Delete(ctx, "t") == nil {
		t.Errorf("got %q and %+v", &got, table)
	}
	must(c.Repair(ctx))
	if sum, _, err := c.Sum(ctx, "t", "x"); err != nil || sum.String() != "7/2" {
		t.Errorf("got %v and %v", sum, err)
	}
}
