package client

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"iter"
	"slices"

	"example.com/dcled/internal/data/values/dataset"
	"example.com/dcled/internal/finding"
)

// ErrMayBeOld is wrapped by the error about a download that could not ask every server.
var ErrMayBeOld = errors.New("a server that could not be asked may have newer rows")

// A Download is the result of [Client.Download].
type Download struct {
	Info
	Notes    []string // on servers that are empty or behind, or have failed on the way
	Rejected error    // blames those whose shares were not whole
	Unasked  error    // wraps ErrMayBeOld, and names the servers that could not be asked

	// Vouched says that every server holds some version of the table. One that has lost it may have had newer rows.
	Vouched bool
}

// Download writes some columns of a table as CSV, or all for nil. One whole server is enough. It returns
// an error only if what it has written is incomplete.
func (c *Client) Download(ctx context.Context, name string, columns []string, w io.Writer) (*Download, error) {
	s := c.dial(ctx)
	defer s.close()
	s.needsOnlyOne = true
	st, err := s.find(name)
	if err == nil && st.disagreement() != nil { // a whole change may have come between two of the replies
		st, err = s.get(st.id)
	}
	if err != nil {
		return nil, err
	}
	if err := st.checkRivals(); err != nil {
		return nil, err
	}
	if !st.latest.exists() {
		return nil, st.usable(name)
	}
	chosen, err := st.latest.findAll(columns)
	if err != nil {
		return nil, err
	}
	r, err := s.newReader(st)
	if err != nil {
		return nil, err
	}
	d := s.newDownload(st)
	if err := r.writeCSV(w, chosen); err != nil {
		return nil, r.explain(err)
	}
	for j, fault := range r.faults {
		switch {
		case fault == nil || st.faults[j] != nil:
		case !finding.Is(fault):
			d.Notes = append(d.Notes, fault.Error())
		case !r.wasReplaced():
			d.Rejected = errors.Join(d.Rejected, fault)
		}
	}
	d.Rejected = adviseRepair(d.Rejected)
	return d, nil
}

// newDownload says what the servers' records show.
func (s *session) newDownload(st *state) *Download {
	unasked := st.enough()
	d := &Download{Info: st.latest.info(), Vouched: unasked == nil}
	for j, fault := range st.faults[:st.involved()] {
		switch {
		case s.servers[j].unusable != nil:
			unasked = errors.Join(unasked, fault)
		case fault != nil:
			d.Notes = append(d.Notes, fmt.Sprintf("%v. %s", fault, repairAdvice))
		}
		d.Vouched = d.Vouched && (fault == nil || st.manifests[j] != nil && unasked == nil)
	}
	if unasked != nil {
		d.Unasked = fmt.Errorf("%w:\n%w", ErrMayBeOld, unasked)
	}
	return d
}

func (r *reader) writeCSV(w io.Writer, columns []int) error {
	m := r.manifest
	var names []string
	for _, c := range columns {
		names = append(names, m.Columns[c].Name)
	}
	out := bufio.NewWriterSize(w, 64<<10)
	if m.HasHeader {
		_, _ = out.WriteString(dataset.HeaderLine(names)) // the writer keeps its first error
	}
	for _, s := range m.Segments {
		part := dataset.NewPart(len(columns))
		ranges, err := r.read(part, s, columns)
		if err != nil {
			return err
		}
		for i, fixed := range ranges {
			if r.reach(fixed, s.Rows) == wrapped {
				return fmt.Errorf("the values of %.40q had too many digits for the table's field, and are lost; choose the other columns with --columns", names[i])
			}
		}
		for line := range csvLines(part) {
			if _, err := out.Write(line); err != nil {
				return err
			}
		}
	}
	return out.Flush()
}

// csvLines yields each row as a line, which is valid until the next. Receipts are hashes of these
// lines, so their form must stay.
func csvLines(part *dataset.Part) iter.Seq[[]byte] {
	return func(yield func([]byte) bool) {
		empty := slices.Clone(part.Empty) // of the rows still to come
		var line []byte
		for row := range part.Lines {
			line = line[:0]
			for c, values := range part.Columns {
				if len(empty[c]) > 0 && int(empty[c][0]) == row {
					empty[c] = empty[c][1:]
				} else {
					line = values.At(row).Append(line)
				}
				line = append(line, ',')
			}
			line[len(line)-1] = '\n'
			if len(line) == len(part.Columns) { // a line of nothing but commas would be no row
				line = slices.Insert(line, 0, '"', '"')
			}
			if !yield(line) {
				return
			}
		}
	}
}
