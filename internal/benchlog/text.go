package benchlog

import (
	"strconv"
	"strings"
	"unicode"
)

// Escape turns a value that would not survive as the rest of a line into a Go
// string literal.
func Escape(s string) string {
	printable := IsWord(strings.ReplaceAll(s, " ", "_")) && !strings.ContainsRune(s, '\uFFFD')
	if printable && s == strings.TrimSpace(s) && s[0] != '"' {
		return s
	}
	return strconv.Quote(s)
}

func unescape(s string) string {
	s = strings.TrimSpace(s)
	if text, err := strconv.Unquote(s); err == nil && s[0] == '"' {
		return text
	}
	return s
}

// IsWord reports whether s can stand as one field of a line.
func IsWord(s string) bool {
	return s != "" && !strings.ContainsFunc(s, func(r rune) bool { return r == ' ' || !unicode.IsPrint(r) })
}
