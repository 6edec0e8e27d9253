package selftest

import (
	"errors"
	"fmt"

	"example.com/dcled/catalog"
	"example.com/dcled/field"
	"example.com/dcled/field/fieldtest"
	"example.com/dcled/internal/measure/outside"
	"example.com/dcled/schemes/schemetest"
)

// checkConformance runs the conformance suites on the entries that are not built in, or on the one that was asked for.
func (s *checklist) checkConformance(cat catalog.Catalog) {
	backends, schemes := outside.Backends(cat), outside.Schemes(cat)
	if s.only != "" {
		backends, schemes = cat.Backends, cat.Schemes
	}
	for _, entry := range backends {
		f, err := cat.NewField(entry.Name)
		if errors.Is(err, field.ErrUnavailable) {
			continue
		}
		check := func() error {
			if err != nil {
				return err
			}
			return fieldtest.Check(f)
		}
		s.run("back end "+entry.Name+": the conformance suite", check, entry.Name)
	}
	for _, entry := range schemes {
		for _, config := range variants(entry) {
			check := func() error {
				scheme, err := cat.NewScheme(config)
				switch {
				case err != nil:
					return err
				case entry.OneBatch:
					return schemetest.CheckOneBatch(scheme)
				}
				return schemetest.Check(scheme)
			}
			s.run(fmt.Sprintf("scheme %s%s at degree %d: the conformance suite", entry.Name, config.Settings, config.Degree), check, entry.Name)
		}
	}
}

// variants lists a scheme at each of its degrees, and with each word that one of its settings takes.
func variants(entry catalog.Scheme) (configs []catalog.Config) {
	for degree := 2; degree <= max(entry.MaxDegree, 2); degree++ {
		configs = append(configs, catalog.Config{Scheme: entry.Name, Degree: degree, Bits: keyBits})
	}
	for _, setting := range entry.Settings {
		for _, value := range setting.Values {
			if value != setting.Default {
				config := configs[0]
				config.Settings = config.Settings.With(setting.Name, value)
				configs = append(configs, config)
			}
		}
	}
	return configs
}
