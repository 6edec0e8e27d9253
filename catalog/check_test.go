package catalog_test

import (
	"strings"
	"testing"

	"example.com/dcled/catalog"
	"example.com/dcled/field"
	"example.com/dcled/field/u128"
	"example.com/dcled/schemes"
	"example.com/dcled/schemes/dcled"
	"example.com/dcled/schemes/masked"
)

type renamed struct {
	field.Field
	name string
}

func (f renamed) Name() string { return f.name }

func backend(name string) catalog.Backend {
	return catalog.Backend{Name: name, New: func() (field.Field, error) { return renamed{u128.New(), name}, nil }}
}

func scheme(name string) catalog.Scheme {
	return catalog.Scheme{Name: name, New: func(f field.Field, _ catalog.Config) (schemes.Scheme, error) {
		return masked.New(name, f, dcled.Spec())
	}}
}

func withBackend(b catalog.Backend) catalog.Catalog {
	c := catalog.Builtin()
	c.Backends = append(c.Backends, b)
	return c
}

func withScheme(s catalog.Scheme) catalog.Catalog {
	c := catalog.Builtin()
	c.Schemes = append(c.Schemes, s)
	return c
}

func expectError(t *testing.T, err error, want string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got %v, want an error with %q", err, want)
	}
}

func TestCheck(t *testing.T) {
	// A scheme and a back end may share a name.
	for _, c := range []catalog.Catalog{catalog.Builtin(), withScheme(scheme("u128")), withBackend(backend("a-b_c.9")), withBackend(backend(strings.Repeat("a", 32)))} {
		if err := c.Check(); err != nil {
			t.Error(err)
		}
	}
	expectError(t, withBackend(backend("u128")).Check(), `two back ends named "u128"`)
	expectError(t, withScheme(scheme("dcled")).Check(), `two schemes named "dcled"`)
	for want, names := range map[string][]string{
		"a name is up to 32": {"", "Mine", "9lives", "a/b", "a,b", "a=b", "a b", "mine\n", "né", strings.Repeat("a", 33)},
		"reserved":           {catalog.All, catalog.Auto, catalog.Paper},
	} {
		for _, name := range names {
			expectError(t, withBackend(backend(name)).Check(), want)
			expectError(t, withScheme(scheme(name)).Check(), want)
		}
	}
	expectError(t, withBackend(catalog.Backend{Name: "mine"}).Check(), `back end "mine" has no New function`)
	expectError(t, withScheme(catalog.Scheme{Name: "mine"}).Check(), `scheme "mine" has no New function`)
	for _, degree := range []int{-1, 1, 9} {
		s := scheme("mine")
		s.MaxDegree = degree
		expectError(t, withScheme(s).Check(), `MaxDegree of the catalogue's scheme "mine"`)
	}
}

func TestCheckRefusesNegativeLimits(t *testing.T) {
	for _, s := range []catalog.Scheme{
		{MaxInputs: -1}, {Memory: &catalog.Memory{Shares: -1}}, {Memory: &catalog.Memory{Program: -1}}, {Memory: &catalog.Memory{Scratch: -1}},
	} {
		s.Name, s.New = "mine", scheme("mine").New
		expectError(t, withScheme(s).Check(), `scheme "mine" has a negative`)
	}
	for _, b := range []catalog.Backend{{ElementBytes: -1}, {MatrixBytes: -1}, {GateInputs: -1}} {
		b.Name, b.New = "mine", backend("mine").New
		expectError(t, withBackend(b).Check(), `back end "mine" has a negative`)
	}
}

func TestWhatAnEntryBuildsHasItsName(t *testing.T) {
	b, s := backend("theirs"), scheme("theirs")
	b.Name, s.Name = "mine", "mine"
	expectError(t, second(withBackend(b).NewField("mine")), `mine: the back end calls itself "theirs"`)
	expectError(t, second(withScheme(s).NewScheme(catalog.Config{Scheme: "mine"})), `mine: the scheme calls itself "theirs"`)
	if got, want := len(withBackend(b).Available()), len(catalog.Builtin().Available()); got != want {
		t.Errorf("%d back ends are available, want %d", got, want)
	}

	b.New = func() (field.Field, error) { return nil, nil }
	s.New = func(field.Field, catalog.Config) (schemes.Scheme, error) { return nil, nil }
	expectError(t, second(withBackend(b).NewField("mine")), "returned nil")
	expectError(t, second(withScheme(s).NewScheme(catalog.Config{Scheme: "mine"})), "returned nil")
}

func TestAnEntryThatIgnoresItsConfig(t *testing.T) {
	s := scheme("mine")
	s.MaxDegree, s.PublicKey = 3, true
	c := withScheme(s)
	must(c.NewScheme(catalog.Config{Scheme: "mine"}))
	expectError(t, second(c.NewScheme(catalog.Config{Scheme: "mine", Degree: 3})), "built a scheme of degree 2")
	expectError(t, second(c.NewScheme(catalog.Config{Scheme: "mine", Bits: 1 << 30})), "a key of 1073741824 bits")
}

func TestOnlyAHigherRankTakesOverAutoAndPaper(t *testing.T) {
	for _, alias := range []string{catalog.Auto, catalog.Paper} {
		builtin := must(catalog.Builtin().Backend(alias))
		for rank, want := range map[int]string{0: builtin.Name, builtin.Rank: builtin.Name, builtin.Rank + 1: "mine"} {
			b := backend("mine")
			b.Rank, b.Textbook = rank, true
			if got := must(withBackend(b).Backend(alias)).Name; got != want {
				t.Errorf("beside a back end of rank %d, %s is %s, want %s", rank, alias, got, want)
			}
		}
	}
}

// A program that uses the library alone may never call Check.
func TestUncheckedEntriesGiveErrors(t *testing.T) {
	noBackend := withBackend(catalog.Backend{Name: "mine", Rank: 1000})
	expectError(t, second(noBackend.NewField("mine")), "mine: it has no New function")
	if _, err := noBackend.NewField(catalog.Auto); err != nil {
		t.Error(err)
	}
	expectError(t, second(withScheme(catalog.Scheme{Name: "mine"}).NewScheme(catalog.Config{Scheme: "mine"})), "mine: it has no New function")

	linear := scheme("mine")
	linear.MaxDegree = 1
	expectError(t, second(withScheme(linear).NewScheme(catalog.Config{Scheme: "mine"})), "limit of 1")
}
