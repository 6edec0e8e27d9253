package main

import (
	"go/build"
	"slices"
	"testing"
)

func TestEachProcessorGetsItsMain(t *testing.T) {
	for want, processors := range map[string][]string{
		"main.go":       {"amd64", "arm64", "riscv64", "mips64"},
		"main_32bit.go": {"386", "arm", "mips", "mipsle"},
	} {
		for _, processor := range processors {
			target := build.Default
			target.GOARCH = processor
			if pkg, err := target.ImportDir(".", 0); err != nil || !slices.Equal(pkg.GoFiles, []string{want}) {
				t.Errorf("%s: got %v and %v, want %s", processor, pkg.GoFiles, err, want)
			}
		}
	}
}
