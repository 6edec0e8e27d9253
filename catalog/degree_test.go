package catalog_test

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"example.com/dcled/catalog"
	"example.com/dcled/schemes/poly"
)

func TestDegreeErrorSuggestsAScheme(t *testing.T) {
	without := func(names ...string) catalog.Catalog {
		c := catalog.Builtin()
		c.Schemes = slices.DeleteFunc(c.Schemes, func(s catalog.Scheme) bool { return slices.Contains(names, s.Name) })
		return c
	}
	for _, c := range []struct {
		catalog catalog.Catalog
		scheme  string
		degree  int
		want    string
	}{
		{without(), "dcled", 3, "ds-dcled"},
		{without(), "vdcled", 3, "ds-vdcled"},
		{without(), "dced-paillier", 3, "dced-paillier-batched"},
		{without(), "dced-jl", 3, "dced-jl-batched"},
		{without(), "dced-jl-batched", 4, "ds-dcled"},
		{without(), "dcled", 1, ""},
		{without(), "dcled", poly.MaxDegree + 1, ""},
		{withScheme(scheme("mine")), "mine", 3, "ds-dcled"},
		{without("ds-vdcled"), "vdcled", 3, "voneshare"},
		{without("ds-vdcled", "voneshare", "vshamir"), "vdcled", 3, ""},
		{without("ds-dcled", "ds-vdcled", "ds-dcled-elim", "oneshare", "voneshare", "shamir", "vshamir"), "dcled", 4, ""}, // never the plaintext
	} {
		_, err := c.catalog.NewScheme(catalog.Config{Scheme: c.scheme, Degree: c.degree})
		if !errors.Is(err, poly.ErrDegree) {
			t.Fatalf("%s at degree %d: got %v", c.scheme, c.degree, err)
		}
		if _, got, _ := strings.Cut(err.Error(), "(try the scheme "); strings.TrimSuffix(got, ")") != c.want {
			t.Errorf("%v; want the suggestion %q", err, c.want)
		}
	}
}

func TestASuggestionKeepsTheCollusion(t *testing.T) {
	_, err := catalog.Builtin().NewScheme(catalog.Config{Scheme: "gradient", Degree: 4, Settings: "/collusion=2"})
	if err == nil || !strings.HasSuffix(err.Error(), "(try the scheme shamir)") {
		t.Errorf("got %v", err)
	}
}
