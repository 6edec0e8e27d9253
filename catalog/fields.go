package catalog

import (
	"cmp"
	"fmt"
	"slices"

	"example.com/dcled/field"
)

// Backend returns the entry of the named back end, with its defaults filled in.
// For [Auto], [Paper] and "", which means Auto, it is the entry that they choose at the default prime.
func (c Catalog) Backend(name string) (Backend, error) {
	known := []string{Auto, Paper}
	for _, b := range c.Backends {
		if b.Name == name {
			b.ElementBytes, b.GateInputs = cmp.Or(b.ElementBytes, 32), cmp.Or(b.GateInputs, 150)
			b.MatrixBytes = cmp.Or(b.MatrixBytes, b.ElementBytes)
			return b, nil
		}
		known = append(known, b.Name)
	}
	if !isAlias(name) {
		return Backend{}, unknown("back end", name, known)
	}
	f, err := c.NewField(name)
	if err != nil {
		return Backend{}, err
	}
	return c.Backend(f.Name())
}

func isAlias(name string) bool { return name == "" || name == Auto || name == Paper }

// NewField returns the back end that [Catalog.Backend] finds, at its own prime.
func (c Catalog) NewField(name string) (field.Field, error) {
	return c.NewFieldAt(name, field.Modulus{})
}

// NewFieldAt is [Catalog.NewField] at a prime, as in [Config]. If the back end cannot take that, the
// error wraps [field.ErrUnavailable].
func (c Catalog) NewFieldAt(name string, prime field.Modulus) (field.Field, error) {
	if prime != (field.Modulus{}) {
		if _, err := field.NewPrime(prime.Big()); err != nil {
			return nil, err
		}
	}
	if isAlias(name) {
		return c.fastest(cmp.Or(name, Auto), prime)
	}
	b, err := c.Backend(name)
	if err != nil {
		return nil, err
	}
	return b.open(prime)
}

// fastest returns what [Auto] or [Paper] stands for. Unless a prime is asked for, it takes only back ends
// whose own is the default one.
func (c Catalog) fastest(alias string, prime field.Modulus) (field.Field, error) {
	ranked := slices.Clone(c.Backends)
	slices.SortStableFunc(ranked, func(a, b Backend) int { return cmp.Compare(b.Rank, a.Rank) })
	wanted := cmp.Or(prime, field.P128())
	for _, b := range ranked {
		if alias == Paper && !b.Textbook {
			continue
		}
		if f, err := b.open(prime); err == nil && f.Modulus() == wanted {
			return f, nil
		}
	}
	return nil, fmt.Errorf("%w: the catalogue has no back end at the prime %v for %q to choose", field.ErrUnavailable, wanted, alias)
}

// open returns the back end at a prime, or for zero at its own.
func (b Backend) open(prime field.Modulus) (field.Field, error) {
	if b.New == nil {
		return nil, fmt.Errorf("%s: it has no New function", b.Name)
	}
	f, err := b.checked(b.New())
	switch {
	case err != nil || prime == (field.Modulus{}) || prime == f.Modulus():
		return f, err
	case b.NewMod == nil:
		return nil, fmt.Errorf("%s: %w for another prime than its own", b.Name, field.ErrUnavailable)
	}
	if f, err = b.checked(b.NewMod(prime.Big())); err == nil && f.Modulus() != prime {
		return nil, fmt.Errorf("%s: its NewMod function was given the prime %v, and returned a field modulo %v", b.Name, prime, f.Modulus())
	}
	return f, err
}

// checked takes the results of one of the entry's constructors.
func (b Backend) checked(f field.Field, err error) (field.Field, error) {
	switch {
	case err != nil:
		return nil, fmt.Errorf("%s: %w", b.Name, err)
	case f == nil:
		return nil, fmt.Errorf("%s: its New function returned nil", b.Name)
	case f.Name() != b.Name: // its results would be recorded under another name
		return nil, fmt.Errorf("%s: the back end calls itself %.80q, but must have the name of its entry", b.Name, f.Name())
	}
	return f, nil
}

// Available returns the back ends that this machine and build can run, each at its own prime.
func (c Catalog) Available() []field.Field {
	var fields []field.Field
	for _, b := range c.Backends {
		if f, err := b.open(field.Modulus{}); err == nil {
			fields = append(fields, f)
		}
	}
	return fields
}
