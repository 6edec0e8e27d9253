// Package checkout builds the gate's workers from a git repository: from any commit,
// and from the working tree. It changes nothing in the repository.
package checkout

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

// A Repository is the one around a folder.
type Repository struct {
	root string
	dir  string // the folder, with links resolved as in root
}

// Open finds the repository around a folder.
func Open(ctx context.Context, dir string) (*Repository, error) {
	root, err := run(ctx, dir, nil, "git", "rev-parse", "--show-toplevel")
	if err != nil {
		return nil, fmt.Errorf("the gate needs git, and must run inside a repository: %w", err)
	}
	inside, err := run(ctx, dir, nil, "git", "rev-parse", "--show-prefix")
	return &Repository{filepath.Clean(root), filepath.Join(root, inside)}, err
}

// A Commit is named by its full hash. The zero value is the working tree.
type Commit struct{ Hash, Subject string }

// Short returns the start of the hash.
func (c Commit) Short() string { return fmt.Sprintf("%.7s", c.Hash) }

func (c Commit) String() string {
	if c.Hash == "" {
		return "the working tree"
	}
	return "commit " + c.Short()
}

// Find returns the commit that a ref names.
func (r *Repository) Find(ctx context.Context, ref string) (Commit, error) {
	hash, err := r.git(ctx, "rev-parse", "--verify", "--quiet", "--end-of-options", ref+"^{commit}")
	if err != nil {
		return Commit{}, cmp.Or(context.Cause(ctx), fmt.Errorf("%.80q is not a commit in this repository; in a shallow clone, run git fetch --unshallow", ref))
	}
	commits, err := r.list(ctx, "--max-count=1", hash)
	if err != nil {
		return Commit{}, err
	}
	return commits[0], nil
}

// Range returns A and then the commits of "A..B", oldest first. At a merge it follows
// the first parent. Without B it ends at HEAD.
func (r *Repository) Range(ctx context.Context, text string) ([]Commit, error) {
	from, to, ok := strings.Cut(text, "..")
	if !ok || from == "" || strings.HasPrefix(to, ".") {
		return nil, fmt.Errorf("%.80q is not a range of commits such as main~10..main", text)
	}
	first, err := r.Find(ctx, from)
	if err != nil {
		return nil, err
	}
	last, err := r.Find(ctx, cmp.Or(to, "HEAD"))
	if err != nil {
		return nil, err
	}
	later, err := r.list(ctx, "--first-parent", "--reverse", first.Hash+".."+last.Hash)
	if err != nil {
		return nil, err
	}
	if len(later) > 0 {
		if parent, err := r.Find(ctx, later[0].Hash+"^"); err == nil && parent == first {
			return append([]Commit{first}, later...), nil
		}
	}
	return nil, fmt.Errorf("%v does not come after %v, following the first parent of each merge", last, first)
}

func (r *Repository) list(ctx context.Context, args ...string) (commits []Commit, err error) {
	text, err := r.git(ctx, slices.Concat([]string{"log", "--no-show-signature", "--format=%H %s"}, args, []string{"--"})...)
	for line := range strings.Lines(text) {
		hash, subject, _ := strings.Cut(strings.TrimSpace(line), " ")
		commits = append(commits, Commit{hash, subject})
	}
	return commits, err
}

// extract writes the files of a commit to a new folder. An index of its own keeps git
// from touching the checkout's.
func (r *Repository) extract(ctx context.Context, c Commit, tree string) error {
	index := []string{"GIT_INDEX_FILE=" + tree + ".index"}
	for _, args := range [][]string{{"read-tree", c.Hash}, {"checkout-index", "--all", "--prefix=" + tree + "/"}} {
		if _, err := run(ctx, r.root, index, "git", args...); err != nil {
			return err
		}
	}
	return nil
}

func (r *Repository) git(ctx context.Context, args ...string) (string, error) {
	return run(ctx, r.root, nil, "git", args...)
}

func run(ctx context.Context, dir string, env []string, name string, args ...string) (string, error) {
	var stderr bytes.Buffer
	cmd := exec.CommandContext(ctx, name, args...)
	cmd.Dir = dir
	cmd.Stderr = &stderr
	cmd.Env = append(cmd.Environ(), env...)
	out, err := cmd.Output()
	if err != nil {
		return "", cmp.Or(context.Cause(ctx), fmt.Errorf("%s %s: %w\n%.4000s", name, args[0], err, bytes.TrimSpace(stderr.Bytes())))
	}
	return strings.TrimSpace(string(out)), nil
}
