package checkout

import (
	"cmp"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
)

// The shell functions that the cases are written in. The program prints the constant of the library.
const helpers = `set -e
lib() { mkdir -p "$1"; printf 'package lib\nconst V = "%s"\n' "$2" > "$1/lib.go"; }
mod() { printf 'module %s\ngo 1.26\n' "$2" > "$1/go.mod"; }
app() { mod . app; printf 'package main\nimport "%s"\nfunc main() { print(lib.V) }\n' "$1" > main.go; }
replace() { go mod edit -require lib@v0.0.0 -replace "lib=$1"; }
save() { git init -q -b main; git add -A; git commit -q --allow-empty -m "$1"; }
submodule() { git init -q -b main; git -c protocol.file.allow=always submodule -q add "$1" "$2"; }
`

func shell(t *testing.T, dir, script string) {
	t.Helper()
	cmd := exec.Command("sh", "-c", helpers+script)
	cmd.Dir = dir
	if out, err := cmd.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
}

func newFolder(t *testing.T) string {
	if _, err := exec.LookPath("git"); err != nil || runtime.GOOS == "windows" {
		t.Skip("it needs git and sh")
	}
	for _, role := range []string{"AUTHOR", "COMMITTER"} {
		t.Setenv("GIT_"+role+"_NAME", "t")
		t.Setenv("GIT_"+role+"_EMAIL", "t@example.com")
	}
	t.Setenv("GIT_CONFIG_GLOBAL", os.DevNull)
	root := filepath.Join(resolved(t.TempDir()), "app")
	must(0, os.Mkdir(root, 0o777))
	return root
}

// Each case leaves a repository whose HEAD should print "old", and whose working tree "new".
func TestEachSideIsBuiltAsItsUserWould(t *testing.T) {
	const inModule = `app app/lib; lib lib old; save one; lib lib new`
	const asSubmodule = `lib ../l old; %s; (cd ../l; save one); submodule ../l lib; %s; save one; lib lib new; (cd lib; save two)`
	for name, c := range map[string]struct {
		script, want string
		env          []string // ROOT stands for the repository
		dir, prepare string
	}{
		"a submodule with a module": {script: fmt.Sprintf(asSubmodule, "mod ../l lib", "app lib; replace ./lib")},
		"a submodule as a package":  {script: fmt.Sprintf(asSubmodule, "true", "app app/lib")},
		"a submodule that was removed": {
			script: fmt.Sprintf(asSubmodule, "true", "app app/lib") + `; git rm -qf lib; lib lib new`,
		},
		"a submodule in a submodule": {
			script: `lib ../l old; (cd ../l; save one); mkdir ../m; (cd ../m; submodule ../l lib; save one); submodule ../m m
				git -c protocol.file.allow=always submodule -q update --init --recursive; app app/m/lib; save one; lib m/lib new`,
		},
		"an ignored go.work": {
			script: `lib ../pinned pinned; mod ../pinned lib; lib ../local local; mod ../local lib; app lib; replace ../pinned
				echo 'go.work*' > .gitignore; save one; go work init . ../local`,
			want: "local local",
		},
		"a go.work above the repository":  {script: `app lib; lib lib old; mod lib lib; save one; lib lib new; cd ..; go work init app app/lib`},
		"a go.work with absolute paths":   {script: `app lib; lib lib old; mod lib lib; go work init "$PWD" "$PWD/lib"; save one; lib lib new`},
		"a go.work that uses a neighbour": {script: `app lib; lib ../l next; mod ../l lib; go work init . ../l; save one`, want: "next next"},
		"a go.work that GOWORK names": {
			script: `app lib; lib lib old; mod lib lib; save one; lib lib new; mkdir ../w; cd ../w; go work init ../app ../app/lib`,
			env:    []string{"GOWORK=ROOT/../w/go.work"},
		},
		"a go.work deep in a neighbour": {
			script: `app lib; lib lib old; mod lib lib; save one; lib lib new; top=$PWD; mkdir -p ../w/sub; cd ../w/sub; go work init "$top" "$top/lib"`,
			env:    []string{"GOWORK=ROOT/../w/sub/go.work"},
		},
		"a go.work that was never added": {
			script: `lib ../pinned pinned; mod ../pinned lib; lib ../local local; mod ../local lib; app lib; replace ../pinned; save one; go work init . ../local`,
			want:   "local local",
		},
		"a generated module": {
			script: `app lib; lib gen old; mod gen lib; replace ./gen; echo /gen > .gitignore; cp gen/lib.go source; save one; lib gen new`, prepare: "cp source gen/lib.go",
		},
		"an overlay": {script: inModule, env: []string{"GOFLAGS=-overlay=o.json"}, want: "GOFLAGS has -overlay"},
		"C headers at an absolute path": {
			script: inModule + `; mkdir inc; touch inc/x.h; printf 'package lib\n// #cgo CFLAGS: -I%s/inc\nimport "C"\n' "$PWD" > lib/c.go; save two`,
			env:    []string{"CGO_ENABLED=1"}, want: "would take inc from the working tree",
		},
		"GOWORK=off": {script: inModule + `; echo nonsense > go.work; git add go.work; git commit -qm two`, env: []string{"GOWORK=off"}},
		"a vendor folder": {
			script: `app lib; lib ../l old; mod ../l lib; replace ../l; go mod vendor; save one; lib ../l new; go mod vendor`,
		},
		"an ignored vendor folder": {
			script: `app lib; lib l old; mod l lib; replace ./l; echo vendor > .gitignore; save one; lib l new; go mod vendor`, prepare: "go mod vendor",
		},
		"a link to a neighbour": {script: `app app/lib; lib ../l next; ln -s ../l lib; save one`, want: "next next"},
		"a link back into the repository": {
			script: `app app/lib; lib l old; ln -s "$PWD/l" lib; save one; lib l new`, want: "would take l/lib.go from the working tree",
		},
		"an ignored clone": {script: `app lib; lib l same; mod l lib; replace ./l; echo /l > .gitignore; save one`, want: "same same"},
		"a generated file": {script: `echo lib.go > .gitignore; ` + inModule, want: "built from lib/lib.go, which git ignores"},
		"a generated file that is made again": {
			script: `echo lib.go > .gitignore; app app/lib; lib lib old; cp lib/lib.go lib/source; save one; lib lib new`, prepare: "cp lib/source lib/lib.go",
		},
		"tags in GOFLAGS": {
			script: `app app/lib; tagged() { lib lib $1; printf '//go:build fast\n' | cat - lib/lib.go > lib/fast.go; rm lib/lib.go; }; tagged old; save one; tagged new`,
			env:    []string{"GOFLAGS=-mod=mod '-tags=fast other'"},
		},
		"linker flags in GOFLAGS": {
			script: `app app/lib; mkdir lib; printf 'package lib\nvar V = "unset"\n' > lib/lib.go; save one`,
			env:    []string{"GOFLAGS=-ldflags=all=-X=app/lib.V=set"}, want: "set set",
		},
		"a relative TMPDIR under an ignored go.work": {
			script: `printf 'go.work*\n.tmp\n' > .gitignore; mkdir .tmp; ` + inModule + `; go work init .`, env: []string{"TMPDIR=.tmp"},
		},
		"a hook in a linked worktree": {
			script: `mkdir m; (cd m; app app/lib; lib lib old); save one; git worktree add -q ../linked; lib ../linked/m/lib new`,
			env:    []string{"GIT_DIR=ROOT/.git/worktrees/linked", "GIT_INDEX_FILE=ROOT/.git/worktrees/linked/index"}, dir: "../linked/m",
		},
		"a sparse checkout": {script: `mkdir m; (cd m; app app/lib; lib lib old); lib other x; save one; git sparse-checkout set m; lib m/lib new`, dir: "m"},
		"a Go that is too old": {
			script: inModule + `; printf 'module app\ngo 1.99.0\n' > go.mod`, env: []string{"GOTOOLCHAIN=local"}, want: "requires go >= 1.99.0",
		},
	} {
		t.Run(name, func(t *testing.T) {
			root := newFolder(t)
			shell(t, root, c.script)
			t.Chdir(filepath.Join(root, c.dir))
			for _, variable := range c.env {
				name, value, _ := strings.Cut(variable, "=")
				t.Setenv(name, strings.ReplaceAll(value, "ROOT", root))
			}
			if got, want := bothSides(t, c.prepare), cmp.Or(c.want, "old new"); !strings.Contains(got, want) {
				t.Errorf("got %q, want %q", got, want)
			}
		})
	}
}

// bothSides returns what HEAD and the working tree print, or the first error.
func bothSides(t *testing.T, prepare string) string {
	r := must(Open(t.Context(), "."))
	b, err := r.NewBuilder(t.Context(), Options{Prepare: prepare})
	if err != nil {
		return err.Error()
	}
	var printed []string
	for _, c := range []Commit{must(r.Find(t.Context(), "HEAD")), {}} {
		dir := must(os.MkdirTemp("", "gate"))
		defer os.RemoveAll(dir)
		programs, err := b.Build(t.Context(), c, dir)
		if err != nil {
			return err.Error()
		}
		printed = append(printed, string(must(exec.Command(programs.Paths[0]).CombinedOutput())))
	}
	return strings.Join(printed, " ")
}

func TestProgramsAreEqualOnlyIfTheirCodeIs(t *testing.T) {
	root := newFolder(t)
	shell(t, root, `app app/lib; lib lib old; save one; lib lib new; save two; echo '// a remark' >> lib/lib.go; echo text > notes`)
	r := must(Open(t.Context(), root))
	b := must(r.NewBuilder(t.Context(), Options{}))
	commits := append(must(r.Range(t.Context(), "HEAD~1..")), Commit{})
	var sums [3][32]byte
	for i, c := range commits {
		sums[i] = must(b.Build(t.Context(), c, t.TempDir())).Sum
	}
	changes := must(r.Changes(t.Context(), commits[1], commits[2]))
	if sums[0] == sums[1] || sums[1] != sums[2] || fmt.Sprint(changes) != "[lib/lib.go notes]" {
		t.Errorf("sums %.4x, changes %q", sums, changes)
	}
}

func TestTheAdviceOnAMissingRefWorks(t *testing.T) {
	root := newFolder(t)
	shell(t, root, `save one; save two; git tag v1; git checkout -qb topic; save three; git clone -q . ../full`)
	full := must(Open(t.Context(), filepath.Join(root, "../full")))
	if c, err := full.Find(t.Context(), "main~1"); err != nil || c.Subject != "one" {
		t.Errorf("a branch that only the remote has: %+v, %v", c, err)
	}
	if commits, err := full.Range(t.Context(), "origin/main...HEAD"); err != nil || len(commits) != 2 {
		t.Errorf("a range from the fork: %+v, %v", commits, err)
	}
	if _, err := full.Find(t.Context(), "HEAD~9"); err == nil || strings.Contains(err.Error(), "fetch") {
		t.Errorf("past the first commit: %v", err)
	}
	first := must(full.Find(t.Context(), "main~1")).Hash
	for i, ref := range []string{"HEAD~1", "main", "origin/main", "main~1", "v1", first} {
		clone := filepath.Join(root, fmt.Sprint("../shallow", i))
		shell(t, root, `git clone -q --depth 1 "file://$PWD" `+clone)
		r := must(Open(t.Context(), clone))
		_, err := r.Find(t.Context(), ref)
		_, advice, _ := strings.Cut(fmt.Sprint(err), "run: ")
		shell(t, clone, advice)
		if _, after := r.Find(t.Context(), ref); err == nil || after != nil {
			t.Errorf("%s: first %v, and then %v", ref, err, after)
		}
	}
}
