// Package seeded makes property tests draw the same cases on every run, so that a test that passes
// for one person passes for the next. To try new cases, pass -rapid.seed=0 to go test.
package seeded

import (
	"flag"
	"testing"

	"pgregory.net/rapid"
)

// This runs before go test reads its flags, so a seed on the command line still wins.
func init() { _ = flag.Set("rapid.seed", "1") }

// Check tests a property, as [rapid.Check] does.
func Check(t *testing.T, property func(*rapid.T)) {
	t.Helper()
	rapid.Check(t, property) //nolint:forbidigo // every other test comes through here
}
