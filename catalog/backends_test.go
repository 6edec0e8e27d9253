package catalog_test

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"example.com/dcled/catalog"
	"example.com/dcled/field"
	"example.com/dcled/field/fieldtest"
	"example.com/dcled/internal/shorttest"
)

func TestBackends(t *testing.T) {
	for _, b := range catalog.Builtin().Backends {
		t.Run(b.Name, func(t *testing.T) {
			f, err := b.New()
			if errors.Is(err, field.ErrUnavailable) {
				t.Skip(err)
			}
			t.Parallel()
			if err != nil || f.Name() != b.Name {
				t.Fatalf("got %v, %v", f, err)
			}
			// None of these has a kernel of ours, and the last two share their adapter with two others.
			if slices.Contains([]string{"big", "prio128", "goldilocks", "mamabear"}, b.Name) {
				shorttest.Field(t, f)
			} else {
				fieldtest.Run(t, f)
			}
		})
	}
}

func TestThreads(t *testing.T) {
	fieldtest.Run(t, field.Parallel(must(catalog.Builtin().NewField(catalog.Auto)), 3))
}

func TestAutoIsTheFastestAtTheDefaultPrime(t *testing.T) {
	for _, name := range []string{"ifma", "avx2", "adx", "u128"} {
		if _, err := catalog.Builtin().NewField(name); err == nil {
			if got := must(catalog.Builtin().NewField(catalog.Auto)).Name(); got != name {
				t.Errorf("auto chose %s, want %s", got, name)
			}
			return
		}
	}
	t.Error("u128 is unavailable")
}

func TestRefusedConfigs(t *testing.T) {
	for want, c := range map[string]catalog.Config{
		`unknown scheme "dcld"; the known ones are plain, dcled, vdcled`: {Scheme: "dcld"},
		`unknown back end "avx"; the known ones are auto, paper, big`:    {Scheme: "dcled", Backend: "avx"},
		"degree 3: dcled takes only degree 2":                            {Scheme: "dcled", Degree: 3},
		"degree 9: ds-dcled takes from 2 up to its limit of 8":           {Scheme: "ds-dcled", Degree: 9},
		"-1 threads": {Scheme: "dcled", Threads: -1},
	} {
		if _, err := catalog.Builtin().NewScheme(c); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%+v: got %v, want %s", c, err, want)
		}
	}
}
