package cell

import (
	"strconv"

	"example.com/dcled/catalog"
	"example.com/dcled/results"
)

// A field is the place of a dimension's value in a key. The value "" stands for the field's zero.
type field struct {
	get func(results.Key) string
	set func(results.Key, string) results.Key
}

func fieldOf[T comparable](place func(*results.Key) *T, format func(T) string, parse func(string) T) field {
	get := func(k results.Key) string {
		var zero T
		if value := *place(&k); value != zero {
			return format(value)
		}
		return ""
	}
	set := func(k results.Key, value string) results.Key {
		*place(&k) = parse(value)
		return k
	}
	return field{get, set}
}

func word(place func(*results.Key) *string) field {
	same := func(s string) string { return s }
	return fieldOf(place, same, same)
}

func whole(place func(*results.Key) *int) field { return fieldOf(place, strconv.Itoa, parseWhole) }

// extra is a part of the key's Extra. A dimension that is newer than [results.Key] lives there, where
// programs that were written against a release find it.
func extra(name string) field {
	get := func(k results.Key) string { return catalog.Settings(k.Extra).Text(name) }
	set := func(k results.Key, value string) results.Key {
		if get(k) != value {
			k.Extra = string(catalog.Settings(k.Extra).With(name, value))
		}
		return k
	}
	return field{get, set}
}

func parseWhole(value string) int {
	x, _ := strconv.Atoi(value) // it has passed Parse, or is "" for 0
	return x
}

func parseReal(value string) float64 {
	x, _ := strconv.ParseFloat(value, 64) // as in parseWhole
	return x
}

func formatReal(x float64) string { return strconv.FormatFloat(x, 'f', -1, 64) }
