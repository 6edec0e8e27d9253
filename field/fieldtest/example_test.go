package fieldtest_test

import (
	"testing"

	"example.com/dcled/field/fieldtest"
	"example.com/dcled/field/u128"
)

// A back end's own test is this one line.
func TestExample(t *testing.T) { fieldtest.Run(t, u128.New()) }
