package catalog

import (
	"fmt"

	"example.com/dcled/field"
	"example.com/dcled/internal/results"
)

// Facts describes a scheme at degree 2. Both dcled list and the report's table
// of schemes come from here.
func Facts(c Config) (results.Scheme, error) {
	entry, err := Lookup(c.Scheme)
	if err != nil {
		return results.Scheme{}, err
	}
	c.Degree = 2
	scheme, err := New(c)
	if err != nil {
		return results.Scheme{}, err
	}
	info := scheme.Info()
	return results.Scheme{
		Name: entry.Name, Servers: info.Servers, Verifiable: info.Verifiable, MaxDegree: entry.MaxDegree,
		Assumption: info.Assumption, Messages: Space(info.Modulus),
	}, nil
}

// Space describes a message space, whose size is a prime or a power of two.
func Space(m field.Modulus) string {
	if m[0]%2 == 0 {
		return fmt.Sprintf("mod 2^%d", m.Bits())
	}
	return fmt.Sprintf("%d-bit prime", m.Bits())
}
