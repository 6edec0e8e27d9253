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
	"example.com/dcled/internal/data/values/dataset"
	"example.com/dcled/internal/data/values/decimal"
)

// ErrExists is wrapped by the error for an upload to a name that has another table.
var ErrExists = errors.New("the table exists")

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
	s, st, err := c.open(ctx, name)
	if err != nil {
		return nil, err
	}
	defer s.close()
	if st, err = s.lock(st.id); err != nil {
		return nil, err
	}
	settings, _ := json.Marshal(o) // it is plain data
	digest := sha256.New()
	digest.Write(append(settings, 0))
	receipt := func() []byte { return c.key.derive("receipt", digest.Sum(slices.Clone(st.id))) }
	u, err := s.upload(st, fresh, io.TeeReader(r, digest), o, receipt)
	if err != nil {
		return nil, adviseRepair(err)
	}
	if o.Announce != nil {
		if err := o.Announce(u); err != nil {
			return nil, err
		}
	}
	_ = s.settle(receipt())
	return u, nil
}

// upload changes a locked table. The receipt is a keyed hash of the options and the file, by which
// a retry is recognised. It is valid only once r has been read to its end.
func (s *session) upload(st *state, fresh *manifest, r io.Reader, o UploadOptions, receipt func() []byte) (*Upload, error) {
	switch {
	case o.Append:
		return s.append(st, fresh, r, o, receipt)
	case st.disagreement() != nil:
		return nil, st.disagreement()
	case st.latest.exists():
		return s.uploadAgain(st, r, receipt)
	}
	in, err := dataset.Open(r, o.Columns, o.Format)
	if err == nil {
		err = fresh.takeColumns(in, o)
	}
	if err != nil {
		return nil, &InputError{err}
	}
	t, err := s.newTable(st.id, fresh)
	if err != nil {
		return nil, err
	}
	f := &firstFile{writer: writer{table: t}, mayWiden: cmp.Or(o.Backend, catalog.Auto) == catalog.Auto}
	added, err := f.writeFile(in, f.admit)
	if err != nil {
		return nil, err
	}
	if added == 0 {
		return nil, &InputError{errors.New("no rows of data below the header")}
	}
	fresh.Receipt = receipt()
	st.advance(fresh)
	return &Upload{fresh.info(), added, append(in.Notes, f.notes()...)}, s.change(st.id, fresh, receipt(), false)
}

// writeFile returns the number of rows. It asks admit before it writes each segment.
func (w *writer) writeFile(in *dataset.Reader, admit func(ranges []decimal.Range, rows int) error) (rows int, err error) {
	columns := w.manifest.Columns
	for height := w.rowsPerSegment(); rows%height == 0; {
		part, err := in.Next(height)
		if err != nil {
			return 0, &InputError{err}
		}
		if len(part.Lines) == 0 {
			break
		}
		ranges := make([]decimal.Range, len(columns))
		for c, values := range part.Columns {
			ranges[c] = values.Range()
			columns[c].Notation = columns[c].Notation.With(in.Notation(c))
			if len(part.Empty[c]) < len(part.Lines) {
				columns[c].HasValues = new(true)
			}
		}
		if err := admit(ranges, len(part.Lines)); err != nil {
			return 0, err
		}
		if err := w.write(part, ranges); err != nil {
			return 0, err
		}
		rows += len(part.Lines)
	}
	return rows, nil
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
	scheme, err := c.newScheme(m)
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
