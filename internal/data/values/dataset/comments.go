package dataset

import (
	"errors"
	"fmt"
	"regexp"
)

// commentMark matches the start of a comment in the usual languages. Dashes also stand for an empty cell
// and semicolons separate cells, so a word or a number must follow any mark but "#".
var commentMark = regexp.MustCompile(`^(#|(//+|/\*|%+|--|;+|!) *[\pL\d])`)

// spreadsheetError matches what a spreadsheet writes in place of a value, such as #DIV/0!.
var spreadsheetError = regexp.MustCompile(`^#(N/A|[A-Z][A-Z/0]*[!?]|###+)$`)

// startsLikeComment takes a line of a file with the given separator.
func startsLikeComment(line []byte, s Separator) bool {
	line = Blank.unpad(line)
	if len(line) == 0 || isDigit(line[0]) || line[0] >= 'A' || line[0] == byte(s) { // most lines end here
		return false
	}
	return commentMark.Match(line)
}

// isComment reports whether a row is sure to be left out as a comment.
func (l *layout) isComment(row *record) bool {
	if l.Comments != nil {
		return *l.Comments && startsLikeComment(row.source, l.separator)
	}
	return row.startsWith('#') && l.checkWidth(row) != nil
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

// comments tells comments from data, where the user has not said which they are.
type comments struct {
	separator  Separator
	hashedData bool  // so a bad row that starts with "#" is damaged data
	doubt      error // about the first row that starts like a comment, and yet has values
	unmarked   bool  // some row with values does not start so
}

var errComment = errors.New("the row is a comment")

// check takes a row and the error from parsing it. It returns the error to go by, which may be errComment.
func (c *comments) check(row *record, hasValues bool, err error) error {
	hasValues = hasValues && err == nil
	mayBeData := hasValues || row.multiline || errors.Is(err, errAmbiguous) || errors.Is(err, errOtherMark)
	switch {
	case !startsLikeComment(row.source, c.separator) || spreadsheetError.Match(row.cell(0)):
		c.unmarked = c.unmarked || hasValues
	case mayBeData && c.doubt == nil:
		c.doubt = fmt.Errorf("line %d, %s, may be a comment or data; pass --comments to leave such rows out, or --no-comments to count them", row.line, row.show())
	case !mayBeData && row.startsWith('#') && !c.hashedData:
		return errComment
	}
	if c.unmarked && c.doubt != nil { // if all rows start alike, none is a comment
		return c.doubt
	}
	return err
}
