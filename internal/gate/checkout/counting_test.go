package checkout

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/tools/txtar"

	"example.com/dcled/internal/gate/samecode"
)

// A counted side is one build, with what it ran without a cell and with one.
type countedSide struct {
	code          *samecode.Program
	startUp, cell samecode.Runs
	count         func(args ...string) samecode.Counts
}

func countSide(t *testing.T, b *Builder) (side countedSide) {
	counting := must(must(b.Build(t.Context(), Commit{}, t.TempDir())).Counting(t.Context()))
	count := func(args ...string) samecode.Counts {
		return must(counting.Count(t.Context(), func(env []string) error {
			cmd := exec.Command(counting.Path, args...)
			cmd.Env = append(os.Environ(), env...)
			return cmd.Run()
		}))
	}
	side.code = counting.Code
	side.count = count
	side.startUp = samecode.Runs{count()}
	for range 2 {
		side.cell = append(side.cell, count("cell").Without(side.startUp[0]))
	}
	return side
}

// Each group of edits is made to the program in testdata/samecode.txtar, and gets a build of its own. A
// build takes a second, so a group has all edits that cannot hide each other.
func TestWhatCountsAsTheSameCode(t *testing.T) {
	type edit struct{ file, old, new, found string } // the last is the end of the name of a difference, or ""
	groups := map[string][]edit{
		"harmless": {
			{"hot/hot.go", "func Work(", "// A comment,\n// which moves all below it.\nfunc Work(", ""},
			{"hot/hot.go", "type counter", "//go:noinline\nfunc added(x int) []int { return []int{x, 1} }\n\nvar _ = added(3)\n\ntype counter", ""},
			{"hot/hot.go", "func unused", "func (c *counter) Reset() { c.n = 0 }\n\nfunc unused", ""},
			{"hot/hot.go", `"never"`, `"never ever"`, ""},
			{"hot/hot.go", "type tuner", "var errNew = os.NewSyscallError(os.Getenv(\"A\"), nil)\n\ntype tuner", ""},
			{"other/other.go", "func init", "var own []byte\n\nfunc init() { own = make([]byte, 40_000) }\n\nfunc init", ""},
		},
		"code and data": {
			{"hot/hot.go", "const factor = 3", "const factor = 5", "hot.scale"},
			{"hot/hot.go", "x + 1 // inlined", "x*x + 1", "hot.Work"},
			{"hot/hot.go", "return a + a", "return a * a", "hot.twice"},
			{"hot/hot.go", "c.n += 2", "c.n += 4", "hot.counter.step"},
			{"hot/hot.go", "done <- 7", "done <- 8", "hot.serve"},
			{"hot/hot.go", "[]int{2, 4}", "[]int{2, 9}", "hot.table"},
			{"hot/hot.go", "return 11", "return 12", "hot.init.func"},
			{"hot/hot.go", "pad [2]int", "pad [2000]int", "hot.box"},
			{"hot/text.txt", "abc", "abd", "hot.text"},
			{"main.go", "Passes: 1", "Passes: 2", "main.main"},
		},
		"a changed start-up": {
			{"other/other.go", "hot.Level = 1", "hot.Level = 2", "other.init.#"},
			{"hot/hot.go", "return 13", "return 14", "hot.pick"},
			{"hot/hot.go", "[:1]) + 10", "[:1]) + 1000", "hot.choose"},
			{"hot/hot.go", "tuned += 21", "tuned += 2100", "hot.tuner.Setup"},
		},
		"a start-up that has only grown": {
			{"other/other.go", "func init", "var _ = hot.SetSecret(5)\n\nfunc init", "hot.secret"},
			{"other/other.go", "func init", "func init() { debug.SetGCPercent(1) }\n\nfunc init", "debug.setGCPercent"},
			{"other/other.go", "func init", "func init() { hot.Registry[\"a\"].Passes = 9 }\n\nfunc init", "hot.Registry"},
			{"other/other.go", "func init", "func init() { hot.Tuner.Set(9) }\n\nfunc init", "hot.tuned"},
			{"hot/hot.go", "func init", "func init() { os.Stdout = nil }\n\nfunc init", "os.Stdout"},
			{"other/other.go", "func init", "func spawn() { go func() {}() }\n\nfunc init() { spawn() }\n\nfunc init", "other.spawn"},
			{"hot/hot.go", "picked = pick()\n\targued = pickFrom(1)", "argued = pickFrom(1)\n\tpicked = pick()", "hot.init"},
		},
		"other languages": {
			{"include/macros.s", "STEP 1", "STEP 2", "hot.kernel"},
			{"hot/kernel_amd64.s", "/8, $5", "/8, $6", "steps<>"},
			{"include/rounds.h", "ROUNDS 1", "ROUNDS 2", "the C code"},
			{"hot/hot.go", "pickFrom(1)", "pickFrom(2)", "hot.init"},
			{"go.mod", "go 1.26", "go 1.26\ngodebug asynctimerchan=1", "GODEBUG"},
			{"other/other.go", "func init() { hot.Level = 1 }\n", "", "the order of the inits"},
			{"other/other.go", "Passes = 1 }\n", "Passes = 1 }\n\nfunc init() { hot.Level = 1 }\n", "the order of the inits"},
		},
	}
	if out, _ := exec.Command("go", "env", "GOARCH", "CGO_ENABLED").Output(); string(out) != "amd64\n1\n" {
		t.Skip("the program has C, and assembly for amd64")
	}
	root := newFolder(t)
	files := must(txtar.FS(must(txtar.ParseFile("testdata/samecode.txtar"))))
	must(0, os.CopyFS(root, files))
	shell(t, root, "save one")
	b := must(must(Open(t.Context(), root)).NewBuilder(t.Context(), Options{}))
	base := countSide(t, b)

	itself := samecode.Compare([2]*samecode.Program{base.code, base.code}, [2]samecode.Runs{base.startUp, base.startUp})
	twice := samecode.Runs{base.count("cell", "again").Without(base.startUp[0])}
	if got := fmt.Sprint(itself.Differences([2]samecode.Runs{base.cell, twice})); !strings.Contains(got, "hot.scale (ran 1 blocks, now 2)") || strings.Contains(got, "byChance") {
		t.Errorf("the same code, run twice as often, gives %s", got)
	}

	for name, edits := range groups {
		shell(t, root, "git checkout -q .")
		for _, e := range edits {
			path := filepath.Join(root, e.file)
			text := string(must(os.ReadFile(path)))
			if !strings.Contains(text, e.old) {
				t.Fatalf("%s lacks %q", e.file, e.old)
			}
			must(0, os.WriteFile(path, []byte(strings.Replace(text, e.old, e.new, 1)), 0o666))
		}
		changed := countSide(t, b)
		comparison := samecode.Compare([2]*samecode.Program{base.code, changed.code}, [2]samecode.Runs{base.startUp, changed.startUp})
		differences := comparison.Differences([2]samecode.Runs{base.cell, changed.cell})
		for _, e := range edits {
			found := slices.ContainsFunc(differences, func(d samecode.Difference) bool { return strings.HasSuffix(d.Name, e.found) })
			if e.found == "" && len(differences) > 0 || e.found != "" && !found {
				t.Errorf("%s: %q should give %q, and got %v", name, e.new, e.found, differences)
			}
		}
	}
}
