package checkout

import (
	"context"
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
)

// A commit may refer to files outside the repository, through a replace directive, a go.work or a symbolic
// link. Those paths would break if the commit were extracted just anywhere. So it goes into a "mirror": a
// temporary folder that imitates the whole file system. There the commit has the same path as the repository
// has in the real one. The folders above it are real, and all their other entries are links to the originals.
// Every relative path then leads where it would from the working tree, and no file of the commit needs an edit.

// A mirror is the folder that stands for the top of the file system.
type mirror string

// of returns the place in the mirror of an absolute path.
func (m mirror) of(path string) string {
	return filepath.Join(string(m), strings.TrimPrefix(path, filepath.VolumeName(path)))
}

// makeRoom prepares the mirror for a file or folder of its own at path. It turns the folders above into real
// ones, filled with links, and leaves the path's own place empty.
func (m mirror) makeRoom(path string) error {
	if parent := filepath.Dir(path); parent != path && !isRealFolder(m.of(parent)) {
		if err := m.makeRoom(parent); err != nil {
			return err
		}
		if err := os.Mkdir(m.of(parent), 0o777); err != nil {
			return err
		}
		entries, _ := os.ReadDir(parent) // where listing or linking is not allowed, redirect mends the paths
		for _, entry := range entries {
			m.link(filepath.Join(parent, entry.Name()))
		}
	}
	if err := os.Remove(m.of(path)); !os.IsNotExist(err) {
		return err
	}
	return nil
}

// link puts a link to path at its place in the mirror, unless that place is taken.
func (m mirror) link(path string) { _ = os.Symlink(path, m.of(path)) }

// copyFile gives the mirror its own copy of a file, if that exists, since Go may write to it.
func (m mirror) copyFile(path string) error {
	content, err := os.ReadFile(path)
	if os.IsNotExist(err) {
		return nil
	}
	if err != nil {
		return err
	}
	if err := m.makeRoom(path); err != nil {
		return err
	}
	return os.WriteFile(m.of(path), content, 0o666)
}

// isRealFolder reports whether path is a folder that is reached through no link. One behind a link may be the
// user's own, so we must not write to it.
func isRealFolder(path string) bool {
	info, err := os.Lstat(path)
	return err == nil && info.IsDir() && resolved(path) == filepath.Clean(path)
}

// directives holds the folders that a go.mod or go.work names, as go mod edit -json and go work edit -json
// print them.
type directives struct {
	Use     []struct{ DiskPath string }
	Replace []struct {
		Old, New struct{ Path, Version string }
	}
}

// redirect edits a go.mod or go.work in the mirror, so that none of its paths leads astray; see
// [source.target]. kind is "mod" or "work". It returns the folders of the file's use directives.
func (s *source) redirect(ctx context.Context, kind, file string) (uses []string, err error) {
	dir := filepath.Dir(file)
	text, err := s.runGo(ctx, kind, "edit", "-json", file)
	if err != nil {
		return nil, err
	}
	var found directives
	if err := json.Unmarshal([]byte(text), &found); err != nil {
		return nil, err
	}
	var edits []string
	for _, use := range found.Use {
		target, astray := s.target(dir, use.DiskPath)
		uses = append(uses, target)
		if astray {
			edits = append(edits, "-dropuse="+use.DiskPath, "-use="+target)
		}
	}
	// With a vendor folder, Go reads no replacement, and insists that they stay as they were written.
	isVendored := exists(filepath.Join(dir, "vendor", "modules.txt"))
	for _, replace := range found.Replace {
		isFolder := replace.New.Version == ""
		if target, astray := s.target(dir, replace.New.Path); isFolder && astray && !isVendored {
			old := strings.TrimSuffix(replace.Old.Path+"@"+replace.Old.Version, "@")
			edits = append(edits, "-replace="+old+"="+target)
		}
	}
	if _, own := below(string(s.mirror), resolved(file)); own && edits != nil {
		_, err = s.runGo(ctx, append(append([]string{kind, "edit"}, edits...), file)...)
	}
	return uses, err
}

// target returns where a path should lead that a file in the mirror's folder dir names. astray means that as
// written it leads elsewhere: into the working tree, as an absolute path does, or to a link that could not be
// made.
func (s *source) target(dir, path string) (target string, astray bool) {
	target = path
	if !filepath.IsAbs(path) {
		target = filepath.Join(dir, path)
	}
	if relative, leaks := s.leaks(target); leaks {
		return filepath.Join(s.tree, relative), true
	}
	if inMirror, ok := below(string(s.mirror), target); ok && !exists(target) {
		original := filepath.Join(filepath.VolumeName(s.root)+string(filepath.Separator), inMirror)
		if _, leaks := s.leaks(original); !leaks && exists(original) {
			return original, true
		}
	}
	return target, false
}
