package cell

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"example.com/dcled/catalog"
	"example.com/dcled/results"
)

// Setting returns the dimension of a setting that some schemes declare. It also stands for a dimension
// that only a later version knows.
func Setting(name string) *Dimension {
	return &Dimension{Name: name, Flag: name, Role: Variant, Optional: true, Label: name}
}

func isInTable(name string) bool {
	return slices.ContainsFunc(Dimensions, func(d *Dimension) bool { return d.Name == name })
}

// settingsOf returns the part of a key's Extra that no entry of the table claims.
func settingsOf(k results.Key) catalog.Settings {
	settings := catalog.Settings(k.Extra)
	for _, name := range settings.Names() {
		if isInTable(name) {
			settings = settings.With(name, "")
		}
	}
	return settings
}

// WithoutSettings returns k with all of its scheme's own settings at their defaults.
func WithoutSettings(k results.Key) results.Key {
	for _, d := range settingsNamed(settingsOf(k).Names()) {
		k = d.Without(k)
	}
	return k
}

// DimensionsOf returns the table of dimensions, and then the settings of some cells.
func DimensionsOf(keys ...results.Key) []*Dimension {
	names := map[string]bool{}
	for _, k := range keys {
		for _, name := range settingsOf(k).Names() {
			names[name] = true
		}
	}
	return append(slices.Clone(Dimensions), settingsNamed(slices.Sorted(maps.Keys(names)))...)
}

func settingsNamed(names []string) (settings []*Dimension) {
	for _, name := range names {
		if !isInTable(name) {
			settings = append(settings, Setting(name))
		}
	}
	return settings
}

// Defaults returns the optional dimensions that a scheme has, with their defaults.
func Defaults(entry catalog.Scheme) (defaults catalog.Settings) {
	if entry.PublicKey {
		defaults = defaults.With(Bits.Name, Bits.Default)
	}
	for _, s := range entry.Settings {
		defaults = defaults.With(s.Name, s.Default)
	}
	return defaults
}

// OfScheme drops the values that a cell's scheme ignores, so that it is measured once whatever they
// are. It also drops those that are the scheme's [Defaults].
func OfScheme(k results.Key, defaults catalog.Settings) results.Key {
	for _, d := range DimensionsOf(k) {
		usual := defaults.Text(d.Name)
		if d.Optional && (usual == "" || usual == d.Of(k)) {
			k = d.Without(k)
		}
	}
	return k
}

// CheckSettingName refuses a name that already has a meaning in a result's name or in cells.csv.
func CheckSettingName(name string) error {
	isTaken := slices.ContainsFunc(Dimensions, func(d *Dimension) bool { return d.Name == name || d.Flag == name })
	if isTaken || slices.Contains([]string{"op", "estimated", "samples", "quiet"}, name) {
		return fmt.Errorf("%q cannot be the name of a setting, since dcled uses it itself", name)
	}
	return nil
}

// CheckCatalog is [catalog.Catalog.Check] with [CheckSettingName].
func CheckCatalog(cat catalog.Catalog) error {
	for _, entry := range cat.Schemes {
		for _, s := range entry.Settings {
			if err := CheckSettingName(s.Name); err != nil {
				return fmt.Errorf("in the catalogue's scheme %q, %w", entry.Name, err)
			}
		}
	}
	return cat.Check()
}

// Settings returns the dimensions of the grid that are not in the table.
func (g Grid) Settings() []*Dimension { return settingsNamed(slices.Sorted(maps.Keys(g))) }

// checkSetting refuses a setting that none of the grid's schemes has, and a value that one of them
// does not take.
func (g Grid) checkSetting(d *Dimension, cat catalog.Catalog) error {
	chosen := g[Scheme.Name]
	var known []string
	used := false
	for _, entry := range cat.Schemes {
		for _, s := range entry.Settings {
			known = append(known, s.Name+" (of "+entry.Name+")")
			if s.Name != d.Name || !slices.Contains(chosen, entry.Name) && !slices.Contains(chosen, catalog.All) {
				continue
			}
			used = true
			if err := g.checkEach(d, s.Check); err != nil {
				return err
			}
		}
	}
	if used {
		return nil
	}
	advice := "no scheme in dcled list has any"
	if len(known) > 0 {
		advice = "the known ones are " + strings.Join(known, ", ")
	}
	return &ValueError{d, 0, fmt.Errorf("unknown setting %.80q for %s; %s", d.Name, strings.Join(chosen, ", "), advice)}
}
