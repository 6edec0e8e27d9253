package catalog_test

import (
	"fmt"
	"testing"

	"example.com/dcled/catalog"
	"example.com/dcled/schemes/schemetest"
)

// testBits keeps public-key operations quick; the baseline's own tests cover 3072.
const testBits = 1024

// TestConformance runs every scheme at every degree on the fastest back end,
// and up to degree 3 on all the others.
func TestConformance(t *testing.T) {
	auto := must(catalog.Builtin().NewField(catalog.Auto)).Name()
	for _, entry := range catalog.Builtin().Schemes {
		seen := map[string]bool{}
		for _, f := range catalog.Builtin().Available() {
			for degree := 2; degree <= entry.MaxDegree && (degree <= 3 || f.Name() == auto); degree++ {
				s := must(catalog.Builtin().NewScheme(catalog.Config{Scheme: entry.Name, Backend: f.Name(), Degree: degree, Bits: testBits}))
				name := fmt.Sprintf("%s/%s/degree=%d", entry.Name, s.Info().Backend, s.Info().Degree)
				if seen[name] {
					continue
				}
				seen[name] = true
				t.Run(name, func(t *testing.T) {
					t.Parallel()
					if entry.OneBatch {
						schemetest.RunOneBatch(t, s)
					} else {
						schemetest.Run(t, s)
					}
				})
			}
		}
	}
}

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func second[T any](_ T, err error) error { return err }
