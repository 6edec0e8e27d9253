// Package textfile turns text files, as editors and spreadsheets save them, into UTF-8.
package textfile

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// headSize is how much of a file is looked at to tell its kind.
const headSize = 512

// NewReader returns the text of r without its byte-order mark. It recognises
// UTF-16, with a mark or without. Other text is decoded from the named code page;
// if that is "" it passes unchanged, even where it is not valid UTF-8.
func NewReader(r io.Reader, codePage string) (io.Reader, error) {
	fallback, err := lookup(codePage)
	if err != nil {
		return nil, err
	}
	in := bufio.NewReader(r)
	head, err := in.Peek(headSize)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	if err := checkKind(head); err != nil {
		return nil, err
	}
	// Without a mark, UTF-16 shows by the zero byte of its first character.
	switch bytes.IndexByte(head, 0) {
	case 0:
		fallback = unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	case 1:
		fallback = unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	}
	return transform.NewReader(in, unicode.BOMOverride(fallback.NewDecoder())), nil
}

// ReadAll returns the whole text of r as [NewReader] gives it without a code page,
// refusing more than limit bytes.
func ReadAll(r io.Reader, limit int) ([]byte, error) {
	decoded, err := NewReader(r, "")
	if err != nil {
		return nil, err
	}
	text, err := io.ReadAll(io.LimitReader(decoded, int64(limit)+1))
	if err == nil && len(text) > limit {
		return nil, tooLarge(limit)
	}
	return text, err
}

func tooLarge(limit int) error {
	if limit < 1<<20 {
		return fmt.Errorf("larger than the limit of %d KiB", limit>>10)
	}
	return fmt.Errorf("larger than the limit of %d MiB", limit>>20)
}

func checkKind(head []byte) error {
	starts := func(magic string) bool { return bytes.HasPrefix(head, []byte(magic)) }
	switch {
	case starts("PK\x03\x04") || starts("\xd0\xcf\x11\xe0"):
		return errors.New("not a text file but a workbook or an archive; save it as text, such as CSV")
	case starts("\x1f\x8b"):
		return errors.New("not a text file but gzip; unpack it first")
	case starts("\xfe\xff") || starts("\xff\xfe") && !starts("\xff\xfe\x00\x00"): // UTF-16, whose reader names any padding
	case isPadded(head):
		text, _, _ := bytes.Cut(head, []byte{0})
		return PaddingError(1 + bytes.Count(text, []byte("\n")))
	case bytes.Contains(head, []byte{0, 0, 0}):
		return errors.New("not a text file in UTF-8, UTF-16 or a code page")
	}
	return nil
}

// isPadded reports whether some lines of text are followed by a run of zero bytes.
func isPadded(head []byte) bool {
	text, _, found := bytes.Cut(head, []byte{0, 0, 0})
	isControl := func(r rune) bool { return r < ' ' && r != '\t' && r != '\n' && r != '\r' }
	return found && bytes.Contains(text, []byte("\n")) && !bytes.ContainsFunc(text, isControl)
}

// PaddingError is the error for a run of zero bytes. They are not skipped, since a crash leaves them in
// place of the data that it lost.
func PaddingError(line int) error {
	return fmt.Errorf("line %d has NUL bytes, as a crash or a padded copy leaves them; if nothing is missing there, remove them, as with tr -d '\\000'", line)
}

// lookup finds an encoding by its WHATWG or IANA name, or by a Windows name such as cp932.
func lookup(name string) (encoding.Encoding, error) {
	if name == "" {
		return encoding.Nop, nil
	}
	alias := strings.NewReplacer("cp932", "shift_jis", "cp936", "gbk", "cp949", "euc-kr", "cp950", "big5").Replace(strings.ToLower(name))
	if e, err := htmlindex.Get(alias); err == nil && e != encoding.Replacement {
		return e, nil
	}
	if e, err := ianaindex.IANA.Encoding(alias); err == nil && e != nil {
		return e, nil
	}
	return nil, fmt.Errorf("unknown encoding %.40q; names are like windows-1252, cp1251, shift_jis or gbk", name)
}
