package checkout

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestABloblessCloneOfABranchWhoseBaseMovedOn(t *testing.T) {
	root, ctx := newFolder(t), t.Context()
	shell(t, root, `echo 1 >a; echo 2 >b; save fork; git branch topic; save later; git checkout -q topic; echo 3 >a; echo 4 >b; save mine
git config uploadpack.allowFilter true; git clone -q --filter=blob:none "file://$PWD" ../clone`)
	r := must(Open(ctx, filepath.Join(root, "..", "clone")))
	fork := must(r.Fork(ctx, must(r.Find(ctx, "main")), Commit{}))
	if messages := must(r.Messages(ctx, fork, Commit{})); fork.Subject != "fork" || len(messages) != 1 || messages[0].Text != "mine\n" {
		t.Errorf("forked at %q, with %+v", fork.Subject, messages)
	}
	trace := filepath.Join(root, "trace")
	t.Setenv("GIT_TRACE", trace)
	must(r.extract(ctx, fork, t.TempDir(), filepath.Join(root, "index")))
	if fetches := strings.Count(string(must(os.ReadFile(trace))), "built-in: git fetch"); fetches != 1 {
		t.Errorf("%d fetches", fetches)
	}
	if text := must(r.FileAt(ctx, fork, "a")); text != "1" {
		t.Errorf("the file was %q", text)
	}
}

func TestLinksFitTheMemory(t *testing.T) {
	for size, want := range map[uint64]int{1 << 20: 1, 3 << 30: 3, 1 << 62: 8} {
		if got := parallelLinks(8, func() (uint64, error) { return size, nil }); got != want {
			t.Errorf("%d links in %d bytes", got, size)
		}
	}
}
