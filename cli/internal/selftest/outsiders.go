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

// checkOutsiders runs the conformance suites on the entries that are not built in.
func (s *checklist) checkOutsiders(cat catalog.Catalog) {
	for _, entry := range outside.Backends(cat) {
		f, err := cat.NewField(entry.Name)
		if errors.Is(err, field.ErrUnavailable) {
			continue
		}
		if err == nil {
			err = fieldtest.Check(f)
		}
		s.report("back end "+entry.Name+": the conformance suite", err)
	}
	for _, entry := range outside.Schemes(cat) {
		for _, config := range variants(entry) {
			scheme, err := cat.NewScheme(config)
			switch {
			case err != nil:
			case entry.OneBatch:
				err = schemetest.CheckOneBatch(scheme)
			default:
				err = schemetest.Check(scheme)
			}
			s.report(fmt.Sprintf("scheme %s%s at degree %d: the conformance suite", entry.Name, config.Settings, config.Degree), err)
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
