package client

import (
	"cmp"
	"fmt"

	"example.com/dcled/internal/data/stored/protocol"
	"example.com/dcled/internal/data/values/decimal"
	"example.com/dcled/internal/data/values/integers"
	"example.com/dcled/internal/data/values/rowsum"
	"example.com/dcled/internal/schemes/engine"
)

// segmentCells bounds the memory of an upload, a download and a repair.
const segmentCells = 1 << 20

// A table is one version of a stored table, with its scheme and its field.
type table struct {
	*session
	id       []byte
	manifest *manifest
	scheme   *engine.Scheme
	codec    *integers.Codec
}

func (s *session) newTable(id []byte, m *manifest) (table, error) {
	scheme, err := s.newScheme(m)
	if err != nil {
		return table{}, err
	}
	return table{s, id, m, scheme, integers.NewCodec(scheme.Info().Modulus)}, nil
}

func (c *Client) newScheme(m *manifest) (*engine.Scheme, error) {
	scheme, err := c.catalog.NewScheme(m.config())
	if err != nil {
		return nil, err
	}
	if own, ok := scheme.(*engine.Scheme); ok && own.Tagged() {
		return own.Bare(), nil
	}
	return nil, fmt.Errorf("this catalogue's %s cannot store tables", m.Scheme)
}

func (c *Client) rowsPerBlock(scheme *engine.Scheme) int {
	return cmp.Or(c.blockRows, protocol.MaxBlock/scheme.SharesSize(1, 1))
}

func (t table) rowsPerSegment() int {
	return cmp.Or(t.segmentRows, min(segmentCells/len(t.manifest.Columns), protocol.MaxRows))
}

// The reach of a column is the highest power of it whose sums the field holds, up to the table's
// degree. With a reach of 0 it holds only the values, and with wrapped not even those.
const wrapped = -1

// reach returns that of a column in a segment with so many rows.
func (t table) reach(column decimal.Range, rows int) int {
	if column.Max.Cmp(t.codec.Half) > 0 {
		return wrapped
	}
	for power := t.manifest.Servers; power > 0; power-- {
		sum := rowsum.Product(0, rows, make([]int, power)...)
		if rowsum.Bound([]rowsum.Sum{sum}, t.manifest.BlockRows, []decimal.Range{column}).Cmp(t.codec.Half) <= 0 {
			return power
		}
	}
	return 0
}

// tooManyDigits refuses the values of column c, and says what would give them the reach that they need.
func (t table) tooManyDigits(c int, fixed decimal.Range, rows, needed int) error {
	remedy := "leave the column out of a new table with --columns"
	if t.manifest.Backend != integers.WideBackend {
		remedy = "upload all rows as a new table with --backend " + integers.WideBackend
	}
	for decimals := -fixed.Exp - 1; decimals >= 0; decimals-- {
		if t.reach(fixed.Round(decimals), rows) >= needed {
			remedy = fmt.Sprintf("pass --round %d, which changes the data, or %s", decimals, remedy)
			break
		}
	}
	return &InputError{fmt.Errorf("in %.40q the values span %d digits, which is too many for the table's field. No row was stored; %s",
		t.manifest.Columns[c].Name, fixed.Digits(), remedy)}
}
