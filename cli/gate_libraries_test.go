package cli

import (
	"os"
	"path/filepath"
	"testing"
)

func TestGateBuildsFindHomebrewsGMP(t *testing.T) {
	t.Setenv("CPATH", "mine")
	t.Setenv("LIBRARY_PATH", "")
	libraryPrefixes = "brew"
	defer func() { libraryPrefixes = "" }()
	if err := shareLibraries(); err != nil {
		t.Fatal(err)
	}
	for variable, want := range map[string]string{
		"CPATH":        "mine" + string(filepath.ListSeparator) + filepath.Join("brew", "include"),
		"LIBRARY_PATH": filepath.Join("brew", "lib"),
	} {
		if got := os.Getenv(variable); got != want {
			t.Errorf("%s is %q, want %q", variable, got, want)
		}
	}
}
