package client

import (
	"bytes"
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"

	"example.com/dcled/catalog"
	"example.com/dcled/field"
	"example.com/dcled/internal/data/stored/protocol"
	"example.com/dcled/internal/data/values/dataset"
	"example.com/dcled/internal/schemes/engine"
)

// ErrExists is wrapped by the error for an upload to a name that has another table.
var ErrExists = errors.New("the table exists")

// segmentCells bounds the memory of an upload.
const segmentCells = 1 << 20

// UploadOptions say how to store a table. The zero value makes a new one on two servers.
type UploadOptions struct {
	Append  bool
	Degree  int      // and number of servers; 0 means 2, or for Append the table's
	Backend string   // "" means the default field, or a wider one if the first rows need it; for Append the table's
	Columns []string // as for [dataset.Open]
	Format  dataset.Options

	// Announce, if set, is called when every server has the rows. Until it has returned nil, an
	// upload of the same rows counts as a retry. So if the process dies, either the user has been
	// told of the success, or the command can safely be run again.
	Announce func(*Upload) error `json:"-"`
}

// An Upload is the result of [Client.Upload].
type Upload struct {
	Info
	Added int      // rows; 0 if they were there already
	Notes []string // on how the file was read, and on a retry
}

// Upload stores the table that r holds. When it returns nil, every server has it on disk.
// After an error the table is as it was, or else complete; the same upload can then be
// made again, and will not count twice.
func (c *Client) Upload(ctx context.Context, name string, r io.Reader, o UploadOptions) (*Upload, error) {
	fresh, err := c.newManifest(name, o)
	if err != nil {
		return nil, err
	}
	s, st, err := c.open(ctx, name, (*session).lock)
	if err != nil {
		return nil, err
	}
	defer s.close()
	settings, _ := json.Marshal(o) // it is plain data
	digest := sha256.New()
	digest.Write(append(settings, 0))
	receipt := func() []byte { return c.key.derive("receipt", digest.Sum(slices.Clone(st.id))) }
	u, err := s.upload(st, fresh, io.TeeReader(r, digest), o, receipt)
	if err != nil {
		return nil, err
	}
	if o.Announce != nil {
		if err := o.Announce(u); err != nil {
			return nil, err
		}
	}
	s.settle(receipt())
	return u, nil
}

// upload changes a locked table. The receipt is a keyed hash of the options and the file, by which
// a retry is recognised. It is valid only once r has been read to its end.
func (s *session) upload(st *state, fresh *manifest, r io.Reader, o UploadOptions, receipt func() []byte) (_ *Upload, err error) {
	m := fresh
	columns := o.Columns
	switch {
	case o.Append:
		if err := st.usable(fresh.Name); err != nil {
			return nil, err
		}
		m = new(*st.latest)
		if columns, err = m.toAppend(fresh, o); err != nil {
			return nil, err
		}
		o.Format.Missing = slices.Concat(m.Missing, o.Format.Missing)
		o.Format.Decimals = cmp.Or(o.Format.Decimals, m.Decimals)
		if !m.HasHeader { // or a damaged first row might be dropped as one
			o.Format.Header = cmp.Or(o.Format.Header, new(false))
		}
	case st.faults != nil:
		return nil, st.faults
	case st.latest.exists():
		return s.uploadAgain(st, r, receipt)
	}
	in, err := dataset.Open(r, columns, o.Format)
	switch {
	case o.Append && errors.Is(err, dataset.ErrNoHeader):
		err = errHeader
	case err == nil && o.Append:
		err = m.match(in, o)
	case err == nil:
		err = m.describe(in, o)
	}
	if err != nil {
		return nil, &InputError{err}
	}
	w, err := s.newWriter(st.id, m, in)
	if err != nil {
		return nil, err
	}
	w.mayWiden = !o.Append && cmp.Or(o.Backend, catalog.Auto) == catalog.Auto
	added, err := w.writeAll()
	if err != nil {
		return nil, err
	}
	if o.Append && st.unsettled(receipt()) {
		return &Upload{Info: st.latest.info(), Notes: []string{"an interrupted run had already appended these rows, so they were not added again"}}, nil
	}
	m.Receipt = receipt()
	if o.Append {
		m.Receipt = nil
	}
	return &Upload{m.info(), added, append(in.Notes, w.notes()...)}, s.change(st, m, receipt(), o.Append)
}

// An InputError is about the file that was to be uploaded.
type InputError struct{ Err error }

func (e *InputError) Error() string { return e.Err.Error() }
func (e *InputError) Unwrap() error { return e.Err }

// uploadAgain handles an upload to a name that is taken. It succeeds only if the table came from
// the same file with the same options.
func (s *session) uploadAgain(st *state, r io.Reader, receipt func() []byte) (*Upload, error) {
	if st.latest.Receipt != nil {
		if _, err := io.Copy(io.Discard, r); err != nil {
			return nil, &InputError{err}
		}
	}
	if !bytes.Equal(st.latest.Receipt, receipt()) {
		return nil, fmt.Errorf("%w: %.80q has other rows or settings; add to it with --append, or delete it first", ErrExists, st.latest.Name)
	}
	return &Upload{Info: st.latest.info(), Notes: []string{"the table holds just this file already"}}, st.enough()
}

// newManifest checks the options, and returns what they say of a new table.
func (c *Client) newManifest(name string, o UploadOptions) (*manifest, error) {
	degree := cmp.Or(o.Degree, 2)
	m := &manifest{Name: name, Servers: degree, Scheme: catalog.DefaultScheme(degree, true), Backend: cmp.Or(o.Backend, catalog.Auto)}
	scheme, err := c.scheme(m)
	if err != nil {
		return nil, err
	}
	if m.Servers > len(c.endpoints) {
		return nil, fmt.Errorf("degree %d needs %[1]d servers, and only %d are given", m.Servers, len(c.endpoints))
	}
	// The default prime has many back ends, and each machine picks its own at every query.
	if scheme.Info().Modulus == field.P128() {
		m.Backend = catalog.Auto
	}
	m.BlockRows = c.rowsPerBlock(scheme)
	return m, nil
}

func (c *Client) rowsPerBlock(scheme *engine.Scheme) int {
	return cmp.Or(c.blockRows, protocol.MaxBlock/scheme.SharesSize(1, 1))
}

func (c *Client) scheme(m *manifest) (*engine.Scheme, error) {
	scheme, err := c.catalog.NewScheme(m.config())
	if err != nil {
		return nil, err
	}
	if own, ok := scheme.(*engine.Scheme); ok && own.Info().Verifiable {
		return own, nil
	}
	return nil, fmt.Errorf("this catalogue's %s cannot store tables", m.Scheme)
}
