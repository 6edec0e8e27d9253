package cli

import (
	"os"
	"path/filepath"
	"strings"
)

// libraryPrefixes lists the folders of Homebrew's GMP and FLINT, if the Makefile built this program with those.
var libraryPrefixes string

// shareLibraries tells the C compiler where this program's C libraries are. The gate builds both versions with
// this program's build tags, so it must find them even when it was not started by make.
func shareLibraries() error {
	const separator = string(filepath.ListSeparator)
	for _, prefix := range filepath.SplitList(libraryPrefixes) {
		for variable, folder := range map[string]string{"CPATH": "include", "LIBRARY_PATH": "lib"} {
			// An empty item would stand for the current folder.
			list := strings.TrimPrefix(os.Getenv(variable)+separator+filepath.Join(prefix, folder), separator)
			if err := os.Setenv(variable, list); err != nil {
				return err
			}
		}
	}
	return nil
}
