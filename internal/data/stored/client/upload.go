package client

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/binary"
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
	Again   bool     // append even rows that the table has been given before
	Degree  int      // and number of servers; 0 means 2, or for Append the table's
	Backend string   // "" means the default field, or a wider one if the first rows need it; for Append the table's
	Columns []string // as for [dataset.Open]
	Format  dataset.Options

	// Announce, if set, is called when every server has the rows. Until it has returned nil, an
	// upload of the same rows counts as a retry. So if the process dies, either the user has been
	// told of the success, or the command can safely be run again.
	Announce func(*Upload) error
}

// An Upload is the result of [Client.Upload].
type Upload struct {
	Info
	Added int      // rows; 0 if they were there already
	Notes []string // on what was left out, and on a retry

	unconfirmed *manifest // the version that an append has made
}

// Upload stores the table that r holds. When it returns nil, every server has it on disk.
// After an error the table is as it was, or else complete; the same upload can then be
// made again, and will not count twice.
func (c *Client) Upload(ctx context.Context, name string, r io.Reader, o UploadOptions) (*Upload, error) {
	if o.Again && !o.Append {
		return nil, errors.New("--again needs --append")
	}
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
	digest := sha256.New()
	fileHash := func() uint64 { return binary.BigEndian.Uint64(digest.Sum(nil)) }
	u, err := s.upload(st, fresh, io.TeeReader(r, digest), o, fileHash)
	if err != nil {
		return nil, adviseRepair(err)
	}
	if o.Announce != nil {
		if err := o.Announce(u); err != nil {
			return nil, err
		}
	}
	if u.unconfirmed != nil {
		return u, s.confirm(st.id, u.unconfirmed)
	}
	return u, nil
}

// upload changes a locked table. The file's hash is valid only once r has been read to its end.
func (s *session) upload(st *state, fresh *manifest, r io.Reader, o UploadOptions, fileHash func() uint64) (*Upload, error) {
	if o.Append {
		return s.append(st, fresh, r, o, fileHash)
	}
	if err := st.disagreement(); err != nil {
		return nil, err
	}
	in, err := dataset.Open(r, o.Columns, o.Format)
	if err == nil {
		err = fresh.takeColumns(in, o)
	}
	if err != nil {
		return nil, &InputError{err}
	}
	if st.latest.exists() {
		return s.uploadAgain(st, fresh, in, o)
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
	fresh.Receipts = []receipt{{Rows: f.given.sum, File: fileHash()}}
	st.advance(fresh)
	return &Upload{Info: fresh.info(), Added: added, Notes: append(in.Notes, f.notes()...)}, s.change(st.id, fresh, false)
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
			if in.HasCommas(c) {
				columns[c].Notation.Mark = decimal.Comma
			}
		}
		w.manifest.seeValues(part)
		w.given.add(part)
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

// uploadAgain handles an upload to a name that is taken. It succeeds only if the table is what the
// upload would have made.
func (s *session) uploadAgain(st *state, fresh *manifest, in *dataset.Reader, o UploadOptions) (*Upload, error) {
	m := st.latest
	exists := fmt.Errorf("%w: %.80q has other rows or settings; add to it with --append, or delete it first", ErrExists, m.Name)
	if m.Servers != fresh.Servers || m.hasOtherBackend(fresh, o) || !slices.Equal(m.info().Columns, in.Names) {
		return nil, exists
	}
	var h rowHash
	for more := true; more; {
		part, err := in.Next(segmentCells / len(in.Names))
		if err != nil {
			return nil, &InputError{err}
		}
		h.add(part)
		more = len(part.Lines) > 0
	}
	if err := s.recall(st, m); err != nil {
		return nil, err
	}
	if h.sum != m.allRows() {
		return nil, exists
	}
	return &Upload{Info: m.info(), Notes: []string{"the table holds just these rows already"}}, nil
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
