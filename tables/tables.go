// Package tables stores tables of numbers at servers that do not collude, and asks about them
// later with nothing but a key. The servers are "dcled serve --data". Every answer is exact and
// verified; docs/tables.md says what the servers learn.
package tables

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"math/big"
	"time"

	"example.com/dcled/catalog"
	"example.com/dcled/internal/data/jobs"
	"example.com/dcled/internal/data/stored/client"
	"example.com/dcled/internal/server/cluster"
)

var (
	// ErrNoTable is wrapped by errors about a name that has no table under the key.
	ErrNoTable = client.ErrNoTable
	// ErrExists is wrapped by the error for an upload to a name that has another table.
	ErrExists = client.ErrExists
	// ErrRepeated is wrapped by the error for an append of rows that the table has been given before.
	ErrRepeated = client.ErrRepeated
	// ErrMayBeOld is wrapped by the error for a download that is whole, but could not ask every server.
	ErrMayBeOld = client.ErrMayBeOld
	// ErrTooLarge is wrapped by the error for a result that could wrap around the table's field.
	ErrTooLarge = jobs.ErrTooLarge
)

// A Key is all that a client keeps. Printing or logging one shows no secret.
type Key struct{ key client.Key }

// NewKey returns a key from crypto/rand.
func NewKey() Key { return Key{client.NewKey()} }

// ReadKey reads a file of "dcled keygen" or [Key.Write].
func ReadKey(path string) (Key, error) {
	k, err := client.ReadKey(path)
	return Key{k}, err
}

// ParseKey is the inverse of [Key.Bytes].
func ParseKey(data []byte) (Key, error) {
	k, err := client.ParseKey(bytes.NewReader(data))
	return Key{k}, err
}

// Bytes returns the secret content of a key file.
func (k Key) Bytes() []byte { return k.key.Bytes() }

// Write makes a key file that only its owner can read. It never replaces a file.
func (k Key) Write(path string) error { return k.key.Write(path) }

// Format implements [fmt.Formatter].
func (k Key) Format(w fmt.State, verb rune) { k.key.Format(w, verb) }

// Servers says where the tables are stored.
type Servers struct {
	// Addresses lists from 2 to 8 servers as host:port, always in the same order.
	Addresses []string

	// These name the PEM files for mutual TLS, which any address but loopback requires.
	CertFile, KeyFile, CAFile string

	// Timeout is how long a server may stay silent while the client waits for it; 0 means 10 s.
	Timeout time.Duration
}

// A Client is safe for concurrent use. Each call connects anew, so there is nothing to close.
//
// If a server's answer or what it holds is rejected, the error is an
// [example.com/dcled/schemes.AnswerError] that names it. [Client.Repair] then rebuilds that server.
type Client struct{ client *client.Client }

// New returns a client. It does not touch the network.
func New(key Key, s Servers) (*Client, error) {
	c, err := client.New(key.key, catalog.Builtin(), cluster.Options{Servers: s.Addresses, Timeout: s.Timeout, Cert: s.CertFile, Key: s.KeyFile, CA: s.CAFile})
	if err != nil {
		return nil, err
	}
	return &Client{c}, nil
}

// Options say how to store a new table. The zero value takes every column of numbers, at degree 2.
type Options struct {
	Columns []string // by name, or by number from 1
	Degree  int      // the most columns that [Client.Sum] can multiply; it takes as many servers
	Backend string   // "" means the default, or "bn254", which holds larger results, if the first rows need it
}

// A Table describes a stored table.
type Table struct {
	Name    string
	Rows    int // including those with empty cells
	Columns []string
	Degree  int

	// Notes say what an upload has left out, such as columns of text, which servers a download
	// could not use, and what a repair has done.
	Notes []string
}

func describe(info client.Info, notes []string) Table {
	return Table{info.Name, info.Rows, info.Columns, info.Degree, notes}
}

// Upload reads a table, such as CSV, from text and stores it under a name that is not yet in use.
// When it returns nil, every server has the table on disk. After an error it can be called again.
func (c *Client) Upload(ctx context.Context, name string, text io.Reader, o Options) (Table, error) {
	if len(o.Columns) == 0 {
		o.Columns = nil
	}
	return c.upload(ctx, name, text, client.UploadOptions{Columns: o.Columns, Degree: o.Degree, Backend: o.Backend})
}

// Append adds the rows in text to a table. After an error it has added all of them or none,
// and calling it again with the same text will not add them twice. Any other repetition gives [ErrRepeated].
func (c *Client) Append(ctx context.Context, name string, text io.Reader) (Table, error) {
	return c.upload(ctx, name, text, client.UploadOptions{Append: true})
}

// AppendAgain is [Client.Append] even for rows that the table has been given before.
func (c *Client) AppendAgain(ctx context.Context, name string, text io.Reader) (Table, error) {
	return c.upload(ctx, name, text, client.UploadOptions{Append: true, Again: true})
}

func (c *Client) upload(ctx context.Context, name string, text io.Reader, o client.UploadOptions) (Table, error) {
	if text == nil {
		return Table{}, errors.New("no text given")
	}
	u, err := c.client.Upload(ctx, name, text, o)
	if err != nil {
		return Table{}, err
	}
	return describe(u.Info, u.Notes), nil
}

// Sum returns the sum of the product of the given columns, over the rows that have a value in
// each of them, and the number of those rows. Name a column twice for its square.
func (c *Client) Sum(ctx context.Context, name string, columns ...string) (sum *big.Rat, rows int, err error) {
	s, err := c.client.Select(ctx, name, columns)
	if err != nil {
		return nil, 0, err
	}
	defer s.Close()
	if sum, err = jobs.Stored(s).Product(ctx); err != nil {
		return nil, 0, err
	}
	return sum, s.Complete, nil
}

// List describes the key's tables, sorted by name. If the servers disagree about some, it
// returns the others and an error.
func (c *Client) List(ctx context.Context) (tables []Table, err error) {
	all, err := c.client.List(ctx)
	for _, info := range all {
		tables = append(tables, describe(info, nil))
	}
	return tables, err
}

// Download writes a table to w as CSV, with every value exact: the given columns, or else all. One whole
// server is enough, and the table's Notes name any that is behind or has lied. If one is down, w gets
// all rows that the others have, and the error is [ErrMayBeOld]. After any other error, w may have some of the rows.
func (c *Client) Download(ctx context.Context, name string, w io.Writer, columns ...string) (Table, error) {
	if w == nil {
		return Table{}, errors.New("no writer given")
	}
	if len(columns) == 0 {
		columns = nil
	}
	d, err := c.client.Download(ctx, name, columns, w)
	if err != nil {
		return Table{}, err
	}
	if d.Rejected != nil {
		d.Notes = append(d.Notes, d.Rejected.Error())
	}
	return describe(d.Info, d.Notes), d.Unasked
}

// Repair rebuilds each server that is empty, damaged or behind, and merges small appends. It does so
// for the named tables, or else for all. If it fails for some, it returns the others and an error. It
// loses nothing if it is interrupted, and can be called again.
func (c *Client) Repair(ctx context.Context, names ...string) (tables []Table, err error) {
	repairs, err := c.client.Repair(ctx, names...)
	for _, r := range repairs {
		if !r.Deleted {
			tables = append(tables, describe(r.Info, []string{r.String()}))
		}
	}
	return tables, err
}

// Delete removes a table. It changes nothing unless all servers agree on the table, since one of the
// addresses may be wrong.
func (c *Client) Delete(ctx context.Context, name string) error { return c.client.Delete(ctx, name) }

// ForceDelete removes a table even if the servers disagree about it.
func (c *Client) ForceDelete(ctx context.Context, name string) error {
	return c.client.ForceDelete(ctx, name)
}
