// Package partlist edits text of the form "/name=value/name=value". The end of a result's name and a
// scheme's settings are both written so.
package partlist

import (
	"slices"
	"strings"
)

// Names returns the names in a list.
func Names(list string) (names []string) {
	for part := range strings.SplitSeq(list, "/") {
		if name, _, ok := strings.Cut(part, "="); ok {
			names = append(names, name)
		}
	}
	return names
}

// Value returns the value of a name, or "" if it has none.
func Value(list, name string) string {
	_, rest, _ := strings.Cut(list, "/"+name+"=")
	value, _, _ := strings.Cut(rest, "/")
	return value
}

// With returns the list with one value changed, or left out if that is "". It sorts the list by
// name, so that equal lists have equal text.
func With(list, name, value string) (changed string) {
	names := append(Names(list), name)
	slices.Sort(names)
	for _, other := range slices.Compact(names) {
		text := Value(list, other)
		if other == name {
			text = value
		}
		if text != "" {
			changed += "/" + other + "=" + text
		}
	}
	return changed
}
