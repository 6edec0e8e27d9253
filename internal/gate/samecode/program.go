package samecode

import (
	"crypto/sha256"
	"fmt"
	"hash"
	"maps"
	"os"
	"path"
	"slices"
	"strings"
)

// A Package is one Go package that goes into a build.
type Package struct {
	Path, Name string
	// ID changes with all that its compiled form depends on: sources, flags and the version of Go.
	ID string

	// These two are set only for a package whose source the user can edit. Only such code gets counters.
	Archive string   // the file with its compiled form
	Files   []string // its Go source files
}

// prefix returns the start of the names of its symbols.
func (p Package) prefix() string {
	if p.Name == "main" {
		return "main"
	}
	folder, last := path.Split(p.Path)
	return folder + strings.ReplaceAll(last, ".", "%2e")
}

// A Program is the machine code of one build.
type Program struct {
	symbols map[string]*symbol
	parts   map[string][]string // the names of each function's symbols
	called  map[string]bool     // the symbols that some code calls, which therefore are not variables
	outside map[string]string   // the ID of each package that has no Archive

	inits     []string // the symbols that give packages' variables their first values
	initOrder []string // the functions called init, in the order in which each package runs them

	variables    map[string]bool     // the package-level variables
	counted      map[string]bool     // the functions that have counters
	extents      map[string][]extent // by file, as a profile names it
	declarations map[string]bool     // the text of every variable, constant and type outside a function
	valueOrder   []string            // the variables among those, in the order of the source
	spawners     map[string]bool     // the functions that have a go statement
}

// A symbol is a piece of machine code or of data that has a name.
type symbol struct {
	function string          // the function that it is part of; "" if it has no counters
	sums     map[digest]bool // the hashes of its content; several packages may each have their own copy
	uses     map[string]int  // how often it refers to each other symbol
}

type digest [sha256.Size]byte

const (
	typePrefix        = "type:"
	methodTablePrefix = "go:itab."
	// nativeCode is the name for all C together. Go's linker cannot see into it, and neither can we.
	nativeCode = "the C code"
)

// Load reads the compiled packages of a build, and their sources.
func Load(packages []Package) (*Program, error) {
	p := &Program{
		symbols: map[string]*symbol{}, parts: map[string][]string{}, outside: map[string]string{},
		called: map[string]bool{}, variables: map[string]bool{}, spawners: map[string]bool{},
		counted: map[string]bool{}, extents: map[string][]extent{}, declarations: map[string]bool{},
	}
	byPath := func(a, b Package) int { return strings.Compare(a.Path, b.Path) }
	for _, pkg := range slices.SortedFunc(slices.Values(packages), byPath) { // so that a new import changes no order
		if pkg.Archive == "" {
			p.outside[pkg.Path] = pkg.ID
		} else if err := p.read(pkg); err != nil {
			return nil, fmt.Errorf("%s: %w", pkg.Path, err)
		}
	}
	for name, s := range p.symbols {
		s.function = p.functionOf(name)
		p.parts[s.function] = append(p.parts[s.function], name)
	}
	return p, nil
}

func (p *Program) read(pkg Package) error {
	for _, file := range pkg.Files {
		if err := p.readSource(pkg, file); err != nil {
			return err
		}
	}
	archive, err := os.ReadFile(pkg.Archive)
	if err != nil {
		return err
	}
	definitions, native, err := readArchive(pkg.prefix(), archive)
	if err != nil {
		return err
	}
	if len(native) > 0 {
		p.symbol(nativeCode).sums[sha256.Sum256(native)] = true
	}
	for _, d := range definitions {
		s := p.add(d)
		if len(native) > 0 && strings.HasPrefix(d.name, pkg.prefix()+".") {
			s.uses[nativeCode] = 1
		}
	}
	p.inits = append(p.inits, pkg.prefix()+".init")
	return nil
}

func (p *Program) symbol(name string) *symbol {
	if p.symbols[name] == nil {
		p.symbols[name] = &symbol{sums: map[digest]bool{}, uses: map[string]int{}}
	}
	return p.symbols[name]
}

func (p *Program) add(d *definition) *symbol {
	sum := sha256.New()
	uses := map[string]int{}
	switch {
	case strings.HasPrefix(d.name, methodTablePrefix): // the methods that ran are found by their counters
	case strings.HasPrefix(d.name, typePrefix) && !strings.HasPrefix(d.name, typePrefix+"."):
		describeType(d, sum, uses)
	default:
		describe(d, sum, uses, nil)
	}
	name := d.name
	// The compiler numbers a package's init functions, so a new one would take the name of an old one. Name
	// them by their content instead.
	if wholeInitFunction.MatchString(name) && !strings.Contains(name, ".map.init.") {
		name = fmt.Sprintf("%s0-%.8x", strings.TrimRight(name, "0123456789"), sum.Sum(nil))
		p.initOrder = append(p.initOrder, name)
	}
	for _, l := range d.links {
		p.called[l.name] = p.called[l.name] || l.isCall()
	}
	s := p.symbol(name)
	s.sums[digest(sum.Sum(nil))] = true
	maps.Copy(s.uses, uses)
	return s
}

// describe writes all that a definition consists of to out, and counts in uses the symbols that it refers to. A
// target without a name is written out in full, in the place of its link. path holds the targets that are being
// written, so that a cycle ends.
func describe(d *definition, out hash.Hash, uses map[string]int, path []*definition) {
	fmt.Fprintln(out, d.size, len(d.data), len(d.links))
	out.Write(d.data)
	for _, l := range d.links {
		out.Write(l.place[:])
		fmt.Fprintln(out, l.name)
		if l.target == nil {
			uses[l.name]++
		} else if !slices.Contains(path, l.target) {
			describe(l.target, out, uses, append(path, l.target))
		}
	}
}

// describeType is [describe] for a type. It leaves out the type's names and methods, so that a new method
// changes nothing. It keeps what can cost time: the type's size, how much of it holds pointers, and which types
// it contains.
func describeType(d *definition, out hash.Hash, uses map[string]int) {
	const sizesLength, addressSize = 16, 8
	out.Write(d.data[:min(sizesLength, len(d.data))])
	for _, l := range d.links {
		if size := l.place[4]; size == addressSize && strings.HasPrefix(l.name, typePrefix) {
			uses[l.name]++
		}
	}
}

// reach visits the given symbols and all that they lead to, each once. It does not go into a function
// that has counters and did not run.
func (p *Program) reach(from []string, ran func(function string) bool, seen map[string]bool, visit func(name string)) {
	for _, name := range from {
		s, known := p.symbols[name]
		if seen[name] || known && s.function != "" && !ran(s.function) {
			continue
		}
		seen[name] = true
		visit(name)
		if known {
			p.reach(slices.Sorted(maps.Keys(s.uses)), ran, seen, visit)
		}
	}
}
