package gate

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

// workerPackage is the command that calls [Serve] when given the argument "worker".
const workerPackage = "./internal/cmd/regress"

// BuildBoth builds a git ref and the working tree around the current directory,
// with the same build tags. It writes only to dir.
func BuildBoth(ctx context.Context, ref, tags, dir string) (before, after Build, err error) {
	root, err := command(ctx, "", nil, "git", "rev-parse", "--show-toplevel")
	if err != nil {
		return nil, nil, err
	}
	commit, err := command(ctx, root, nil, "git", "rev-parse", "--verify", "--quiet", "--end-of-options", ref+"^{commit}")
	if err != nil {
		return nil, nil, fmt.Errorf("%q is not a commit in this repository", ref)
	}
	// An index of its own keeps git from touching the checkout's.
	tree, index := filepath.Join(dir, "base"), []string{"GIT_INDEX_FILE=" + filepath.Join(dir, "index")}
	for _, args := range [][]string{{"read-tree", commit}, {"checkout-index", "--all", "--prefix=" + tree + "/"}} {
		if _, err := command(ctx, root, index, "git", args...); err != nil {
			return nil, nil, err
		}
	}
	if _, err := os.Stat(filepath.Join(tree, workerPackage)); err != nil {
		return nil, nil, fmt.Errorf("%q is older than the gate: it has no %s", ref, workerPackage)
	}
	var builds [2]Build
	for side, source := range [2]string{tree, root} {
		binary := filepath.Join(dir, fmt.Sprintf("worker%d.exe", side))
		// Without paths and version stamps, equal sources give equal binaries.
		if _, err := command(ctx, source, nil, "go", "build", "-trimpath", "-buildvcs=false", "-tags", tags, "-o", binary, workerPackage); err != nil {
			return nil, nil, fmt.Errorf("building %s: %w", sideNames[side], err)
		}
		builds[side] = Command(binary, "worker")
	}
	return builds[base], builds[changed], nil
}

func command(ctx context.Context, dir string, env []string, name string, args ...string) (string, error) {
	var stderr bytes.Buffer
	cmd := exec.CommandContext(ctx, name, args...)
	cmd.Dir, cmd.Env, cmd.Stderr = dir, append(os.Environ(), env...), &stderr
	out, err := cmd.Output()
	if err != nil {
		return "", fmt.Errorf("%s %s: %w\n%s", name, args[0], err, bytes.TrimSpace(stderr.Bytes()))
	}
	return strings.TrimSpace(string(out)), nil
}
