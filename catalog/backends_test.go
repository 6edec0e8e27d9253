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
	"example.com/dcled/schemes/schemetest"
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
			if slices.Contains([]string{"big", "flint", "prio128", "goldilocks", "mamabear"}, b.Name) {
				shorttest.Field(t, f)
			} else {
				fieldtest.Run(t, f)
			}
		})
	}
}

// primes has each size of word and of encoding, with and without a special form, and those next to the limits.
var primes = []string{
	"32771", "65537", "15*2^27+1", "2^32-5", "2^61-1", "0x85b3f83a0022c7ad", "2^64-59",
	"2^64+13", "2^89-1", "0x8e378993e427c805e459b605", "0x1f97103e109db0a864117b4ed8c901d", "2^127-1", "2^127+29", "0xa818614dd0674a8ae4e179680f460dcb", "2^128-173",
	"2^128+51", "0xa4eea95044bff766bbc4c4a3e1cacc068ecef95b", "2^192-237", "2^192+133", "2^255-19", "0xbf680eb4b310a207bdd7d3e011948a218f73dc8de30fed67a4e41d6ac336c7af", "2^256-189",
}

func TestAnyPrime(t *testing.T) {
	for _, b := range catalog.Builtin().Backends {
		if b.NewMod == nil {
			continue
		}
		t.Run(b.Name, func(t *testing.T) {
			if _, err := b.New(); err != nil {
				t.Skip(err)
			}
			t.Parallel()
			limit := map[string]int{"u64": 64, "u128": 128, "adx": 128, "avx2": 128, "ifma": 128}[b.Name]
			for i, text := range primes {
				prime := must(field.ParsePrime(text))
				f, err := catalog.Builtin().NewFieldAt(b.Name, prime)
				switch {
				case limit > 0 && prime.Bits() > limit:
					if !errors.Is(err, field.ErrUnavailable) {
						t.Errorf("%s: got error %v", text, err)
					}
					continue
				case err != nil:
				case !testing.Short():
					err = fieldtest.Check(f)
				case limit > 0 || i%2 == 0 || b.Name == "u256": // the libraries have no code of ours for each size
					err = fieldtest.CheckBriefly(f)
				}
				if err != nil {
					t.Errorf("%s: %v", text, err)
				}
			}
		})
	}
}

func TestSchemesAtAnyPrime(t *testing.T) {
	for _, text := range []string{"65537", "2^61-1", "2^89-1", "2^127-1", "0xa4eea95044bff766bbc4c4a3e1cacc068ecef95b", "2^256-189"} {
		for _, name := range []string{"vdcled", "gradient", "fetch"} {
			s := must(catalog.Builtin().NewScheme(catalog.Config{Scheme: name, Prime: must(field.ParsePrime(text))}))
			if s.Info().Modulus != must(field.ParsePrime(text)) {
				t.Errorf("%s at %s has the modulus %v", name, text, s.Info().Modulus)
			}
			if err := schemetest.Check(s); err != nil {
				t.Errorf("%s at %s: %v", name, text, err)
			}
		}
	}
}

func TestAutoTakesThePrime(t *testing.T) {
	cat := catalog.Builtin()
	for text, want := range map[string]string{"2^61-1": "u64", "2^127-1": must(cat.NewField(catalog.Auto)).Name(), "2^130-5": "u256"} {
		if got := must(cat.NewFieldAt(catalog.Auto, must(field.ParsePrime(text)))).Name(); got != want {
			t.Errorf("%s: auto chose %s, want %s", text, got, want)
		}
	}
	if _, err := cat.NewFieldAt("bn254", field.Modulus{65537}); !errors.Is(err, field.ErrUnavailable) {
		t.Errorf("bn254 at another prime: got error %v", err)
	}
	if _, err := cat.NewFieldAt(catalog.Auto, field.Modulus{65535}); err == nil || errors.Is(err, field.ErrUnavailable) {
		t.Errorf("a composite: got error %v", err)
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
