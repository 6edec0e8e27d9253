package cli

import (
	"os"
	"path/filepath"
	"strings"
)

// gmpPrefix is the folder of Homebrew's GMP, if the Makefile built this program with that.
var gmpPrefix string

// shareGMP shows the C compiler where this program's GMP is. The gate builds both sides
// with this program's tags, and needs that also when make did not start it.
func shareGMP() error {
	if gmpPrefix == "" {
		return nil
	}
	const separator = string(filepath.ListSeparator)
	for variable, folder := range map[string]string{"CPATH": "include", "LIBRARY_PATH": "lib"} {
		// An empty item would stand for the present folder.
		list := strings.TrimPrefix(os.Getenv(variable)+separator+filepath.Join(gmpPrefix, folder), separator)
		if err := os.Setenv(variable, list); err != nil {
			return err
		}
	}
	return nil
}
