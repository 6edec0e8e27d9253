package dataset

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"

	"example.com/dcled/internal/data/values/decimal"
)

// A Reader goes through a table of any length in bounded memory.
type Reader struct {
	Names     []string // as in [Table]
	Numbers   []int    // of the same columns in the file, from 1
	Width     int      // the file's columns
	Header    [][]byte // the names of all of those, which need not be valid UTF-8; nil if it has none
	FirstLine int      // of the data
	Notes     []string // as in [Table]; some come only at the end

	in        *lines
	layout    *layout
	notations []notation
	missing   []decimal.Number
	totals    totals
	doubts    doubts
	counted   bool // some row has counted towards the result
	unhashed  bool // some row has not started with "#"

	hashedData bool // most rows start with "#", so a bad one is damaged data and not a comment

	// The last row.
	row     record
	values  []decimal.Number // 0 for an empty cell
	empty   []bool
	present int
}

// Open works out the layout of a table. The columns are as for [Read]; nil means all
// that hold numbers.
func Open(r io.Reader, columns []string, o Options) (*Reader, error) {
	in, err := newLines(r, o)
	if err != nil {
		return nil, err
	}
	l, err := detect(in, columns, &o)
	if err != nil {
		return nil, err
	}
	return newReader(in, l, l.notes()), nil
}

func newReader(in *lines, l *layout, notes []string) *Reader {
	in.discard(l.firstLine - 1)
	t := &Reader{
		Width: l.width, FirstLine: l.firstLine, Notes: notes,
		in: in, layout: l, notations: l.notations(), missing: l.missingValues(), totals: newTotals(l),
		hashedData: l.hashesAreData(),
		values:     make([]decimal.Number, len(l.columns)), empty: make([]bool, len(l.columns)),
	}
	for _, c := range l.columns {
		t.Names = append(t.Names, l.name(c))
		t.Numbers = append(t.Numbers, c+1)
	}
	if l.header != nil {
		for c := range l.width {
			t.Header = append(t.Header, l.header.cell(c))
		}
	}
	if len(l.texts) > 0 {
		t.Notes = append(t.Notes, "columns of text are left out: "+List(l.texts))
	}
	return t
}

// next reads a row of data, or returns [io.EOF].
func (t *Reader) next() error {
	l := t.layout
	row := &t.row
	for {
		if l.Comments != nil && *l.Comments {
			t.totals.footer += t.in.skipComments()
		}
		if err := row.read(t.in, l.separator, l.Quoting); errors.Is(err, io.EOF) {
			return cmp.Or(t.finish(), err)
		} else if err != nil {
			return err
		}
		if row.isEmpty() {
			t.leaveOut()
			continue
		}
		if l.header != nil && bytes.Equal(row.source, l.header.source) && slices.ContainsFunc(row.cells, l.isText) {
			t.doubts.line(repeatedHeader, row, "repeats the header and is left out")
			t.leaveOut()
			continue
		}
		err := t.parse()
		switch {
		case !row.startsWith('#'):
			t.unhashed = true
		case l.Comments != nil || spreadsheetError.Match(row.cell(0)):
		case err == nil:
			t.doubts.line(hashedRow, row, "counts as data; pass --comments if it is a comment, or --no-comments if it is not")
		case t.hashedData:
		case row.multiline:
			return fmt.Errorf("line %d: a quote in what may be a comment is not closed on that line; pass --comments if it is one, or --no-comments", row.line)
		case !errors.Is(err, errAmbiguous) && !errors.Is(err, errOtherMark):
			t.doubts.line(comment, row, "is taken for a comment; pass --no-comments if it is data")
			t.leaveOut()
			continue
		}
		return err
	}
}

// hashesAreData reports whether most rows of numbers start with "#", as order numbers and colours do.
func (l *layout) hashesAreData() bool {
	lead := 0
	for _, row := range l.rows[l.first:] {
		switch {
		case !l.fits(row) || l.count(row, l.isNumber) == 0:
		case row.startsWith('#'):
			lead++
		default:
			lead--
		}
	}
	return lead > 0
}

// spreadsheetError matches what a spreadsheet writes in place of a value, such as #DIV/0!.
var spreadsheetError = regexp.MustCompile(`^#(N/A|[A-Z][A-Z/0]*[!?]|###+)$`)

// finish adds the notes that only the whole file can settle.
func (t *Reader) finish() error {
	if !t.unhashed { // if every row starts with "#", they cannot be comments
		t.doubts[hashedRow].count = 0
	}
	t.Notes = append(t.Notes, t.doubts.notes()...)
	for i, n := range t.notations {
		if n.doubtful != nil {
			whole, _, _ := decimal.Parse(n.doubtful, n.mark.Other())
			names := map[decimal.Mark]string{decimal.Point: "point", decimal.Comma: "comma"}
			t.Notes = append(t.Notes, fmt.Sprintf("%s: %.40q is read with a decimal %s; pass --decimal %s if it is %s, or --decimal %[3]s if it is not",
				t.layout.describe(t.layout.columns[i]), n.doubtful, names[n.mark], names[n.mark.Other()], whole))
			break // the flag holds for every column
		}
	}
	return t.totals.report(&t.Notes)
}

// parse takes the values from the last row.
func (t *Reader) parse() error {
	l := t.layout
	row := &t.row
	if row.multiline && l.Quoting == "" {
		if err := t.checkQuotes(row); err != nil {
			return err
		}
	}
	if err := l.checkWidth(row); err != nil {
		return err
	}
	t.present = 0
	for i, c := range l.columns {
		var value decimal.Number
		empty := l.isMissing(row.cell(c))
		if !empty {
			var err error
			if value, err = t.notations[i].parse(row.cell(c)); err != nil {
				return l.cellError(row, c, err, !t.counted)
			}
			empty = len(t.missing) > 0 && slices.ContainsFunc(t.missing, value.Equal)
		}
		t.values[i], t.empty[i] = (decimal.Number{}), empty
		if empty {
			continue
		}
		if l.Decimals != nil {
			value = value.Round(*l.Decimals)
		}
		t.values[i] = value
		t.present++
	}
	return nil
}

// count records whether the last row counts towards the result.
func (t *Reader) count(counts bool) {
	t.counted = t.counted || counts
	if counts {
		t.totals.see(&t.row, t.values)
	} else {
		t.leaveOut()
	}
}

// leaveOut records that the last row does not count, so that the advice on --footer covers its lines.
func (t *Reader) leaveOut() { t.totals.footer += t.row.textLines() }

// A Part is consecutive rows of a table, including those with empty cells.
type Part struct {
	Columns []*decimal.Column // with 0 for an empty cell
	Empty   [][]int32         // for each column, the rows in which it is empty
	Lines   []int32
}

// NewPart returns one without rows.
func NewPart(columns int) *Part {
	return &Part{Columns: newColumns(columns), Empty: make([][]int32, columns)}
}

// Next returns at most the given number of rows. A part with fewer is the last, and may be empty.
func (t *Reader) Next(rows int) (*Part, error) {
	p := NewPart(len(t.values))
	for len(p.Lines) < rows {
		if err := t.next(); errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return nil, err
		}
		t.count(t.present > 0)
		for i, v := range t.values {
			p.Columns[i].Append(v)
			if t.empty[i] {
				p.Empty[i] = append(p.Empty[i], int32(len(p.Lines)))
			}
		}
		p.Lines = append(p.Lines, int32(t.row.line))
	}
	return p, nil
}

// checkWidth refuses a row whose cells may have slipped into other columns.
func (l *layout) checkWidth(row *record) error {
	if row.filled() <= l.width && len(row.cells) >= l.minWidth {
		return nil
	}
	advice := "mend the line, or pass --separator, --skip for a title or --footer for closing notes"
	if row.mayEscape(l.Quoting) || row.multiline {
		advice = row.quoteAdvice(l.Quoting)
	}
	return fmt.Errorf("line %d: %s has %d cells but the table has %d columns (separator: %s); %s",
		row.line, row.show(), len(row.cells), l.width, l.separator, advice)
}
