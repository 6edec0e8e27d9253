// Package shorttest shortens the tests that would repeat what others find. make test passes -short,
// and make test-all does not.
package shorttest

import (
	"testing"

	"example.com/dcled/field"
	"example.com/dcled/field/fieldtest"
)

// Field runs the conformance suite on f, and under -short only its brief form. It is for a back end
// whose arithmetic is somebody else's, or is run in full by another test.
func Field(t *testing.T, f field.Field) {
	t.Helper()
	if !testing.Short() {
		fieldtest.Run(t, f)
	} else if err := fieldtest.CheckBriefly(f); err != nil {
		t.Error(err)
	}
}
