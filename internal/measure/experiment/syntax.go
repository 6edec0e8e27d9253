package experiment

import (
	"cmp"
	"errors"
	"fmt"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"github.com/pelletier/go-toml/v2"
	"golang.org/x/text/unicode/runenames"

	"example.com/dcled/internal/render/table"
)

// The TOML library only reports the byte at which it gave up. Many mistakes come from pasting text from a word
// processor, or a Windows path. To mend those, the user needs to hear which character is wrong and what to type
// instead, and this file works that out.

func syntaxError(text []byte, err error) error {
	problem := fmt.Sprintf("%.200s", strings.TrimPrefix(err.Error(), "toml: "))
	at, located := errors.AsType[*toml.DecodeError](err)
	if !located {
		return &lineError{1, errors.New("not valid TOML: " + problem)}
	}
	number, column := at.Position()
	lines := strings.Split(string(text), "\n")
	line := strings.TrimSuffix(lines[min(number, len(lines))-1], "\r")
	return &lineError{number, errors.New("not valid TOML: " + cmp.Or(advice(line, min(column-1, len(line))), problem))}
}

// advice explains the mistake at a byte of a line, or returns "".
func advice(line string, at int) string {
	for at > 0 && at < len(line) && !utf8.RuneStart(line[at]) {
		at--
	}
	start, inQuotes := valueStart(line, at)
	r, _ := utf8.DecodeRuneInString(line[at:])
	switch {
	case inQuotes && line[start] == '"' && strings.Contains(line[start:min(at+1, len(line))], `\`):
		inside, _, _ := strings.Cut(line[start+1:], `"`)
		return fmt.Sprintf(`a backslash in double quotes starts an escape; put a Windows path in single quotes, as in '%.80s'`, table.Printable(inside))
	case inQuotes:
		return strangeQuote(line[start:])
	case r >= utf8.RuneSelf && !unicode.IsLetter(r) && at < len(line):
		return strangeCharacter(r)
	case start > 0:
		return unquoted(line[start:])
	}
	return ""
}

// valueStart returns where the value that holds a byte begins, or 0 if that byte is in a key. If the
// byte is in quotes, it returns the opening quote.
func valueStart(line string, at int) (start int, inQuotes bool) {
	var quote byte
	inValue := false
	for i := range min(at, len(line)) {
		switch c := line[i]; {
		case c == quote:
			quote = 0
		case quote != 0:
		case c == '"' || c == '\'':
			quote = c
			start = i
		case c == '=' || inValue && (c == '[' || c == ','):
			inValue = true
			start = i + 1
		}
	}
	return start, quote != 0
}

// strangeQuote names a curly quote that was meant to end some text.
func strangeQuote(text string) string {
	for _, r := range text {
		if unicode.Is(unicode.Quotation_Mark, r) && r >= utf8.RuneSelf {
			return strangeCharacter(r)
		}
	}
	return ""
}

func strangeCharacter(r rune) string {
	remedy := "remove it, or type its plain form"
	switch {
	case unicode.Is(unicode.Quotation_Mark, r):
		remedy = `type a straight quote (") in its place`
	case unicode.IsSpace(r):
		remedy = "type an ordinary space in its place"
	}
	return fmt.Sprintf("it has the character %#U (%s); %s", r, strings.ToLower(runenames.Name(r)), remedy)
}

// unquoted says how to write a value that lacks its quotes.
func unquoted(rest string) string {
	word := strings.TrimSpace(rest[:strings.IndexAny(rest+"#", ",]}#")])
	if word == "" || strings.ContainsAny(word, `"'={[`) || !strings.ContainsFunc(word, unicode.IsLetter) {
		return ""
	}
	if strings.EqualFold(word, "true") || strings.EqualFold(word, "false") {
		return "write true and false in lower case"
	}
	if _, err := time.ParseDuration(word); err != nil && unicode.IsDigit(rune(word[0])) {
		return fmt.Sprintf("%.80q is no number; if it is text, it needs quotes", word)
	}
	quote := `"`
	if strings.Contains(word, `\`) {
		quote = "'"
	}
	return fmt.Sprintf("text and times need quotes, as in %s%.80s%s", quote, table.Printable(word), quote)
}
