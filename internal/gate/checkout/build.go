package checkout

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"

	"golang.org/x/sync/errgroup"
)

// firstWorker is the folder of the worker in commits that are older than the command gate.
const firstWorker = "internal/cmd/regress"

// MaxLayouts bounds [Builder.Layouts].
const MaxLayouts = 64

// A Builder builds one main package at any commit.
type Builder struct {
	*Repository
	Package string // its folder, from the root of the repository
	Tags    string

	// Layouts is the number of times that each build is linked, each time with its functions in a
	// different order. Where a loop happens to lie can change its time by several percent.
	Layouts int
}

// Programs are workers that differ only in their layout.
type Programs struct {
	Paths []string
	Args  []string // that make each a worker
	Note  string   // for the user, if they are not built from the package that was asked for
}

// FindPackage returns the folder of a main package, from the root of the repository. The
// name "" means the present folder if it is one, and otherwise cmd/dcled of its module.
func (r *Repository) FindPackage(ctx context.Context, name, tags string) (string, error) {
	candidates := []string{name}
	if name == "" {
		module, err := run(ctx, r.dir, nil, "go", "env", "GOMOD")
		if err != nil {
			return "", fmt.Errorf("the gate needs Go to build both sides: %w", err)
		}
		candidates = []string{".", filepath.Join(filepath.Dir(module), "cmd", "dcled")}
	}
	for _, candidate := range candidates {
		found, err := run(ctx, r.dir, nil, "go", "list", "-e", "-tags", tags, "-f", `{{if eq .Name "main"}}{{.Dir}}{{end}}`, "--", candidate)
		if dir, inside := r.within(found); err == nil && found != "" && !strings.Contains(found, "\n") && inside {
			return dir, nil
		}
	}
	return "", fmt.Errorf("%.80q is not one main package in this repository; name the one that calls cli.Main, as in --package ./cmd/mine", candidates[0])
}

// GoVersion returns the version of Go that builds the working tree.
func (b Builder) GoVersion(ctx context.Context) (string, error) {
	return run(ctx, filepath.Join(b.root, b.Package), nil, "go", "env", "GOVERSION")
}

// within returns a path from the root of the repository, if it lies inside.
func (r *Repository) within(path string) (string, bool) {
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		path = resolved
	}
	relative, err := filepath.Rel(r.root, path)
	return relative, err == nil && filepath.IsLocal(relative)
}

// Build builds a commit or the working tree. It writes only to dir, which must be empty.
func (b Builder) Build(ctx context.Context, c Commit, dir string) (Programs, error) {
	p := Programs{Args: []string{"gate", "worker"}}
	source := filepath.Join(b.root, b.Package)
	if c.Hash != "" {
		tree := filepath.Join(dir, "source")
		if err := b.extract(ctx, c, tree); err != nil {
			return p, err
		}
		defer os.RemoveAll(tree)
		source = filepath.Join(tree, b.Package)
		if exists(filepath.Join(tree, firstWorker, "main.go")) {
			source = filepath.Join(tree, firstWorker)
			p.Args = []string{"worker"}
			if filepath.ToSlash(b.Package) != "cmd/dcled" {
				p.Note = fmt.Sprintf("%v is older than dcled gate, so its side has only the built-in schemes and back ends", c)
			}
		}
		if !exists(source) {
			return p, fmt.Errorf("%v has no folder %s", c, filepath.ToSlash(b.Package))
		}
		if err := b.redirect(ctx, tree, source); err != nil {
			return p, fmt.Errorf("building %v: %w", c, err)
		}
	}
	for layout := range b.Layouts {
		p.Paths = append(p.Paths, filepath.Join(dir, fmt.Sprintf("worker%d.exe", layout)))
	}
	link := func(layout int) error {
		// Without paths and version stamps, equal sources give equal programs.
		_, err := run(ctx, source, []string{"GOTMPDIR=" + dir}, "go", "build", "-trimpath", "-buildvcs=false", "-tags", b.Tags,
			"-ldflags", fmt.Sprint("-w -randlayout=", layout+1), "-o", p.Paths[layout], ".")
		return err
	}
	var rest errgroup.Group
	rest.SetLimit(runtime.GOMAXPROCS(0))
	err := link(0) // this one compiles, and the others only link
	for layout := 1; err == nil && layout < b.Layouts; layout++ {
		rest.Go(func() error { return link(layout) })
	}
	if err := cmp.Or(err, rest.Wait()); err != nil {
		return p, fmt.Errorf("building %v: %w", c, err)
	}
	return p, nil
}

// redirect mends the replace directives of an extracted module. A folder inside the
// repository must be that of the same commit, and one outside must stay where it is.
func (b Builder) redirect(ctx context.Context, tree, source string) error {
	module := source
	for module != tree && !exists(filepath.Join(module, "go.mod")) {
		module = filepath.Dir(module)
	}
	text, err := run(ctx, module, nil, "go", "mod", "edit", "-json", "go.mod")
	if err != nil {
		return err
	}
	type version struct{ Path, Version string }
	var file struct{ Replace []struct{ Old, New version } }
	if err := json.Unmarshal([]byte(text), &file); err != nil {
		return err
	}
	for _, replace := range file.Replace {
		if replace.New.Version != "" { // another module, not a folder
			continue
		}
		target := replace.New.Path
		if !filepath.IsAbs(target) {
			target = filepath.Join(b.root, strings.TrimPrefix(module, tree), target)
		}
		// A submodule or an ignored folder lies inside, but is no part of the commit.
		if relative, inside := b.within(target); inside && exists(filepath.Join(tree, relative, "go.mod")) {
			target = filepath.Join(tree, relative)
		}
		if target == filepath.Join(module, replace.New.Path) { // it is right as it stands
			continue
		}
		old := strings.TrimSuffix(replace.Old.Path+"@"+replace.Old.Version, "@")
		if _, err := run(ctx, module, nil, "go", "mod", "edit", "-replace", old+"="+target, "go.mod"); err != nil {
			return err
		}
	}
	return nil
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}
