package checkout

import (
	"cmp"
	"context"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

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

// Find returns the commit that a ref names. A clone made for CI often has a branch only as
// origin/NAME, so it looks there too.
func (r *Repository) Find(ctx context.Context, ref string) (Commit, error) {
	hash, found := r.resolve(ctx, ref)
	if !found {
		return Commit{}, cmp.Or(context.Cause(ctx), fmt.Errorf("%.80q is not a commit in this repository%s", ref, r.fetchAdvice(ctx, ref)))
	}
	commits, err := r.list(ctx, "--max-count=1", hash)
	if err != nil {
		return Commit{}, err
	}
	return commits[0], nil
}

func (r *Repository) resolve(ctx context.Context, ref string) (hash string, found bool) {
	candidates := []string{ref}
	if name, _ := splitRef(ref); name != "HEAD" { // origin/HEAD is another commit
		for _, remote := range r.remotes(ctx) {
			candidates = append(candidates, "refs/remotes/"+remote+"/"+ref)
		}
		if _, local := r.verify(ctx, name); local {
			candidates = candidates[:1]
		}
	}
	for _, candidate := range candidates {
		if hash, found := r.verify(ctx, candidate); found {
			return hash, true
		}
	}
	return "", false
}

func (r *Repository) verify(ctx context.Context, ref string) (hash string, found bool) {
	hash, err := r.git(ctx, "rev-parse", "--verify", "--quiet", "--end-of-options", ref+"^{commit}")
	return hash, err == nil
}

// splitRef divides main~2 into main and ~2.
func splitRef(ref string) (name, steps string) {
	i := strings.IndexAny(ref+"~", "~^")
	return ref[:i], ref[i:]
}

// remotes lists the repository's remotes, with origin first.
func (r *Repository) remotes(ctx context.Context) []string {
	text, _ := r.git(ctx, "remote") // if this fails, there are just fewer places to look
	names := strings.Fields(text)
	if i := slices.Index(names, "origin"); i > 0 {
		names[0], names[i] = names[i], names[0]
	}
	return names
}

var (
	looksLikeHash = regexp.MustCompile(`^[0-9a-f]{7,64}$`)
	isPlainName   = regexp.MustCompile(`^\w[\w./-]{0,99}$`)
)

// fetchAdvice returns the command that would bring a missing ref, if there is one.
func (r *Repository) fetchAdvice(ctx context.Context, ref string) string {
	name, steps := splitRef(ref)
	remotes := r.remotes(ctx)
	if len(remotes) == 0 || !isPlainName.MatchString(name) {
		return ""
	}
	fetch := "git fetch"
	shallow, _ := r.git(ctx, "rev-parse", "--is-shallow-repository")
	if shallow == "true" {
		fetch += " --unshallow"
	}
	_, known := r.resolve(ctx, name)
	switch {
	case known && shallow == "true":
		return "; the clone is shallow, so run: " + fetch
	case known:
		return fmt.Sprintf("; %s has no ancestor %s", name, steps)
	}

	remote := remotes[0]
	if prefix, rest, ok := strings.Cut(name, "/"); ok && slices.Contains(remotes, prefix) {
		remote, name = prefix, rest
	}
	if looksLikeHash.MatchString(name) {
		return fmt.Sprintf("; if %s has it, run: %s %[1]s '+refs/heads/*:refs/remotes/%[1]s/*'", remote, fetch)
	}
	return fmt.Sprintf("; if %s has it, run: %s %[1]s %[3]s:refs/remotes/%[1]s/%[3]s", remote, fetch, name)
}

// Range returns A and then the commits of "A..B", oldest first. At a merge it follows the first
// parent. Without B it ends at HEAD. "A...B" starts where B left A.
func (r *Repository) Range(ctx context.Context, text string) ([]Commit, error) {
	from, to, ok := strings.Cut(text, "..")
	to, fromFork := strings.CutPrefix(to, ".")
	if !ok || from == "" {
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
	if fromFork {
		if first, err = r.Fork(ctx, first, last); err != nil {
			return nil, err
		}
	}
	later, err := r.list(ctx, "--first-parent", "--reverse", first.Hash+".."+last.Hash)
	if err != nil {
		return nil, err
	}
	if len(later) > 0 {
		if parent, _ := r.verify(ctx, later[0].Hash+"^"); parent == first.Hash {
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

// Changes lists the files and submodules that differ between a commit and a later one, or the working tree.
func (r *Repository) Changes(ctx context.Context, from, to Commit) ([]string, error) {
	diff := []string{"--no-optional-locks", "diff", "--name-only", "--no-ext-diff", "--ignore-submodules=none", "-z", from.Hash}
	if to.Hash != "" {
		return r.paths(ctx, append(diff, to.Hash, "--")...)
	}
	changed, err := r.paths(ctx, append(diff, "--")...)
	if err != nil {
		return nil, err
	}
	added, err := r.paths(ctx, "ls-files", "-z", "--others", "--exclude-standard")
	return append(changed, added...), err
}

// Fork returns the last commit that a commit shares with another, or with the working tree.
func (r *Repository) Fork(ctx context.Context, a, b Commit) (Commit, error) {
	fork, err := r.git(ctx, "merge-base", a.Hash, cmp.Or(b.Hash, "HEAD"))
	if err != nil {
		return Commit{}, fmt.Errorf("%v and %v have no common ancestor in this clone; if it is shallow, run git fetch --unshallow: %w", a, b, err)
	}
	return r.Find(ctx, fork)
}

// A Message is the whole text of a commit.
type Message struct {
	Commit Commit
	Text   string
	Merge  bool
}

// Messages returns the messages of the commits that lead from one commit to another, or to the working tree. It
// includes merged branches, and parents come first.
func (r *Repository) Messages(ctx context.Context, from, to Commit) (messages []Message, err error) {
	entries, err := r.paths(ctx, "log", "--no-show-signature", "-z", "--topo-order", "--reverse", "--format=%H %P%n%B", from.Hash+".."+cmp.Or(to.Hash, "HEAD"), "--")
	for _, entry := range entries {
		head, text, _ := strings.Cut(entry, "\n")
		hashes := strings.Fields(head)
		messages = append(messages, Message{Commit{Hash: hashes[0]}, text, len(hashes) > 2})
	}
	return messages, err
}

// FileAt returns the text that a file of the working tree had at a commit, or "" if it was not there.
func (r *Repository) FileAt(ctx context.Context, c Commit, path string) (string, error) {
	if !filepath.IsAbs(path) {
		path = filepath.Join(r.dir, path)
	}
	relative, inside := r.within(path)
	if !inside {
		return "", nil
	}
	blob, err := r.git(ctx, "rev-parse", "--verify", "--quiet", c.Hash+":"+filepath.ToSlash(relative))
	if err != nil {
		return "", context.Cause(ctx)
	}
	return r.git(ctx, "cat-file", "blob", blob)
}

// Root returns the top folder of the working tree.
func (r *Repository) Root() string { return r.root }
