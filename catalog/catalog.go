// Package catalog lists schemes, back ends and shapes of programs under the names that commands,
// experiments and result files use. An entry holds all that the harness knows of
// its scheme or back end.
//
// To measure your own, append them to [Builtin] and pass the result to
// [example.com/dcled/cli.Main]. The module in examples/extend does that.
package catalog

import (
	"cmp"
	"fmt"
	"math/big"
	"regexp"
	"strings"

	"example.com/dcled/field"
	"example.com/dcled/internal/schemes/check"
	"example.com/dcled/schemes"
	"example.com/dcled/schemes/poly"
)

// These names select entries, so no entry may have one of them.
const (
	All   = "all"   // in a list: every scheme, or every back end that is available
	Auto  = "auto"  // the available back end of the highest rank that takes the prime
	Paper = "paper" // like Auto, but among the back ends marked Textbook
)

// DefaultBits is the size of a public-key modulus unless [Config.Bits] gives another.
const DefaultBits = 3072

// A Catalog is the schemes, back ends and shapes that a program offers, in the order in
// which tables show them.
type Catalog struct {
	Schemes  []Scheme
	Backends []Backend
	Shapes   []Shape // if it is nil, the commands offer the built-in ones
}

// A Scheme is the entry of one scheme. Most entries need only the first three fields.
type Scheme struct {
	Name    string // up to 32 of a-z, 0-9, "-", "_" and ".", starting with a letter
	Summary string // one line, for dcled list
	// New builds the scheme over a back end. It must be cheap, and the scheme's
	// Info must have the entry's name. The Config has its defaults filled in, a
	// degree within MaxDegree and, with PublicKey, from 1024 to 8192 bits.
	New func(field.Field, Config) (schemes.Scheme, error)

	Title     string // its name in reports; "" means Name
	MaxDegree int    // 0 means 2
	MaxInputs int    // of one program; 0 means no limit of its own

	Settings []Setting // the choices that it offers

	// Plaintext marks a scheme that does not encrypt, so that only Prepare and
	// Eval are worth timing.
	Plaintext bool
	// PublicKey marks a scheme whose servers hold ciphertexts under a modulus of
	// Config.Bits bits. Other schemes are measured once, whatever the bits.
	PublicKey bool
	// TermByTerm marks an Eval that spends public-key operations on every term.
	// Its time grows with the terms, so a long call can be estimated from a short one.
	TermByTerm bool
	// ListsTerms marks a scheme that prepares even a dense program as a list of terms, which
	// takes a server more memory than a matrix.
	ListsTerms bool
	// Gradients marks a scheme whose servers keep each matrix twice, and answer with a value for each input.
	Gradients bool
	// OneBatch marks a scheme whose programs take exactly one batch of shares,
	// with the labels in the order of encryption.
	OneBatch bool
	// AtClient marks a scheme whose answers depend only on which inputs a program reads. The program
	// stays with the client, and the servers get the sum of those inputs in its place. If the client is a
	// [schemes.JointDecrypter], a request for several programs gets one answer, on all that they read.
	AtClient bool
	// Memory is needed only by a scheme that keeps shares and programs in a form of its own. If
	// it is nil, a server estimates their sizes as field elements and ciphertexts.
	Memory *Memory
}

// Memory bounds the bytes that a scheme uses at a server, at its largest number of inputs. A
// server counts that much against its memory limit before it accepts the data.
type Memory struct {
	Shares  int64 // one batch, decoded
	Program int64 // one program, prepared
	Scratch int64 // one call of Prepare or Eval
}

// A Backend is the entry of one back end. Most entries need only the first three fields.
type Backend struct {
	Name    string // with the same rules as [Scheme.Name]
	Summary string
	// New returns the back end, which must have the entry's name. Where it cannot
	// run, the error says why and wraps [field.ErrUnavailable].
	New func() (field.Field, error)
	// NewMod is New at any other prime, for dcled bench --prime. For one that the back end cannot take,
	// the error wraps [field.ErrUnavailable]. If NewMod is nil, the back end has only its own prime.
	NewMod func(p *big.Int) (field.Field, error)

	// Rank orders the back ends that take a prime by speed, for [Auto] and [Paper]; higher is faster. The
	// built-in ones at the default prime have ranks from 10 to 100. In a tie, the earlier entry wins.
	Rank int
	// Textbook marks a back end that reduces after every product. The paper does not say
	// when it reduces, and we read its formulas that way.
	Textbook bool
	// ElementBytes bounds the bytes of memory per element of a vector; 0 means 32.
	ElementBytes int
	// MatrixBytes bounds the bytes of memory per entry of a matrix; 0 means ElementBytes.
	MatrixBytes int
	// GateInputs is the number of inputs at which dcled gate times the back end; 0 means 150.
	GateInputs int
}

// A Config is all that it takes to build the same scheme in another process.
type Config struct {
	Scheme  string
	Backend string // "" means Auto
	Degree  int    // 0 means 2
	Threads int    // 0 means 1
	Bits    int    // of a public-key modulus; 0 means DefaultBits
	// Prime is the modulus of the field. Zero means the back end's own, and for Auto and Paper the default prime.
	Prime field.Modulus `json:",omitzero"`
	// Settings holds values for the scheme's own settings. One that it leaves out has its default.
	Settings Settings `json:",omitempty"`
}

// Builtin returns a fresh copy of the project's own entries.
func Builtin() Catalog { return Catalog{builtinSchemes(), builtinBackends(), builtinShapes()} }

// validName matches the names that are safe in a result's name, in a header key of a result file
// and in a comma-separated list.
var validName = regexp.MustCompile(`^[a-z][a-z0-9_.-]{0,31}$`)

// Check reports the first entry that cannot be used: one whose name is invalid or
// taken, that has no constructor, or that has a limit out of range.
func (c Catalog) Check() error {
	taken := map[string]bool{}
	claim := func(kind, name string, hasNew bool) error {
		switch {
		case !validName.MatchString(name):
			return fmt.Errorf(`the catalogue has a %s named %.80q: a name is up to 32 of a-z, 0-9, "-", "_" and ".", and starts with a letter`, kind, name)
		case name == All || name == Auto || name == Paper:
			return fmt.Errorf("the catalogue has a %s named %q: that name is reserved", kind, name)
		case taken[kind+name]:
			return fmt.Errorf("the catalogue has two %ss named %q", kind, name)
		case !hasNew:
			return fmt.Errorf("the catalogue's %s %q has no New function", kind, name)
		}
		taken[kind+name] = true
		return nil
	}
	for _, s := range c.Schemes {
		if err := claim("scheme", s.Name, s.New != nil); err != nil {
			return err
		}
		if err := check.Degree("a scheme", cmp.Or(s.MaxDegree, 2), poly.MaxDegree); err != nil {
			return fmt.Errorf("MaxDegree of the catalogue's scheme %q: %w", s.Name, err)
		}
		if err := checkDeclared(s.Settings); err != nil {
			return fmt.Errorf("in the catalogue's scheme %q, %w", s.Name, err)
		}
		if m := cmp.Or(s.Memory, new(Memory)); min(int64(s.MaxInputs), m.Shares, m.Program, m.Scratch) < 0 {
			return fmt.Errorf("the catalogue's scheme %q has a negative number in MaxInputs or Memory", s.Name)
		}
	}
	for _, s := range c.Shapes {
		if err := claim("shape", s.Name, s.New != nil); err != nil {
			return err
		}
	}
	for _, b := range c.Backends {
		if err := claim("back end", b.Name, b.New != nil); err != nil {
			return err
		}
		if min(b.ElementBytes, b.MatrixBytes, b.GateInputs) < 0 {
			return fmt.Errorf("the catalogue's back end %q has a negative ElementBytes, MatrixBytes or GateInputs", b.Name)
		}
	}
	return nil
}

// Scheme returns the entry of the named scheme, with its defaults filled in.
func (c Catalog) Scheme(name string) (Scheme, error) {
	var known []string
	for _, s := range c.Schemes {
		if s.Name == name {
			s.Title = cmp.Or(s.Title, s.Name)
			s.MaxDegree = cmp.Or(s.MaxDegree, 2)
			return s, nil
		}
		known = append(known, s.Name)
	}
	return Scheme{}, unknown("scheme", name, known)
}

// NewScheme builds a scheme. It is cheap, since it generates no key. The scheme's Info names the
// back end that was chosen, or the scheme's own arithmetic if it uses no back end.
func (c Catalog) NewScheme(config Config) (schemes.Scheme, error) {
	entry, err := c.Scheme(config.Scheme)
	if err != nil {
		return nil, err
	}
	if entry.New == nil {
		return nil, fmt.Errorf("%s: it has no New function", entry.Name)
	}
	config.Degree = cmp.Or(config.Degree, 2)
	config.Threads = cmp.Or(config.Threads, 1)
	config.Bits = cmp.Or(config.Bits, DefaultBits)
	if err := cmp.Or(c.checkDegree(entry, config), check.Threads(config.Threads)); err != nil {
		return nil, err
	}
	if entry.PublicKey {
		if err := check.KeyBits(config.Bits); err != nil {
			return nil, err
		}
	}
	if config.Settings, err = entry.complete(config.Settings); err != nil {
		return nil, err
	}
	f, err := c.NewFieldAt(config.Backend, config.Prime)
	if err != nil {
		return nil, err
	}
	config.Backend = f.Name()
	s, err := entry.New(field.Parallel(f, config.Threads), config)
	switch {
	case err != nil:
		return nil, err
	case s == nil:
		return nil, fmt.Errorf("%s: its New function returned nil", entry.Name)
	case s.Info().Name != entry.Name:
		return nil, fmt.Errorf("%s: the scheme calls itself %.80q, but must have the name of its entry", entry.Name, s.Info().Name)
	case s.Info().Degree < config.Degree: // fail now, not in the middle of a run
		return nil, fmt.Errorf("%s: asked for degree %d, its New function built a scheme of degree %d; read Config.Degree, or lower MaxDegree",
			entry.Name, config.Degree, s.Info().Degree)
	}
	return s, nil
}

func unknown(kind, name string, known []string) error {
	return fmt.Errorf("unknown %s %.80q; the known ones are %s", kind, name, strings.Join(known, ", "))
}
