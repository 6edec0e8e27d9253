package catalog

import (
	"cmp"
	"fmt"

	"example.com/dcled/field"
	"example.com/dcled/internal/schemes/check"
	"example.com/dcled/schemes"
)

// checkDegree refuses a degree that a scheme does not take, and names one that does.
func (c Catalog) checkDegree(entry Scheme, config Config) error {
	err := check.Degree(entry.Name, config.Degree, entry.MaxDegree)
	// substitute builds the entry at degree 2, so asking it about that degree would never end.
	if config.Degree > max(entry.MaxDegree, 2) {
		if name := c.substitute(entry, config); name != "" {
			return fmt.Errorf("%w (try the scheme %s)", err, name)
		}
	}
	return err
}

// substitute returns the name of the scheme that is most like entry among those that take the
// configured degree, or "". It never suggests one that lacks the entry's encryption, collusion or
// verification, or that leaves the work to the client. In a tie, the earlier entry wins.
func (c Catalog) substitute(entry Scheme, config Config) (name string) {
	given := config.Settings
	info := func(scheme string, degree int) (schemes.Info, bool) {
		config := config
		config.Scheme = scheme
		config.Degree = degree
		config.Backend = Auto // the advice is the same on every back end
		config.Prime = field.Modulus{}
		config.Settings = ""
		if raised := given.Text(collusion.Name); raised != collusion.Default { // a scheme without the setting refuses it
			config.Settings = config.Settings.With(collusion.Name, raised)
		}
		s, err := c.NewScheme(config)
		if err != nil {
			return schemes.Info{}, false
		}
		return s.Info(), true
	}
	own, ok := info(entry.Name, 2)
	if !ok {
		return ""
	}
	best := -1
	for _, candidate := range c.Schemes {
		if cmp.Or(candidate.MaxDegree, 2) < config.Degree || candidate.Plaintext != entry.Plaintext {
			continue
		}
		if candidate.AtClient && !entry.AtClient {
			continue
		}
		other, ok := info(candidate.Name, config.Degree)
		if !ok || own.Verifiable && !other.Verifiable {
			continue
		}
		likeness := 0
		for _, same := range []bool{candidate.PublicKey == entry.PublicKey, other.Verifiable == own.Verifiable, other.Assumption == own.Assumption} {
			if same {
				likeness++
			}
		}
		if likeness > best {
			name = candidate.Name
			best = likeness
		}
	}
	return name
}
