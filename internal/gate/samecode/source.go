package samecode

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/printer"
	"go/token"
	"path/filepath"
	"regexp"
	"strings"
)

// A function is named as in "example.com/pkg.Type.Method". It includes the function literals inside it,
// and all that the compiler makes of it, such as its copies for each type argument.

// initFunctions is the one name for all of a package's functions called init, and outerLiterals for all its
// function literals outside any function.
const initFunctions, outerLiterals = ".init.#", ".init.func"

// An extent is the lines of a file that a function takes.
type extent struct {
	function    string
	first, last int
}

// readSource notes the declarations in one Go file.
func (p *Program) readSource(pkg Package, path string) error {
	lines := token.NewFileSet()
	file, err := parser.ParseFile(lines, path, nil, parser.SkipObjectResolution)
	if err != nil {
		return err
	}
	inProfile := pkg.Path + "/" + filepath.Base(path)
	for _, declaration := range file.Decls {
		name := pkg.prefix() + outerLiterals
		switch d := declaration.(type) {
		case *ast.FuncDecl:
			if d.Body == nil { // it is in assembly, which has no counters
				continue
			}
			name = pkg.prefix() + functionName(d)
		case *ast.GenDecl:
			p.readValues(pkg, d)
		}
		p.counted[name] = true
		for node := range ast.Preorder(declaration) {
			if _, spawns := node.(*ast.GoStmt); spawns {
				p.spawners[name] = true
			}
		}
		first, last := lines.PositionFor(declaration.Pos(), false), lines.PositionFor(declaration.End(), false)
		p.extents[inProfile] = append(p.extents[inProfile], extent{name, first.Line, last.Line})
	}
	return nil
}

func functionName(d *ast.FuncDecl) string {
	if d.Recv != nil && len(d.Recv.List) > 0 {
		return "." + plainName(textOf(d.Recv.List[0].Type)) + "." + d.Name.Name
	}
	if d.Name.Name == "init" {
		return initFunctions
	}
	return "." + d.Name.Name
}

// readValues notes a declaration of variables, constants or types.
func (p *Program) readValues(pkg Package, d *ast.GenDecl) {
	switch d.Tok {
	case token.IMPORT:
	case token.CONST: // iota makes each depend on those before it
		p.declarations[pkg.Path+" "+textOf(d)] = true
	default:
		for _, spec := range d.Specs {
			text := pkg.Path + " " + textOf(spec)
			p.declarations[text] = true
			if value, isVariable := spec.(*ast.ValueSpec); isVariable {
				p.valueOrder = append(p.valueOrder, text)
				for _, name := range value.Names {
					p.variables[pkg.prefix()+"."+name.Name] = true
				}
			}
		}
	}
}

// textOf prints a node without its comments and its layout.
func textOf(node ast.Node) string {
	var text strings.Builder
	if err := printer.Fprint(&text, token.NewFileSet(), node); err != nil {
		return fmt.Sprintf("%p", node) // which equals no other
	}
	return text.String()
}

var (
	innermostBrackets = regexp.MustCompile(`\[[^][]*\]`)
	initFunction      = regexp.MustCompile(`\.init\.\d+`)
	wholeInitFunction = regexp.MustCompile(`\.init\.\d+$`)
	outerLiteral      = regexp.MustCompile(`\.init\.func\d+`)
	pointerMarks      = strings.NewReplacer("(", "", "*", "", ")", "")
)

// plainName drops type arguments and the marks of a pointer.
func plainName(name string) string {
	for strings.Contains(name, "[") && innermostBrackets.MatchString(name) {
		name = innermostBrackets.ReplaceAllString(name, "")
	}
	return pointerMarks.Replace(name)
}

// functionOf returns the function with counters that a symbol is part of, or "". The compiler names
// those parts by adding to the function's name, as in "pkg.(*T[int]).Method.func1".
func (p *Program) functionOf(symbol string) string {
	name := plainName(symbol)
	if strings.Contains(name, ".init.") {
		name = initFunction.ReplaceAllString(name, initFunctions)
		name = outerLiteral.ReplaceAllString(name, outerLiterals)
	}
	for !p.counted[name] {
		end := strings.LastIndexAny(name, ".-·")
		if end < 0 {
			return ""
		}
		name = name[:end]
	}
	return name
}
