package client

import (
	"fmt"
	"slices"

	"example.com/dcled/internal/data/stored/protocol"
	"example.com/dcled/internal/data/values/dataset"
	"example.com/dcled/internal/data/values/decimal"
	"example.com/dcled/internal/data/values/integers"
)

// takeColumns takes the columns of a new table from its file.
func (m *manifest) takeColumns(in *dataset.Reader, o UploadOptions) error {
	if len(in.Names) > protocol.MaxColumns {
		return fmt.Errorf("%d columns are past the limit of %d; choose some with --columns", len(in.Names), protocol.MaxColumns)
	}
	m.Width = in.Width
	m.HasHeader = in.Header != nil
	m.Header = in.Header
	m.Missing = o.Format.Missing
	m.Decimals = o.Format.Decimals
	for i, name := range in.Names {
		if slices.Index(in.Numbers, in.Numbers[i]) != i {
			return fmt.Errorf("column %d is asked for twice", in.Numbers[i])
		}
		m.Columns = append(m.Columns, column{Name: name, Number: in.Numbers[i], ByPosition: !in.HasName(i)})
	}
	return in.CheckNames()
}

// A firstFile is the upload that makes a table, and chooses its field.
type firstFile struct {
	writer
	mayWiden bool     // the field has yet to be chosen
	widened  string   // the column that made it wider
	tooLarge []string // the columns whose squares may not fit the field
}

// admit refuses values that the field cannot hold, and remembers those that are large for it.
func (f *firstFile) admit(ranges []decimal.Range, rows int) error {
	if f.mayWiden {
		f.chooseField(ranges, rows)
	}
	for c, fixed := range ranges {
		name := f.manifest.Columns[c].Name
		reach := f.reach(fixed, rows)
		if reach < 2 && !slices.Contains(f.tooLarge, name) {
			f.tooLarge = append(f.tooLarge, name)
		}
		if reach == wrapped {
			return f.tooManyDigits(c, fixed, rows, 2)
		}
	}
	return nil
}

// chooseField takes the widest field if the first segment needs more than the default.
// It cannot wait for later ones, since the file is read only once.
func (f *firstFile) chooseField(ranges []decimal.Range, rows int) {
	f.mayWiden = false
	m := f.manifest
	c := slices.IndexFunc(ranges, func(fixed decimal.Range) bool { return f.reach(fixed, rows) < m.Servers })
	if c < 0 {
		return
	}
	narrow := m.Backend
	m.Backend = integers.WideBackend
	wide, err := f.newTable(f.id, m)
	if err != nil { // this catalogue has no such back end
		m.Backend = narrow
		return
	}
	m.BlockRows = f.rowsPerBlock(wide.scheme)
	f.table = wide
	f.widened = m.Columns[c].Name
}

// notes warns of columns that are large for the field. The user should hear that now, while they
// still have the file to upload again.
func (f *firstFile) notes() (notes []string) {
	if f.widened != "" {
		notes = append(notes, fmt.Sprintf("%.40q has too many digits for the default field, so the table takes the back end %s, and twice the space", f.widened, integers.WideBackend))
	}
	if f.tooLarge != nil {
		remedy := "with --backend " + integers.WideBackend
		if f.manifest.Backend == integers.WideBackend {
			remedy = "with --round, which changes the data"
		}
		notes = append(notes, "even a summary will be refused for "+dataset.List(f.tooLarge)+
			", whose values have too many digits for the field; keep the file, and upload it as a new table "+remedy)
	}
	return notes
}
