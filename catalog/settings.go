package catalog

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"

	"example.com/dcled/internal/partlist"
)

// A Setting is a choice that a scheme offers. dcled bench --set NAME=V1,V2 sweeps it, and the scheme's
// constructor finds the value in [Config.Settings].
type Setting struct {
	Name    string // up to 32 of a-z, 0-9 and "-", starting with a letter
	Summary string // one line, for dcled list
	Default string
	// Values lists the words that the setting takes. Without any, it takes whole numbers from 0 up,
	// and the constructor refuses those that are out of range.
	Values []string
}

// Settings holds values by name, written as in the name of a result: "/name=value/name=value".
// It is text so that a [Config] can be compared and sent.
type Settings string

// Names lists the settings that have a value.
func (s Settings) Names() []string { return partlist.Names(string(s)) }

// Text returns the value of a setting, or "" if it has none.
func (s Settings) Text(name string) string { return partlist.Value(string(s), name) }

// Number returns the value of a setting that takes whole numbers, or 0 if it has none.
func (s Settings) Number(name string) int {
	number, _ := strconv.Atoi(s.Text(name))
	return number
}

// With returns the settings with one value changed, or left out if that is "". Equal settings have
// equal text, since it sorts them by name.
func (s Settings) With(name, value string) Settings {
	return Settings(partlist.With(string(s), name, value))
}

var (
	validSettingName = regexp.MustCompile(`^[a-z][a-z0-9-]{0,31}$`)
	// A letter follows each "-", since benchstat takes a final "-8" for the number of processors.
	validWord   = regexp.MustCompile(`^[a-zA-Z0-9]([a-zA-Z0-9_.]|-[a-zA-Z]){0,31}$`)
	validNumber = regexp.MustCompile(`^(0|[1-9][0-9]{0,8})$`)
)

// Check refuses a value that the setting does not take.
func (s Setting) Check(value string) error {
	if len(s.Values) > 0 && !slices.Contains(s.Values, value) {
		return unknown("value of "+s.Name, value, s.Values)
	}
	if len(s.Values) == 0 && !validNumber.MatchString(value) {
		return fmt.Errorf("%s needs a whole number from 0 up, of at most 9 digits, not %.80q", s.Name, value)
	}
	return nil
}

func checkDeclared(settings []Setting) error {
	for i, s := range settings {
		if !validSettingName.MatchString(s.Name) {
			return fmt.Errorf(`a setting is named %.80q: a name is up to 32 of a-z, 0-9 and "-", and starts with a letter`, s.Name)
		}
		if slices.ContainsFunc(settings[:i], func(earlier Setting) bool { return earlier.Name == s.Name }) {
			return fmt.Errorf("two settings are named %q", s.Name)
		}
		for _, value := range s.Values {
			if !validWord.MatchString(value) {
				return fmt.Errorf(`the setting %q has the value %.80q: a value is a short word of letters, digits, "_", "." and "-", with a letter after each "-"`, s.Name, value)
			}
		}
		if err := s.Check(s.Default); err != nil {
			return fmt.Errorf("a setting's Default: %w", err)
		}
	}
	return nil
}

// complete checks the values that are given for a scheme, and adds the defaults of the others.
func (s Scheme) complete(given Settings) (all Settings, err error) {
	for _, setting := range s.Settings {
		value := cmp.Or(given.Text(setting.Name), setting.Default)
		if err := setting.Check(value); err != nil {
			return "", fmt.Errorf("%s: %w", s.Name, err)
		}
		all = all.With(setting.Name, value)
	}
	for _, name := range given.Names() {
		if all.Text(name) == "" {
			return "", fmt.Errorf("%s has no setting %.80q", s.Name, name)
		}
	}
	return all, nil
}
