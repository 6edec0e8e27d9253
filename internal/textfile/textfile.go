// Package textfile turns text files, as editors and spreadsheets save them, into UTF-8.
package textfile

import (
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

// ErrNotUTF8 is the error for a file that must be UTF-8, or have a byte-order mark, and is something else.
var ErrNotUTF8 = errors.New("not text in UTF-8; save it as UTF-8")

// NewReader returns the text of r. A byte-order mark decides how it is decoded, and is dropped.
// Without one the named encoding decides. If that is "", the bytes pass unchanged even where they are
// not UTF-8, so that a file in a code page can be used as long as all that matters in it is ASCII.
func NewReader(r io.Reader, encodingName string) (io.Reader, error) {
	named, err := lookup(encodingName)
	if err != nil {
		return nil, err
	}
	return transform.NewReader(r, unicode.BOMOverride(named.NewDecoder())), nil
}

// ReadAll returns the whole text of r as [NewReader] gives it without an encoding. It refuses more
// than limit bytes. It also refuses zero bytes, which binary files and UTF-16 without a mark are full of.
func ReadAll(r io.Reader, limit int) ([]byte, error) {
	decoded, err := NewReader(r, "")
	if err != nil {
		return nil, err
	}
	text, err := io.ReadAll(io.LimitReader(decoded, int64(limit)+1))
	switch {
	case err != nil:
		return nil, err
	case bytes.IndexByte(text, 0) >= 0:
		return nil, fmt.Errorf("it has NUL bytes, so it is %w", ErrNotUTF8)
	case len(text) > limit:
		return nil, tooLarge(limit)
	}
	return text, nil
}

func tooLarge(limit int) error {
	if limit < 1<<20 {
		return fmt.Errorf("larger than the limit of %d KiB", limit>>10)
	}
	return fmt.Errorf("larger than the limit of %d MiB", limit>>20)
}

// lookup finds an encoding by its WHATWG or IANA name, or by a Windows name such as cp932.
func lookup(name string) (encoding.Encoding, error) {
	// The decoder for UTF-8 would replace invalid bytes, and so hide them from the readers' checks.
	if e, _ := htmlindex.Get(name); name == "" || e == unicode.UTF8 {
		return encoding.Nop, nil
	}
	alias := strings.NewReplacer("cp932", "shift_jis", "cp936", "gbk", "cp949", "euc-kr", "cp950", "big5").Replace(strings.ToLower(name))
	if e, err := htmlindex.Get(alias); err == nil && e != encoding.Replacement {
		return e, nil
	}
	if e, err := ianaindex.IANA.Encoding(alias); err == nil && e != nil {
		return e, nil
	}
	return nil, fmt.Errorf("unknown encoding %.40q; names are like windows-1252, cp1251, shift_jis, gbk or utf-16le", name)
}
