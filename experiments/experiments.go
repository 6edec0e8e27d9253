// Package experiments holds the built-in experiments of dcled reproduce, as TOML
// files to read and copy. docs/experiments.md describes their format.
package experiments

import (
	"embed"
	"io/fs"
)

//go:embed *.toml
var files embed.FS

// Files returns the experiments, each as NAME.toml.
func Files() fs.FS { return files }
