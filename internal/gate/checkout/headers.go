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

// isIncludable reports whether C or assembly may include a file. An assembly file beside Go files does not
// count, since Go assembles it by itself.
func isIncludable(path string) bool {
	if strings.EqualFold(filepath.Ext(path), ".s") {
		beside, _ := fs.Glob(os.DirFS(filepath.Dir(path)), "*.go") // only a bad pattern fails
		return len(beside) == 0
	}
	return slices.Contains([]string{".h", ".hh", ".hpp", ".hxx", ".inc", ".inl", ".def", ".c", ".cc", ".cpp"}, filepath.Ext(path))
}

// watchHeaders makes Go recompile a package with C or assembly when any header in the tree has changed. By
// itself, Go notices only the headers in the package's own folder. After a change to any other, both sides
// would get the same build from its cache.
func (s *source) watchHeaders(ctx context.Context) error {
	sum, err := sumOfHeaders(s.tree)
	if sum == "" || err != nil {
		return err
	}
	const withOtherLanguages = `{{if and (or .CgoFiles .SFiles) .Module}}{{if or .Module.Main .Module.Replace}}{{.ImportPath}}{{end}}{{end}}`
	packages, err := s.runGo(ctx, "list", "-e", "-deps", "-tags", s.Tags, "-f", withOtherLanguages, ".")
	// Only the last -gcflags for a package counts, so ours must repeat the user's.
	own, forAll := strings.CutPrefix(goFlag(s.flags["GOFLAGS"], "gcflags"), "all=")
	if !forAll {
		own = ""
	}
	for _, pkg := range strings.Fields(packages) {
		// The variable means nothing to the compiler, but it is part of the key of Go's cache.
		s.headerFlags = append(s.headerFlags, "-gcflags="+pkg+"=-env=DCLED_HEADERS="+sum+" "+own)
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
		if !entry.Type().IsRegular() || !isIncludable(path) {
			return nil
		}
		content, _ := os.ReadFile(path) // as above
		fmt.Fprintf(sum, "%s %x\n", strings.TrimPrefix(path, tree), sha256.Sum256(content))
		found = true
		return nil
	})
	if !found {
		return "", err
	}
	return fmt.Sprintf("%.8x", sum.Sum(nil)), err
}
