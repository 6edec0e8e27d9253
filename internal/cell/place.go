package cell

import (
	"strconv"

	"example.com/dcled/catalog"
	"example.com/dcled/results"
)

// A place is where a key holds a dimension's value. The value "" stands for the field's zero.
type place struct {
	get func(results.Key) string
	set func(results.Key, string) results.Key
}

func placeOf[T comparable](field func(*results.Key) *T, format func(T) string, parse func(string) T) place {
	get := func(k results.Key) string {
		var zero T
		if value := *field(&k); value != zero {
			return format(value)
		}
		return ""
	}
	set := func(k results.Key, value string) results.Key {
		*field(&k) = parse(value)
		return k
	}
	return place{get, set}
}

func word(field func(*results.Key) *string) place {
	same := func(s string) string { return s }
	return placeOf(field, same, same)
}

func whole(field func(*results.Key) *int) place { return placeOf(field, strconv.Itoa, parseWhole) }

// extra is a part of the key's Extra. A dimension that is newer than [results.Key] lives there, where
// programs that were written against a release find it.
func extra(name string) place {
	get := func(k results.Key) string { return catalog.Settings(k.Extra).Text(name) }
	set := func(k results.Key, value string) results.Key {
		if get(k) != value {
			k.Extra = string(catalog.Settings(k.Extra).With(name, value))
		}
		return k
	}
	return place{get, set}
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
