package dataset

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"

	"example.com/dcled/internal/data/values/decimal"
)

// detect lays out the sample with each separator, and returns the best reading.
func detect(in *lines, specs []string, o *Options) (*layout, error) {
	sample, err := in.sample()
	if err != nil {
		return nil, err
	}
	candidates := []Separator{Tab, Semicolon, Comma, Blank, Pipe, None} // the earlier wins a tie
	if declared, ok := declaredSeparator(sample); ok {
		candidates = []Separator{declared}
		_, _ = sample.next() // just seen
	}
	if o.Separator != 0 {
		candidates = []Separator{o.Separator}
	}

	var best []*layout
	for _, s := range candidates {
		l := newLayout(sample, s, specs, o)
		if len(candidates) > 1 && s != None && l.width < 2 {
			continue // it separates nothing
		}
		if len(best) == 0 || l.rank() > best[0].rank() {
			best = []*layout{l}
		} else if l.rank() == best[0].rank() {
			best = append(best, l)
		}
	}
	l, err := choose(best)
	if err != nil {
		return nil, err
	}
	return l, cmp.Or(l.checkAligned(), l.checkNumbersAsNames())
}

// choose takes the first of equally good readings. Commas and blanks also occur inside numbers, so
// it refuses those separators if another reading gives other numbers.
func choose(best []*layout) (*layout, error) {
	l := best[0]
	if l.err != nil || l.separator != Comma && l.separator != Blank {
		return l, l.err
	}
	for _, rival := range best[1:] {
		row, c, differs := l.differs(rival)
		if differs && l.separator == Comma && l.Mark == decimal.Comma {
			return rival, nil
		}
		if differs {
			return nil, fmt.Errorf("line %d, column %d: %.40q is ambiguous; pass --separator %s if the %[4]ss separate columns, "+
				"or --separator %s if they are part of the numbers", row.line, c+1, row.cell(c), l.separator, rival.separator)
		}
	}
	return l, nil
}

// declaredSeparator reads a first line like "sep=;", which Excel understands.
func declaredSeparator(sample lines) (s Separator, ok bool) {
	line, _ := sample.next()
	name, found := bytes.CutPrefix(bytes.Trim(line, `"`), []byte("sep="))
	ok = found && len(name) > 0 && s.UnmarshalText(name[:1]) == nil
	return s, ok
}

// rank scores a reading of the sample; higher is better. Each criterion outweighs all that follow
// it.
func (l *layout) rank() (rank int) {
	for _, sign := range []bool{
		len(l.rows) > 0,
		l.named,
		slices.Contains(l.numeric, true),
		!l.hidesSeparator(),
		l.header != nil && !l.doubtful && l.fits(l.header),
		l.err == nil && !slices.ContainsFunc(l.columns, func(c int) bool { return !l.suits(c) }),
	} {
		rank *= 2
		if sign {
			rank++
		}
	}
	return rank
}

// hidesSeparator reports whether the header's cells contain a likelier separator. For example, the
// header "a;b" shows that the commas in the rows below it are decimal commas.
func (l *layout) hidesSeparator() bool {
	likelier := map[Separator]string{Semicolon: "\t", Comma: "\t;", Blank: ";,", Pipe: "\t;,", None: "\t;,|"}[l.separator]
	if l.separator == Blank && l.header != nil && bytes.HasPrefix(l.header.text, []byte("|")) { // a border
		likelier += "|"
	}
	// Quotes may hold a separator, but an empty pair of them does not.
	return l.header != nil && (!l.header.quoted || bytes.HasPrefix(l.header.source, []byte(`"",`))) && bytes.ContainsAny(l.header.text, likelier)
}

// differs returns a cell that rival reads as another number than l does.
func (l *layout) differs(rival *layout) (row *record, c int, ok bool) {
	if rival.err != nil {
		return nil, 0, false
	}
	own := make(map[int]*record)
	for _, row := range l.rows[l.first:] {
		own[row.line] = row
	}
	for _, other := range rival.rows[rival.first:] {
		for i, theirs := range rival.columns {
			cell := other.cell(theirs)
			if rival.isText(cell) {
				return nil, 0, false // no rival after all
			}
			if mine := own[other.line]; !ok && mine != nil && (i >= len(l.columns) || !bytes.Equal(cell, mine.cell(l.columns[i]))) {
				row = other
				c = theirs
				ok = true
			}
		}
	}
	return row, c, ok
}
