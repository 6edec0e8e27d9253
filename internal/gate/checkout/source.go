package checkout

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// A source is a commit or the working tree, ready for Go to build.
type source struct {
	*Builder
	mirror mirror // "" for the working tree
	tree   string // the root of the repository: in the mirror, if there is one
	dir    string // of the main package
	env    []string

	headerFlags []string // see [source.watchHeaders]
}

func (s *source) runGo(ctx context.Context, args ...string) (string, error) {
	return run(ctx, s.dir, s.env, "go", args...)
}

// compile runs a command of Go that compiles the main package, with the flags that all such commands share.
func (s *source) compile(ctx context.Context, command string, flags ...string) (string, error) {
	shared := []string{command, "-trimpath", "-buildvcs=false", "-tags", s.Tags}
	return s.runGo(ctx, slices.Concat(shared, s.headerFlags, flags, []string{"."})...)
}

// lay extracts a commit into the mirror, and gives it all that the working tree's build takes from outside git.
func (s *source) lay(ctx context.Context, c Commit, p *Programs) error {
	if len(s.generated) > 0 && s.Prepare == "" {
		return fmt.Errorf("the working tree is built from %s, which git ignores, so a commit lacks it; "+
			"give the command that makes it, as in --prepare 'go generate ./...' or, to use this one on both sides, --prepare 'cp \"$DCLED_WORKTREE/%[2]s\" %[2]s'",
			some(s.generated), filepath.ToSlash(s.generated[0]))
	}
	s.tree = s.mirror.of(s.root)
	if err := s.mirror.makeRoom(s.root); err != nil {
		return err
	}
	var err error
	if p.Submodules, err = s.extract(ctx, c, s.tree, string(s.mirror)+".index"); err != nil {
		return err
	}
	s.dir = filepath.Join(s.tree, s.Package)
	if !exists(s.dir) {
		return fmt.Errorf("it has no folder %s", filepath.ToSlash(s.Package))
	}
	for _, entry := range s.shared {
		if err := s.share(entry); err != nil {
			return err
		}
	}
	s.redirectFlags()
	if err := s.layWorkspace(ctx); err != nil {
		return err
	}
	return s.prepare(ctx)
}

// share gives the commit a folder that git ignores, as a link. If there is a --prepare command, the commit gets
// a copy instead, since that command may write to it.
func (s *source) share(entry string) error {
	original := filepath.Join(s.root, entry)
	place := filepath.Join(s.tree, entry)
	if s.Prepare != "" && isRealFolder(original) && !exists(place) {
		return os.CopyFS(place, os.DirFS(original))
	}
	err := os.MkdirAll(filepath.Dir(place), 0o777)
	s.mirror.link(original)
	return err
}

// redirectFlags points the paths in Go's flags at the commit's files, as in -pgo or -I.
func (s *source) redirectFlags() {
	inRoot := s.root + string(filepath.Separator)
	for name, value := range s.flags {
		if strings.Contains(value, inRoot) {
			s.env = append(s.env, name+"="+strings.ReplaceAll(value, inRoot, s.tree+string(filepath.Separator)))
		}
	}
}

// layWorkspace gives the commit the go.work that Go would find for it, and mends its modules' paths.
func (s *source) layWorkspace(ctx context.Context) error {
	// A go.work is the commit's own, unless it lies outside the repository or git ignores it.
	if relative, inside := s.within(s.workspace); s.workspace != "" && (!inside || s.isOutsideGit(relative)) {
		_, inCommit := os.Lstat(filepath.Join(s.tree, relative))
		for _, file := range []string{s.workspace, s.workspace + ".sum"} {
			if inside && inCommit == nil {
				break
			}
			if err := s.mirror.copyFile(file); err != nil {
				return err
			}
		}
	}
	workspace := s.above("go.work")
	switch s.chosenWorkspace {
	case "", "auto":
	case "off":
		workspace = ""
	default:
		workspace = s.mirror.of(s.workspace)
	}
	// Left to itself, Go would search on above the mirror.
	s.env = append(s.env, "GOWORK=off")
	module := s.above("go.mod")
	if module == "" {
		return errors.New("it has no go.mod")
	}
	modules := []string{filepath.Dir(module)}
	if workspace != "" {
		s.env = append(s.env, "GOWORK="+workspace)
		var err error
		if modules, err = s.redirect(ctx, "work", workspace); err != nil {
			return err
		}
	}
	for _, dir := range modules {
		if _, err := s.redirect(ctx, "mod", filepath.Join(dir, "go.mod")); err != nil {
			return err
		}
	}
	return nil
}

// above returns the nearest file of that name in the mirror, from the main package up, or "".
func (s *source) above(name string) string {
	for dir := s.dir; dir != filepath.Dir(string(s.mirror)); dir = filepath.Dir(dir) {
		if exists(filepath.Join(dir, name)) {
			return filepath.Join(dir, name)
		}
	}
	return ""
}

func (s *source) prepare(ctx context.Context) error {
	if s.Prepare == "" {
		return nil
	}
	if _, err := output(ctx, inShell(ctx, s.Prepare), s.tree, append(slices.Clone(s.env), "DCLED_WORKTREE="+s.root)); err != nil {
		return fmt.Errorf("--prepare: %w", err)
	}
	return nil
}

// leaks reports whether a path that a commit uses leads to a part of the working tree that git tracks. The
// commit would then be built with later code.
func (s *source) leaks(path string) (relative string, leaks bool) {
	if _, own := below(string(s.mirror), resolved(path)); own { // the mirror may lie in the repository
		return "", false
	}
	relative, inside := s.within(path)
	return relative, inside && !s.isOutsideGit(relative)
}

// checkInputs makes sure that a commit is built from its own files. It checks every file that Go will read, so
// it catches a leak by any route.
func (s *source) checkInputs(ctx context.Context, p *Programs) error {
	inputs, err := s.inputs(ctx)
	if err != nil {
		return err
	}
	for _, in := range inputs {
		if relative, leaks := s.leaks(in.file); leaks {
			return fmt.Errorf("Go would take %s from the working tree, and not from the commit; a link or a path in Go's settings leads there", //nolint:staticcheck // Go is a name
				filepath.ToSlash(relative))
		}
	}
	for _, file := range s.generated {
		if !exists(filepath.Join(s.tree, file)) {
			p.Note = fmt.Sprintf("--prepare did not make %s, which the working tree is built from", filepath.ToSlash(file))
		}
	}
	return nil
}

// some names the first of some paths, and counts the others.
func some(paths []string) string {
	if len(paths) == 1 {
		return filepath.ToSlash(paths[0])
	}
	return fmt.Sprintf("%s and %d more", filepath.ToSlash(paths[0]), len(paths)-1)
}
