package cli

import (
	"bytes"
	"context"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"example.com/dcled/catalog"
	"example.com/dcled/results"
)

// interrupter is a standard output that presses Ctrl-C at the first result.
type interrupter struct{ cancel func() }

func (i interrupter) Write(data []byte) (int, error) {
	if bytes.HasPrefix(data, []byte("Benchmark")) {
		i.cancel()
	}
	return len(data), nil
}

func TestAnInterruptedRunResumes(t *testing.T) {
	dir := t.TempDir()
	t.Setenv("XDG_CACHE_HOME", t.TempDir())
	path := filepath.Join(dir, results.FileName)
	args := strings.Fields("bench --scheme dcled --n 2 --op Eval,Dec --count 6 --results")
	args = append(args, dir)

	var stdout, stderr bytes.Buffer
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	if status := run(args, &env{ctx, catalog.Builtin(), nil, interrupter{cancel}, &stderr}); status != 2 || !strings.Contains(stderr.String(), "the same command resumes") {
		t.Fatalf("status %d: %s", status, &stderr)
	}
	first, _ := os.ReadFile(path)
	if err := os.WriteFile(path, append(first, "BenchmarkDec/sche"...), 0o666); err != nil {
		t.Fatal(err)
	}

	if status := run(args, &env{t.Context(), catalog.Builtin(), nil, &stdout, io.Discard}); status != 0 {
		t.Fatalf("status %d", status)
	}
	whole, _ := os.ReadFile(path)
	if speeds := slices.Compact(regexp.MustCompile(`\d+ clock-MHz`).FindAllString(string(whole), -1)); len(speeds) > 1 {
		t.Errorf("one run has times at %q", speeds)
	}
	if !bytes.HasPrefix(whole, first) || !bytes.Contains(first, []byte("Benchmark")) || bytes.Count(whole, []byte("Benchmark")) != 24 ||
		stdout.String() != string(whole) {
		t.Errorf("after the interruption:\n%s\nat the end:\n%s\nprinted:\n%s", first, whole, &stdout)
	}
}
