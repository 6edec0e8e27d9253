package checkout

import (
	"context"
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
)

// A commit may refer to what lies around the repository: in a replace directive, a go.work or a link.
// So it is not just extracted somewhere. It gets the same place in a mirror of the file system, in
// which the folders above it are real and hold links to all else that the true ones hold. Then every
// relative path leads where it would from the working tree, and no file of the commit needs an edit.

// A mirror is the folder that stands for the top of the file system.
type mirror string

// of returns the place of an absolute path.
func (m mirror) of(path string) string {
	return filepath.Join(string(m), strings.TrimPrefix(path, filepath.VolumeName(path)))
}

// makeRoom makes the folders above a path real, and leaves its own place empty.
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

// link makes a path's place lead to the true file, unless that place is taken.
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

// isRealFolder is false for a folder that is reached through a link, and so may be the user's own.
func isRealFolder(path string) bool {
	info, err := os.Lstat(path)
	return err == nil && info.IsDir() && resolved(path) == filepath.Clean(path)
}

// directives is what go mod edit and go work edit say of the folders that a file names.
type directives struct {
	Use     []struct{ DiskPath string }
	Replace []struct {
		Old, New struct{ Path, Version string }
	}
}

// redirect mends those paths in a go.mod or go.work of the mirror that lead astray, and returns the
// folders that it uses. The kind is "mod" or "work".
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

// target returns where a path in a file of the mirror should lead, and whether it leads elsewhere: into
// the working tree, as an absolute one does, or to a link that could not be made.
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
