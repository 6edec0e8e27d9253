package main

import (
	"maps"
	"os"
	"path/filepath"
	"testing"
)

// The trial takes hours and is seldom run, so nothing else would notice that an anchor is gone.
func TestEveryAnchorIsInTheSource(t *testing.T) {
	all := maps.Clone(plants)
	all["harmless"] = harmless
	all["rewrite"] = rewrites
	all["ifma"] = inIFMA
	all["avx2"] = inAVX2
	for name, edits := range all {
		for _, e := range edits {
			source, err := os.ReadFile(filepath.Join("..", "..", "..", e.file))
			if err == nil {
				_, err = e.insert(string(source), 5)
			}
			if err != nil {
				t.Errorf("%s: %v", name, err)
			}
		}
	}
}
