package cell

import (
	"fmt"

	"example.com/dcled/catalog"
	"example.com/dcled/field"
	"example.com/dcled/results"
)

// Facts describes a scheme at degree 2 and with its default settings, for dcled list and for a result file's header.
func Facts(cat catalog.Catalog, c catalog.Config) (results.Scheme, error) {
	entry, err := cat.Scheme(c.Scheme)
	if err != nil {
		return results.Scheme{}, err
	}
	c.Degree = 2
	c.Settings = ""
	scheme, err := cat.NewScheme(c)
	if err != nil {
		return results.Scheme{}, err
	}
	info := scheme.Info()
	facts := results.Scheme{
		Name: entry.Name, Title: entry.Title, Summary: entry.Summary, Plaintext: entry.Plaintext, MaxDegree: entry.MaxDegree,
		Servers: info.Servers, Verifiable: info.Verifiable, Assumption: info.Assumption, Messages: Space(info.Modulus),
		Settings: string(Defaults(entry)),
	}
	f, err := cat.NewFieldAt(c.Backend, c.Prime)
	if err == nil && f.Modulus() != info.Modulus {
		facts.OwnMessageBits = info.Modulus.Bits()
	}
	return facts, err
}

// Space describes a message space, whose size is a prime or a power of two.
func Space(m field.Modulus) string {
	if m[0]%2 == 0 {
		return fmt.Sprintf("mod 2^%d", m.Bits())
	}
	return fmt.Sprintf("%d-bit prime", m.Bits())
}
