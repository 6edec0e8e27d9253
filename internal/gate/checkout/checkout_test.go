package checkout

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// A user's module lies in a folder of its repository. It takes one library from that
// repository, by an absolute path, and one from beside it.
func TestBuildsAnyCommitOfAUsersModule(t *testing.T) {
	if _, err := exec.LookPath("git"); err != nil {
		t.Skip("git is not installed")
	}
	ctx, top := t.Context(), t.TempDir()
	root := filepath.Join(top, "a repository")
	write := func(path, text string) {
		path = filepath.Join(root, path)
		must(0, os.MkdirAll(filepath.Dir(path), 0o777))
		must(0, os.WriteFile(path, []byte(text), 0o666))
	}
	git := func(args ...string) string {
		return must(run(ctx, root, nil, "git", append([]string{"-c", "user.name=t", "-c", "user.email=t@example.com", "-c", "commit.gpgsign=false"}, args...)...))
	}
	version := func(text string) { write("lib/lib.go", "package lib\nconst V = "+text) }
	commit := func(subject string) { git("add", "."); git("commit", "-m", subject) }
	write("../beside/go.mod", "module beside\ngo 1.26")
	write("../beside/beside.go", "package beside\nconst V = `b`")
	write("lib/go.mod", "module lib\ngo 1.26")
	version("0")
	git("init")
	commit("no module yet")
	write("mine/go.mod", "module mine\ngo 1.26\nrequire (\nlib v0.0.0\nbeside v0.0.0\n)\nreplace beside => ../../beside\nreplace lib => "+strconv.Quote(filepath.Join(root, "lib")))
	write("mine/main.go", "package main\nimport (\"lib\"; \"beside\")\nfunc main() { print(lib.V, beside.V) }")
	version("1")
	commit("one")
	version("")
	commit("broken")
	version("3")

	r := must(Open(ctx, filepath.Join(root, "mine")))
	b := must(r.NewBuilder(ctx, Options{Layouts: 2}))
	commits := append(must(r.Range(ctx, "HEAD~2..")), Commit{})
	for i, want := range []string{"has no folder mine", "1b1b", "lib.go:2", "3b3b"} {
		programs, err := b.Build(ctx, commits[i], t.TempDir())
		if err == nil {
			err = programs.Link(ctx, 5)
		}
		got := fmt.Sprint(err)
		for layout := 0; err == nil && layout < 2; layout++ {
			got += string(must(exec.Command(programs.Paths[layout]).CombinedOutput()))
		}
		if !strings.Contains(got, want) {
			t.Errorf("%v (%s): got %s, want %s", commits[i], commits[i].Subject, got, want)
		}
	}
	if status := git("status", "--porcelain"); status != " M lib/lib.go" {
		t.Errorf("the repository has changed: %s", status)
	}
	for text, want := range map[string]string{
		"HEAD": "not a range", "HEAD..HEAD~1": "does not come after", "HEAD..": "does not come after", "--all..HEAD": "not a commit",
	} {
		if _, err := r.Range(ctx, text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", text, err, want)
		}
	}
	if _, err := r.NewBuilder(ctx, Options{Package: "../lib"}); err == nil {
		t.Error("a library passed for a main package")
	}
}
