package checkout

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

// A Repository is the git repository that contains some folder.
type Repository struct {
	root   string
	gitDir string
	dir    string // that folder, with links resolved as they are in root
}

// Open finds the repository around a folder.
func Open(ctx context.Context, dir string) (*Repository, error) {
	// Git gives a hook GIT_DIR without GIT_WORK_TREE, and would then take the present folder for the root. So
	// use these variables only if both are set, or if there is no repository without them.
	var named []string
	for _, name := range []string{"GIT_DIR", "GIT_WORK_TREE"} {
		if value := os.Getenv(name); value != "" {
			named = append(named, name+"="+value)
		}
	}
	if len(named) < 2 {
		r, err := open(ctx, dir, nil)
		if err == nil || named == nil {
			return r, err
		}
	}
	return open(ctx, dir, named)
}

func open(ctx context.Context, dir string, env []string) (*Repository, error) {
	text, err := run(ctx, dir, env, "git", "rev-parse", "--show-toplevel", "--absolute-git-dir", "--show-prefix")
	if err != nil {
		return nil, fmt.Errorf("the gate needs git, and must run inside a repository: %w", err)
	}
	root, rest, _ := strings.Cut(text, "\n")
	gitDir, inside, _ := strings.Cut(rest, "\n")
	return &Repository{root: filepath.Clean(root), gitDir: gitDir, dir: filepath.Join(root, inside)}, nil
}

func (r *Repository) git(ctx context.Context, args ...string) (string, error) {
	return run(ctx, r.root, r.gitEnv(), "git", args...)
}

func (r *Repository) gitEnv() []string {
	return []string{"GIT_DIR=" + r.gitDir, "GIT_WORK_TREE=" + r.root}
}

// paths runs a git command that ends each path with a zero byte.
func (r *Repository) paths(ctx context.Context, args ...string) ([]string, error) {
	text, err := r.git(ctx, args...)
	return strings.FieldsFunc(text, func(c rune) bool { return c == 0 }), err
}

// within returns path relative to the root of the repository, and reports whether it lies inside, once links
// are followed.
func (r *Repository) within(path string) (string, bool) { return below(r.root, resolved(path)) }

func below(dir, path string) (string, bool) {
	relative, err := filepath.Rel(dir, path)
	return relative, err == nil && filepath.IsLocal(relative)
}

// resolved follows links, as far as the path exists.
func resolved(path string) string {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		return target
	}
	if parent := filepath.Dir(path); parent != path {
		return filepath.Join(resolved(parent), filepath.Base(path))
	}
	return path
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

// hookVariables are what git tells a hook. They would misdirect git in any other folder.
var hookVariables = []string{"GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE", "GIT_PREFIX"}

func run(ctx context.Context, dir string, env []string, name string, args ...string) (string, error) {
	return output(ctx, exec.CommandContext(ctx, name, args...), dir, env)
}

// output runs a command that has at least one argument, and returns what it prints.
func output(ctx context.Context, cmd *exec.Cmd, dir string, env []string) (string, error) {
	var stderr bytes.Buffer
	cmd.Dir = dir
	cmd.Stderr = &stderr
	inherited := slices.DeleteFunc(cmd.Environ(), func(variable string) bool {
		name, _, _ := strings.Cut(variable, "=")
		return slices.Contains(hookVariables, name)
	})
	cmd.Env = append(inherited, env...)
	out, err := cmd.Output()
	if err != nil {
		return "", cmp.Or(context.Cause(ctx), fmt.Errorf("%s %s: %w\n%.4000s", cmd.Args[0], cmd.Args[1], err, bytes.TrimSpace(stderr.Bytes())))
	}
	return strings.TrimRight(string(out), "\r\n"), nil
}
