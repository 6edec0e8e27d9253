package checkout

import (
	"context"
	"fmt"
	"os"
	"path"
	"path/filepath"
	"strings"
)

// A Submodule is a git submodule, at the commit that went into a build.
type Submodule struct {
	Path   string
	Commit Commit
	Absent bool // this clone lacks the commit, so its folder is empty
}

func (s Submodule) String() string {
	if s.Absent {
		return fmt.Sprintf("%s (not in this clone)", s.Path)
	}
	return fmt.Sprintf("%s at %s", s.Path, s.Commit.Short())
}

// extract writes the files of a commit to a new folder, tree. It adds those of its submodules, at the commits
// that it names. Git uses the file index as a temporary index, so that it leaves the user's own alone.
func (r *Repository) extract(ctx context.Context, c Commit, tree, index string) (submodules []Submodule, err error) {
	if err := os.MkdirAll(tree, 0o777); err != nil {
		return nil, err
	}
	defer os.Remove(index)
	env := []string{"GIT_DIR=" + r.gitDir, "GIT_WORK_TREE=" + tree, "GIT_INDEX_FILE=" + index}
	// With -u, a partial clone fetches all the files that it lacks at once.
	if _, err := run(ctx, tree, env, "git", "read-tree", "--reset", "-u", "--no-sparse-checkout", "--no-recurse-submodules", c.Hash); err != nil {
		return nil, err
	}
	direct, err := r.submodules(ctx, "ls-tree", "-r", "-z", c.Hash)
	if err != nil {
		return nil, err
	}
	for _, s := range direct {
		own := r.submoduleWith(ctx, c, s)
		s.Absent = own == nil
		submodules = append(submodules, s)
		if s.Absent {
			continue
		}
		nested, err := own.extract(ctx, s.Commit, filepath.Join(tree, s.Path), index+"+")
		if err != nil {
			return nil, fmt.Errorf("submodule %s: %w", s.Path, err)
		}
		submodules = append(submodules, under(s.Path, nested)...)
	}
	return submodules, nil
}

func under(dir string, submodules []Submodule) []Submodule {
	for i := range submodules {
		submodules[i].Path = path.Join(dir, submodules[i].Path)
	}
	return submodules
}

// submodules runs a git command that lists a mode, a hash and a path for each file, and returns the submodules
// among those.
func (r *Repository) submodules(ctx context.Context, listing ...string) (submodules []Submodule, err error) {
	const mode = "160000 "
	lines, err := r.paths(ctx, listing...)
	for _, line := range lines {
		if rest, ok := strings.CutPrefix(line, mode); ok {
			facts, path, _ := strings.Cut(strings.TrimPrefix(rest, "commit "), "\t")
			submodules = append(submodules, Submodule{Path: path, Commit: Commit{Hash: strings.Fields(facts)[0]}})
		}
	}
	return submodules, err
}

// checkedOut returns the repository in a folder of this one, or nil if there is none.
func (r *Repository) checkedOut(ctx context.Context, dir string) *Repository {
	dir = filepath.Join(r.root, dir)
	if !exists(filepath.Join(dir, ".git")) {
		return nil
	}
	own, _ := open(ctx, dir, nil) // a broken one is as good as none
	return own
}

// submoduleWith returns a repository that has a submodule's commit, or nil. The submodule may have been moved
// or removed since. Git then still keeps its repository in the folder modules, under the name that it had.
func (r *Repository) submoduleWith(ctx context.Context, parent Commit, s Submodule) *Repository {
	candidates := []*Repository{r.checkedOut(ctx, s.Path)}
	entries, _ := r.paths(ctx, "config", "-z", "--blob", parent.Hash+":.gitmodules", "--get-regexp", `\.path$`) // there may be no such file
	common, _ := r.git(ctx, "rev-parse", "--path-format=absolute", "--git-common-dir")
	for _, entry := range entries {
		key, path, _ := strings.Cut(entry, "\n")
		name := strings.TrimSuffix(strings.TrimPrefix(key, "submodule."), ".path")
		if path == s.Path && filepath.IsLocal(name) {
			for _, gitDir := range []string{r.gitDir, common} {
				candidates = append(candidates, &Repository{root: r.root, gitDir: filepath.Join(gitDir, "modules", name)})
			}
		}
	}
	for _, own := range candidates {
		if own == nil {
			continue
		}
		if _, found := own.verify(ctx, s.Commit.Hash); found {
			return own
		}
	}
	return nil
}

// A survey is what the working tree holds beside the files that git tracks.
type survey struct {
	submodules []Submodule // at the commits that are checked out
	// outsideGit lists the ignored files and folders, and any nested clones that are not submodules.
	outsideGit []string
}

func (r *Repository) survey(ctx context.Context) (s survey, err error) {
	if s.outsideGit, err = r.paths(ctx, "ls-files", "-z", "--others", "--ignored", "--exclude-standard", "--directory"); err != nil {
		return s, err
	}
	untracked, err := r.paths(ctx, "ls-files", "-z", "--others", "--exclude-standard")
	if err != nil {
		return s, err
	}
	for _, path := range untracked {
		if strings.HasSuffix(path, "/") { // git lists a clone as a whole
			s.outsideGit = append(s.outsideGit, path)
		}
	}
	direct, err := r.submodules(ctx, "ls-files", "-z", "--stage")
	if err != nil {
		return s, err
	}
	for _, submodule := range direct {
		own := r.checkedOut(ctx, submodule.Path)
		if own == nil {
			submodule.Absent = true
			s.submodules = append(s.submodules, submodule)
			continue
		}
		submodule.Commit.Hash, _ = own.verify(ctx, "HEAD")
		nested, err := own.survey(ctx)
		if err != nil {
			return s, fmt.Errorf("submodule %s: %w", submodule.Path, err)
		}
		s.submodules = append(append(s.submodules, submodule), under(submodule.Path, nested.submodules)...)
		for _, entry := range nested.outsideGit {
			s.outsideGit = append(s.outsideGit, path.Join(submodule.Path, entry))
		}
	}
	for i, entry := range s.outsideGit {
		s.outsideGit[i] = filepath.Clean(entry)
	}
	return s, nil
}

// holding returns the entry of outsideGit that is the path, or contains it.
func (s survey) holding(path string) (entry string, ok bool) {
	for _, entry := range s.outsideGit {
		if _, inside := below(entry, path); inside {
			return entry, true
		}
	}
	return "", false
}
