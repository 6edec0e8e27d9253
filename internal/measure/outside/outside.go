// Package outside finds the schemes and back ends in a catalogue that come from another module, by comparing
// the catalogue with the built-in one. The harness trusts them less: ours pass the conformance suites in our
// tests, but these may never have been tested.
package outside

import (
	"reflect"
	"slices"

	"example.com/dcled/catalog"
)

// Backends lists the back ends that are not built in. It compares constructors as well as names, because an
// outside entry may have taken the name of a built-in one.
func Backends(cat catalog.Catalog) []catalog.Backend {
	builtin := catalog.Builtin().Backends
	return slices.DeleteFunc(slices.Clone(cat.Backends), func(b catalog.Backend) bool {
		return slices.ContainsFunc(builtin, func(own catalog.Backend) bool { return own.Name == b.Name && sameCode(own.New, b.New) })
	})
}

// Schemes is [Backends] for schemes.
func Schemes(cat catalog.Catalog) []catalog.Scheme {
	builtin := catalog.Builtin().Schemes
	return slices.DeleteFunc(slices.Clone(cat.Schemes), func(s catalog.Scheme) bool {
		return slices.ContainsFunc(builtin, func(own catalog.Scheme) bool { return own.Name == s.Name && sameCode(own.New, s.New) })
	})
}

func sameCode[Function any](a, b Function) bool {
	return reflect.ValueOf(a).Pointer() == reflect.ValueOf(b).Pointer()
}
