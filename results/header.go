package results

import (
	"fmt"
	"math/big"
	"strconv"
	"strings"

	"example.com/dcled/internal/benchlog"
)

const (
	schemePrefix  = "scheme-"
	backendPrefix = "backend-"
	// Older files end these lines earlier: before the title or the settings, and before the rank.
	schemeLayout  = "servers=%d verifiable=%t max-degree=%d assumption=%q messages=%q title=%q plaintext=%t summary=%q settings=%q own-message-bits=%d"
	backendLayout = "modulus=%d rank=%d textbook=%t"
)

// A Header says where and how a file was measured. Empty fields are left out.
type Header struct {
	GOOS       string
	GOARCH     string
	CPU        string
	Cores      string
	Go         string
	GMP        string // version, or "none"
	Commit     string
	Build      string // hash of the binary
	Seed       string
	Profile    string
	Title      string // of the experiment
	Experiment string // a hash of its file
	Params     string
	Command    string // repeats the run
	Auto       string // the back end that auto chose
	Against    string // what a report's ratios refer to, if the user named that
	FirstCell  string // the name of the cell that the experiment lists first

	Extra    []Setting // any further lines
	Schemes  []Scheme
	Backends []Backend
}

// A Setting is one configuration line. Its key is one lower-case word; its
// value is any text.
type Setting struct{ Key, Value string }

// Scheme holds the fixed facts of a scheme. Older files lack the last two or the last five.
type Scheme struct {
	Name       string
	Servers    int // at degree 2
	Verifiable bool
	MaxDegree  int
	Assumption string
	Messages   string // the message space, on the back end of its first cell
	Title      string // its name in reports
	Plaintext  bool   // it does not encrypt
	Summary    string // what it is, in a line
	// Settings holds the defaults of the parts of a name that only some schemes have, as in "/bits=3072".
	Settings string
	// OwnMessageBits is the size of its messages, or 0 if they are elements of the back end's field.
	OwnMessageBits int
}

// Backend holds the fixed facts of a field back end. Files of the first release
// lack the last two.
type Backend struct {
	Name     string
	Modulus  *big.Int
	Rank     int  // higher is faster, among those at the default prime
	Textbook bool // it reduces after every product
}

type headerField struct {
	key   string
	value *string
}

func (h *Header) fields() []headerField {
	return []headerField{
		{"goos", &h.GOOS}, {"goarch", &h.GOARCH}, {"cpu", &h.CPU}, {"cores", &h.Cores},
		{"go", &h.Go}, {"gmp", &h.GMP}, {"commit", &h.Commit}, {"build", &h.Build},
		{"seed", &h.Seed}, {"profile", &h.Profile}, {"title", &h.Title}, {"experiment", &h.Experiment}, {"params", &h.Params},
		{"command", &h.Command}, {"auto", &h.Auto}, {"against", &h.Against}, {"first-cell", &h.FirstCell},
	}
}

// Lines returns every line of the header in file order, unescaped. Two headers
// describe the same run if their lines are equal.
func (h Header) Lines() []Setting {
	lines := []Setting{{benchlog.FormatKey, strconv.Itoa(benchlog.Format)}}
	for _, f := range h.fields() {
		if *f.value != "" {
			lines = append(lines, Setting{f.key, *f.value})
		}
	}
	lines = append(lines, h.Extra...)
	for _, s := range h.Schemes {
		facts := fmt.Sprintf(schemeLayout, s.Servers, s.Verifiable, s.MaxDegree, s.Assumption, s.Messages, s.Title, s.Plaintext, s.Summary,
			s.Settings, s.OwnMessageBits)
		lines = append(lines, Setting{schemePrefix + s.Name, facts})
	}
	for _, b := range h.Backends {
		lines = append(lines, Setting{backendPrefix + b.Name, fmt.Sprintf(backendLayout, b.Modulus, b.Rank, b.Textbook)})
	}
	return lines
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
		n, err := fmt.Sscanf(c.Value, schemeLayout, &s.Servers, &s.Verifiable, &s.MaxDegree, &s.Assumption, &s.Messages, &s.Title, &s.Plaintext, &s.Summary,
			&s.Settings, &s.OwnMessageBits)
		if n < 5 {
			return err
		}
		h.Schemes = append(h.Schemes, s)
		return nil
	}
	if name, ok := strings.CutPrefix(c.Key, backendPrefix); ok {
		b := Backend{Name: name, Modulus: new(big.Int)}
		if n, _ := fmt.Sscanf(c.Value, backendLayout, b.Modulus, &b.Rank, &b.Textbook); n < 1 || b.Modulus.BitLen() < 2 || b.Modulus.Sign() < 0 {
			return fmt.Errorf("%q is not a modulus of at least 2", c.Value)
		}
		h.Backends = append(h.Backends, b)
	} else if c.Key != benchlog.FormatKey {
		h.Extra = append(h.Extra, c)
	}
	return nil
}
