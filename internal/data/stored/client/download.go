package client

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"example.com/dcled/internal/data/values/dataset"
	"example.com/dcled/internal/finding"
	render "example.com/dcled/internal/render/table"
)

// A Download is the result of [Client.Download].
type Download struct {
	Info
	Notes    []string // on servers that could not be used
	Rejected error    // blames those whose shares were not whole
}

// Download writes some columns of a table as CSV, or all for nil. One whole server is enough. It returns
// an error only if what it has written is incomplete.
func (c *Client) Download(ctx context.Context, name string, columns []string, w io.Writer) (*Download, error) {
	if err := checkName(name); err != nil {
		return nil, err
	}
	s := c.dial(ctx)
	defer s.close()
	s.needsOnlyOne = true
	st, err := s.find(name)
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
	if err := r.writeCSV(w, chosen); err != nil {
		return nil, err
	}
	return newDownload(st, r), nil
}

func newDownload(st *state, r *reader) *Download {
	d := &Download{Info: st.latest.info()}
	for j, fault := range r.faults {
		switch {
		case r.servers[j].unusable != nil:
			d.Notes = append(d.Notes, fmt.Sprintf("%v. The rows are those of the other servers, and it may have newer ones", r.servers[j].unusable))
		case st.faults[j] != nil:
			d.Notes = append(d.Notes, fmt.Sprintf("%v. %s", st.faults[j], repairAdvice))
		case finding.Is(fault):
			d.Rejected = errors.Join(d.Rejected, fault)
		case fault != nil:
			d.Notes = append(d.Notes, fault.Error())
		}
	}
	d.Rejected = adviseRepair(d.Rejected)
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
		_, _ = out.WriteString(render.CSV([][]string{names})) // the writer keeps its first error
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
		if err := writeRows(out, part); err != nil {
			return err
		}
	}
	return out.Flush()
}

func writeRows(out io.Writer, part *dataset.Part) error {
	empty := slices.Clone(part.Empty) // of the rows still to come
	var line []byte
	for row := range part.Lines {
		line = line[:0]
		for c, values := range part.Columns {
			if c > 0 {
				line = append(line, ',')
			}
			if len(empty[c]) > 0 && int(empty[c][0]) == row {
				empty[c] = empty[c][1:]
			} else {
				line = values.At(row).Append(line)
			}
		}
		if len(line) == 0 { // a blank line would be no row
			line = append(line, `""`...)
		}
		line = append(line, '\n')
		if _, err := out.Write(line); err != nil {
			return err
		}
	}
	return nil
}
