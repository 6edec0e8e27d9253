package catalog

import (
	"strings"
	"testing"

	"example.com/dcled/field"
	"example.com/dcled/schemes"
	"example.com/dcled/schemes/dcled"
)

func TestSettingsHaveOneText(t *testing.T) {
	s := Settings("").With("b", "2").With("ab", "x").With("c", "3").With("c", "")
	if s != "/ab=x/b=2" || s.Number("b") != 2 || s.Text("ab") != "x" || s.Text("a") != "" {
		t.Errorf("got %q", s)
	}
}

func withSettings(got *Settings, settings ...Setting) Catalog {
	c := Builtin()
	c.Schemes = []Scheme{{Name: "dcled", Settings: settings, New: func(f field.Field, config Config) (schemes.Scheme, error) {
		*got = config.Settings
		return dcled.New(f), nil
	}}}
	return c
}

func TestAConstructorGetsEverySetting(t *testing.T) {
	var got Settings
	c := withSettings(&got, Setting{Name: "rounds", Default: "1"}, Setting{Name: "mode", Default: "a", Values: []string{"a", "two-pass"}})
	for given, want := range map[Settings]string{
		"":               "/mode=a/rounds=1",
		"/rounds=0":      "/mode=a/rounds=0",
		"/mode=two-pass": "/mode=two-pass/rounds=1",
		"/mode=b":        `unknown value of mode "b"; the known ones are a, two-pass`,
		"/rounds=-1":     "rounds needs a whole number",
		"/round=1":       `dcled has no setting "round"`,
	} {
		if _, err := c.NewScheme(Config{Scheme: "dcled", Settings: given}); err != nil {
			got = Settings(err.Error())
		}
		if !strings.Contains(string(got), want) {
			t.Errorf("%q: got %q, want %q", given, got, want)
		}
	}
}

func TestSettingsThatWouldSpoilAResultAreRefused(t *testing.T) {
	for want, settings := range map[string][]Setting{
		`named "a/b"`:       {{Name: "a/b", Default: "1"}},
		"two settings":      {{Name: "a", Default: "1"}, {Name: "a", Default: "2"}},
		`the value "x-8"`:   {{Name: "a", Default: "x-8", Values: []string{"x-8"}}},
		"setting's Default": {{Name: "a"}},
	} {
		if err := withSettings(nil, settings...).Check(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
