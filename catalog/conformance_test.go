package catalog_test

import (
	"fmt"
	"testing"

	"example.com/dcled/catalog"
	"example.com/dcled/schemes/schemetest"
)

// testBits keeps public-key operations quick; the baseline's own tests cover 3072.
const testBits = 1024

// isTried reports whether the suite runs on a combination. The fastest back end gets every scheme at
// every degree, and the others get degrees 2 and 3.
//
// A scheme is written once for all back ends, so most of that is repetition. With -short the fastest
// back end skips the middle degrees, and the others get two schemes that between them call every kernel.
func isTried(entry catalog.Scheme, fastest bool, degree int) bool {
	if !testing.Short() {
		return fastest || degree <= 3
	}
	if fastest {
		isSlowest := entry.Name == "ds-vdcled" // its limit takes seconds, and is that of ds-dcled
		return degree <= 3 || degree == entry.MaxDegree && !isSlowest
	}
	return entry.Name == "vdcled" || entry.Name == "gradient"
}

func TestConformance(t *testing.T) {
	auto := must(catalog.Builtin().NewField(catalog.Auto)).Name()
	for _, listed := range catalog.Builtin().Schemes {
		entry := must(catalog.Builtin().Scheme(listed.Name)) // with its default degree filled in
		seen := map[string]bool{}
		for _, f := range catalog.Builtin().Available() {
			for degree := 2; degree <= entry.MaxDegree; degree++ {
				if !isTried(entry, f.Name() == auto, degree) {
					continue
				}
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
		if len(seen) == 0 {
			t.Errorf("%s is never tried", entry.Name)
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
