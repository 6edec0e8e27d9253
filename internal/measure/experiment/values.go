package experiment

import (
	"maps"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"

	"github.com/pelletier/go-toml/v2/unstable"
)

// keys holds, for each key that a table may have, the function that stores its value.
type keys map[string]func(*value) error

// read stores every value of a table, in the order of the file.
func (k keys) read(table *value, where string) error {
	if table.kind != unstable.Table {
		return table.needs("a table, such as [[" + table.key + "]]")
	}
	for _, v := range table.items {
		store, known := k[v.key]
		if !known {
			return v.errorf("unknown key %.80q %s; the known ones are %s", v.key, where, strings.Join(slices.Sorted(maps.Keys(k)), ", "))
		}
		if err := store(v); err != nil {
			return err
		}
	}
	return nil
}

// one returns the function for a key that takes a single value. That function parses the value and stores it in
// *to.
func one[T any](to *T, parse func(*value) (T, error)) func(*value) error {
	return func(v *value) (err error) {
		*to, err = parse(v)
		return err
	}
}

// list is like [one], for a key that takes a list. A single value stands for a list of one.
func list[T any](to *[]T, parse func(*value) (T, error)) func(*value) error {
	return func(v *value) error {
		if len(v.elements()) == 0 {
			return v.errorf("%s is an empty list", v.key)
		}
		*to = nil
		for _, element := range v.elements() {
			x, err := parse(element)
			if err != nil {
				return err
			}
			*to = append(*to, x)
		}
		return nil
	}
}

func (v *value) elements() []*value {
	if v.kind == unstable.Array {
		return v.items
	}
	return []*value{v}
}

// needs is the error for a value of the wrong type.
func (v *value) needs(what string) error {
	switch v.kind {
	case unstable.Table:
		return v.errorf("%s needs %s, not a table", v.key, what)
	case unstable.Array:
		return v.errorf("%s needs %s, not a list", v.key, what)
	case unstable.String:
		return v.errorf("%s needs %s, not the text %.80q", v.key, what, v.text)
	}
	return v.errorf("%s needs %s, not %.80s", v.key, what, v.text)
}

// check puts the value's line on an error.
func (v *value) check(err error) error {
	if err != nil {
		return &lineError{v.line, err}
	}
	return nil
}

func text(v *value) (string, error) {
	if v.kind != unstable.String {
		return "", v.needs("text in quotes")
	}
	return v.text, nil
}

// path reads a file's path. It refuses control characters, which are what TOML makes of a Windows path in
// double quotes, such as the tab in "C:\tls".
func path(v *value) (string, error) {
	if v.kind == unstable.String && strings.ContainsFunc(v.text, unicode.IsControl) {
		return "", v.errorf("%s is %.80q: a backslash in double quotes starts an escape, so put a Windows path in single quotes", v.key, v.text)
	}
	return text(v)
}

func boolean(v *value) (bool, error) {
	if v.kind != unstable.Bool {
		return false, v.needs("true or false")
	}
	return v.text == "true", nil
}

func integer(v *value) (int, error) {
	x, err := strconv.ParseInt(v.text, 0, strconv.IntSize) // base 0 reads TOML's 1_000 and 0x10
	if v.kind != unstable.Integer || err != nil {
		return 0, v.needs("a whole number")
	}
	return int(x), nil
}

// checked returns a parser of whole numbers that pass a check.
func checked(check func(int) error) func(*value) (int, error) {
	return func(v *value) (int, error) {
		x, err := integer(v)
		if err != nil {
			return 0, err
		}
		return x, v.check(check(x))
	}
}

func seed(v *value) (uint64, error) {
	x, err := strconv.ParseInt(v.text, 0, 64)
	if v.kind != unstable.Integer || err != nil || x < 0 {
		return 0, v.needs("a whole number of 0 or more")
	}
	return uint64(x), nil
}

func number(v *value) (float64, error) {
	if v.kind == unstable.Integer {
		x, err := integer(v)
		return float64(x), err
	}
	x, err := strconv.ParseFloat(strings.ReplaceAll(v.text, "_", ""), 64)
	if v.kind != unstable.Float || err != nil {
		return 0, v.needs("a number")
	}
	return x, nil
}

// maxDuration keeps sums of budgets far from overflowing.
const maxDuration = 1000 * time.Hour

func duration(v *value) (time.Duration, error) {
	d, err := time.ParseDuration(v.text)
	if v.kind != unstable.String || err != nil || d < 0 || d > maxDuration {
		return 0, v.needs(`a time in quotes, such as "500ms", "30s" or "2m", from "0s" to "1000h"`)
	}
	return d, nil
}
