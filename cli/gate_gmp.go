package cli

import (
	"os"
	"path/filepath"
	"strings"
)

// gmpPrefix is the folder of Homebrew's GMP, if the Makefile built this program with that.
var gmpPrefix string

// shareGMP tells the C compiler where this program's GMP is. The gate builds both versions with
// this program's build tags, so it must find GMP even when it was not started by make.
func shareGMP() error {
	if gmpPrefix == "" {
		return nil
	}
	const separator = string(filepath.ListSeparator)
	for variable, folder := range map[string]string{"CPATH": "include", "LIBRARY_PATH": "lib"} {
		// An empty item would stand for the current folder.
		list := strings.TrimPrefix(os.Getenv(variable)+separator+filepath.Join(gmpPrefix, folder), separator)
		if err := os.Setenv(variable, list); err != nil {
			return err
		}
	}
	return nil
}
