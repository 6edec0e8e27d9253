package client

import (
	"cmp"
	"crypto/rand"
	"errors"
	"fmt"
	"math"
	"slices"

	"example.com/dcled/field"
	"example.com/dcled/internal/data/stored/protocol"
	"example.com/dcled/internal/data/values/dataset"
	"example.com/dcled/internal/data/values/decimal"
	"example.com/dcled/internal/data/values/integers"
	"example.com/dcled/internal/data/values/rowsum"
	"example.com/dcled/internal/schemes/engine"
	"example.com/dcled/schemes"
	"example.com/dcled/schemes/poly"
)

// A writer encrypts a file and sends it, a segment at a time.
type writer struct {
	*session
	id       []byte
	manifest *manifest
	scheme   *engine.Scheme
	codec    *integers.Codec
	in       *dataset.Reader
	shift    int // added to this file's line numbers, so that they continue those of earlier uploads

	mayWiden bool     // the field has yet to be chosen
	widened  string   // the column that made it wider
	tooLarge []string // the columns whose squares may not fit the field
}

func (s *session) newWriter(id []byte, m *manifest, in *dataset.Reader) (*writer, error) {
	scheme, err := s.scheme(m)
	if err != nil {
		return nil, err
	}
	w := &writer{session: s, id: id, manifest: m, scheme: scheme, codec: integers.NewCodec(scheme.Info().Modulus), in: in}
	if m.Segments != nil {
		w.shift = m.LastLine + 1 - in.FirstLine
	}
	return w, nil
}

// writeAll adds the file's segments to the manifest, and returns the number of their rows.
func (w *writer) writeAll() (rows int, err error) {
	height := cmp.Or(w.segmentRows, min(segmentCells/len(w.manifest.Columns), protocol.MaxRows))
	for {
		part, err := w.in.Next(height)
		if err != nil {
			return 0, &InputError{err}
		}
		if len(part.Lines) > 0 {
			if w.mayWiden {
				w.chooseField(part)
			}
			if err := w.write(part); err != nil {
				return 0, err
			}
		}
		rows += len(part.Lines)
		if rows == 0 {
			return 0, &InputError{errors.New("no rows of data below the header")}
		} else if len(part.Lines) < height {
			return rows, nil
		}
	}
}

// holds reports whether the field holds the sum of a power of a column.
func (w *writer) holds(column decimal.Range, rows, power int) bool {
	sum := rowsum.Product(0, rows, make([]int, power)...)
	return rowsum.Bound([]rowsum.Sum{sum}, w.manifest.BlockRows, []decimal.Range{column}).Cmp(w.codec.Half) <= 0
}

// chooseField takes the widest field if the first segment needs more than the default.
// It cannot wait for later ones, since the file is read only once.
func (w *writer) chooseField(first *dataset.Part) {
	w.mayWiden = false
	c := slices.IndexFunc(first.Columns, func(values *decimal.Column) bool {
		return !w.holds(values.Range(), len(first.Lines), w.manifest.Servers)
	})
	if c < 0 {
		return
	}
	wide := *w.manifest
	wide.Backend = integers.WideBackend
	scheme, err := w.session.scheme(&wide)
	if err != nil {
		return // this catalogue has no such back end
	}
	wide.BlockRows = w.rowsPerBlock(scheme)
	*w.manifest = wide
	w.scheme = scheme
	w.codec = integers.NewCodec(scheme.Info().Modulus)
	w.widened = wide.Columns[c].Name
}

// notes warns of columns that are large for the field. The user should hear that now, while they
// still have the file to upload again.
func (w *writer) notes() (notes []string) {
	if w.widened != "" {
		notes = append(notes, fmt.Sprintf("%.40q has too many digits for the default field, so the table takes the back end %s, and twice the space", w.widened, integers.WideBackend))
	}
	if w.tooLarge != nil {
		remedy := "with --backend " + integers.WideBackend
		if w.manifest.Backend == integers.WideBackend {
			remedy = "with --round, which changes the data"
		}
		notes = append(notes, "even a summary will be refused for "+dataset.List(w.tooLarge)+
			", whose values have too many digits for the field; keep the file, and upload it as a new table "+remedy)
	}
	return notes
}

func (w *writer) write(part *dataset.Part) error {
	m := w.manifest
	rows := len(part.Lines)
	m.LastLine = int(part.Lines[rows-1]) + w.shift
	if len(m.Segments) == MaxSegments || m.LastLine > math.MaxInt32 {
		return fmt.Errorf("%w: a table may have %d segments, of which each upload takes at least one, and %d lines", poly.ErrSize, MaxSegments, math.MaxInt32)
	}
	own, err := w.scheme.KeyGen()
	if err != nil {
		return err
	}
	s := segment{ID: make([]byte, protocol.SegmentSize), Rows: rows}
	_, _ = rand.Read(s.ID) // documented never to fail
	if s.Key, err = schemes.EncodeKey(own); err != nil {
		return err
	}
	m.Segments = append(m.Segments, s)
	for c, values := range part.Columns {
		fixed := values.Range()
		if name := m.Columns[c].Name; !w.holds(fixed, rows, 2) && !slices.Contains(w.tooLarge, name) {
			w.tooLarge = append(w.tooLarge, name)
		}
		if err := w.putNote(s, noteKey(c), encodeNote(fixed, protocol.NewRowSet(rows, part.Empty[c]))); err != nil {
			return err
		}
		var messages []field.Elem
		for lo := 0; lo < rows; lo += m.BlockRows {
			messages = w.codec.AppendRows(messages[:0], values, fixed.Exp, lo, min(lo+m.BlockRows, rows))
			if err := w.putBlock(s, own, c, lo, messages); err != nil {
				return err
			}
		}
	}
	return w.putNote(s, linesKey, encodeLines(part.Lines, w.shift))
}

func (w *writer) putBlock(s segment, own schemes.Client, column, firstRow int, messages []field.Elem) error {
	labels, err := schemes.ColumnLabels(columnName(column), firstRow, len(messages))
	if err != nil {
		return err
	}
	shares, err := own.Encrypt(labels, messages)
	if err != nil {
		return err
	}
	return w.put(s, protocol.BlockKey(column, firstRow/w.manifest.BlockRows), func(j int) ([]byte, error) { return shares[j].MarshalBinary() })
}

func (w *writer) putNote(s segment, key, note []byte) error {
	sealed := w.key.seal(note, w.id, s.ID, key)
	return w.put(s, key, func(int) ([]byte, error) { return sealed, nil })
}

// put sends each of the table's servers its own data.
func (w *writer) put(s segment, key []byte, data func(j int) ([]byte, error)) error {
	return each(w.servers[:w.manifest.Servers], func(sv *server) error {
		own, err := data(sv.position - 1)
		if err != nil {
			return err
		}
		return sv.send(&protocol.Call{Kind: &protocol.Call_Put{Put: &protocol.Put{Segment: s.ID, Key: key, Data: own}}})
	})
}
