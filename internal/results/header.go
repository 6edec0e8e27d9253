package results

import (
	"fmt"
	"io"
	"math/big"
	"strconv"
	"strings"
)

// Format is the version of the file format that this package writes, and the
// newest that it reads.
const Format = 1

const (
	formatKey     = "dcled-format"
	schemePrefix  = "scheme-"
	backendPrefix = "backend-"
	schemeLayout  = "servers=%d verifiable=%t max-degree=%d assumption=%q messages=%q"
)

// A Header says where and how a file was measured. Empty fields are left out.
type Header struct {
	GOOS    string
	GOARCH  string
	CPU     string
	Cores   string
	Go      string
	GMP     string // version, or "none"
	Commit  string
	Build   string // hash of the binary
	Seed    string
	Profile string
	Params  string
	Command string // repeats the run
	Auto    string // the back end that auto chose

	Extra    []Setting // any further lines
	Schemes  []Scheme
	Backends []Backend
}

// A Setting is one configuration line. Its key is one lower-case word; its
// value is any text.
type Setting struct{ Key, Value string }

// Scheme holds the fixed facts of a scheme.
type Scheme struct {
	Name       string
	Servers    int // at degree 2
	Verifiable bool
	MaxDegree  int
	Assumption string
	Messages   string // the message space
}

// Backend holds the fixed facts of a field back end.
type Backend struct {
	Name    string
	Modulus *big.Int
}

type headerField struct {
	key   string
	value *string
}

func (h *Header) fields() []headerField {
	return []headerField{
		{"goos", &h.GOOS}, {"goarch", &h.GOARCH}, {"cpu", &h.CPU}, {"cores", &h.Cores},
		{"go", &h.Go}, {"gmp", &h.GMP}, {"commit", &h.Commit}, {"build", &h.Build},
		{"seed", &h.Seed}, {"profile", &h.Profile}, {"params", &h.Params},
		{"command", &h.Command}, {"auto", &h.Auto},
	}
}

// Environment returns the lines that describe the run, in file order.
func (h Header) Environment() []Setting {
	var lines []Setting
	for _, f := range h.fields() {
		if *f.value != "" {
			lines = append(lines, Setting{f.key, *f.value})
		}
	}
	return append(lines, h.Extra...)
}

// Lines returns every line of the header in file order, unescaped. Two headers
// describe the same run if their lines are equal.
func (h Header) Lines() []Setting {
	lines := append([]Setting{{formatKey, strconv.Itoa(Format)}}, h.Environment()...)
	for _, s := range h.Schemes {
		facts := fmt.Sprintf(schemeLayout, s.Servers, s.Verifiable, s.MaxDegree, s.Assumption, s.Messages)
		lines = append(lines, Setting{schemePrefix + s.Name, facts})
	}
	for _, b := range h.Backends {
		lines = append(lines, Setting{backendPrefix + b.Name, "modulus=" + b.Modulus.String()})
	}
	return lines
}

// WriteHeader starts a result file, in one call of Write.
func WriteHeader(w io.Writer, h Header) error {
	var text []byte
	for _, c := range h.Lines() {
		if !isWord(c.Key) || c.Key[0] < 'a' || c.Key[0] > 'z' ||
			c.Key != strings.ToLower(c.Key) || strings.Contains(c.Key, ":") {
			return fmt.Errorf("%q is not a valid configuration key", c.Key)
		}
		text = fmt.Appendf(text, "%s: %s\n", c.Key, escape(c.Value))
	}
	_, err := w.Write(append(text, '\n'))
	return err
}

// set stores one configuration line.
func (h *Header) set(c Setting) error {
	for _, f := range h.fields() {
		if f.key == c.Key {
			*f.value = c.Value
			return nil
		}
	}
	if name, ok := strings.CutPrefix(c.Key, schemePrefix); ok {
		s := Scheme{Name: name}
		_, err := fmt.Sscanf(c.Value, schemeLayout, &s.Servers, &s.Verifiable, &s.MaxDegree, &s.Assumption, &s.Messages)
		h.Schemes = append(h.Schemes, s)
		return err
	}
	if name, ok := strings.CutPrefix(c.Key, backendPrefix); ok {
		p := new(big.Int)
		if _, err := fmt.Sscanf(c.Value, "modulus=%d", p); err != nil || p.BitLen() < 2 || p.Sign() < 0 {
			return fmt.Errorf("%q is not a modulus of at least 2", c.Value)
		}
		h.Backends = append(h.Backends, Backend{name, p})
	} else if c.Key != formatKey {
		h.Extra = append(h.Extra, c)
	}
	return nil
}

// escape turns a value that would not survive as the rest of a line into a Go
// string literal.
func escape(s string) string {
	printable := isWord(strings.ReplaceAll(s, " ", "_")) && !strings.ContainsRune(s, '\uFFFD')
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
