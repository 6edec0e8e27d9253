package checkout

import (
	"context"
	"crypto/sha256"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// includable lists the endings of files that C or assembly may include.
var includable = []string{".h", ".hh", ".hpp", ".inc", ".c"}

// watchHeaders makes Go compile a package with C or assembly anew when any header in the tree has changed.
// By itself Go notices only those in the package's own folder, and both sides would get one cached build.
func (s *source) watchHeaders(ctx context.Context) error {
	sum, err := sumOfHeaders(s.tree)
	if sum == "" || err != nil {
		return err
	}
	const withOtherLanguages = `{{if and (or .CgoFiles .SFiles) .Module}}{{if or .Module.Main .Module.Replace}}{{.ImportPath}}{{end}}{{end}}`
	packages, err := s.runGo(ctx, "list", "-e", "-deps", "-tags", s.Tags, "-f", withOtherLanguages, ".")
	for _, pkg := range strings.Fields(packages) {
		// The variable means nothing to the compiler, but it is part of the key of Go's cache.
		s.headerFlags = append(s.headerFlags, "-gcflags="+pkg+"=-env=DCLED_HEADERS="+sum)
	}
	return err
}

// sumOfHeaders returns a hash of all that could be included from a tree, or "" if there is nothing.
func sumOfHeaders(tree string) (string, error) {
	sum := sha256.New()
	found := false
	err := filepath.WalkDir(tree, func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.Name() == ".git" && entry.IsDir() { // what we cannot read, no compiler can
			return fs.SkipDir
		}
		if !entry.Type().IsRegular() || !slices.Contains(includable, filepath.Ext(path)) {
			return nil
		}
		content, _ := os.ReadFile(path) // as above
		fmt.Fprintf(sum, "%s %x\n", entry.Name(), sha256.Sum256(content))
		found = true
		return nil
	})
	if !found {
		return "", err
	}
	return fmt.Sprintf("%.8x", sum.Sum(nil)), err
}
