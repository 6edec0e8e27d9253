package asmgen

import (
	"bytes"
	"os"
	"os/exec"
	"regexp"
	"testing"
)

func TestGeneratedFilesAreCurrent(t *testing.T) {
	doc, err := os.ReadFile("doc.go")
	if err != nil {
		t.Fatal(err)
	}
	directives := regexp.MustCompile(`(?m)^//go:generate go run (\S+) -out (\S+)`).FindAllStringSubmatch(string(doc), -1)
	if len(directives) == 0 {
		t.Fatal("no generators found")
	}
	for _, d := range directives {
		generator, file := d[1], d[2]
		want, err := exec.Command("go", "run", generator).Output()
		if err != nil {
			t.Fatalf("%s: %v", generator, err)
		}
		got, err := os.ReadFile(file)
		if err != nil {
			t.Fatal(err)
		}
		// The first line quotes the command, which differs by its -out flag.
		_, got, _ = bytes.Cut(got, []byte("\n"))
		_, want, _ = bytes.Cut(want, []byte("\n"))
		if !bytes.Equal(got, want) {
			t.Errorf("%s is stale: run make generate", file)
		}
	}
}
