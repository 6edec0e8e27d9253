package experiment

import (
	"cmp"
	"errors"
	"strconv"
	"time"

	"github.com/pelletier/go-toml/v2/unstable"

	"example.com/dcled/internal/cell"
	"example.com/dcled/internal/measure/plan"
	"example.com/dcled/results"
)

// gridKeys returns a key for each dimension that has a flag and for which suits is true. The keys store their
// values in grid.
func gridKeys(grid cell.Grid, suits func(*cell.Dimension) bool) keys {
	k := keys{}
	for _, d := range cell.Dimensions {
		if d.Flag != "" && suits(d) {
			k[d.Flag] = dimensionKey(grid, d)
		}
	}
	return k
}

func dimensionKey(grid cell.Grid, d *cell.Dimension) func(*value) error {
	return func(v *value) error {
		var values []string
		err := list(&values, valueOf(d))(v)
		grid[d.Name] = values
		return err
	}
}

// valueOf returns the parser of one value of a dimension.
func valueOf(d *cell.Dimension) func(*value) (string, error) {
	return func(v *value) (string, error) {
		var wrongType error
		switch d.Kind {
		case cell.Word:
			_, wrongType = text(v)
		case cell.Whole:
			_, wrongType = integer(v)
		case cell.Real:
			_, wrongType = number(v)
		case cell.Modulus:
			if v.kind != unstable.Integer {
				_, wrongType = text(v)
			}
		}
		parsed, err := d.Parse(v.text)
		return parsed, cmp.Or(wrongType, v.check(err))
	}
}

// readGroup reads a [[bench]] or a [[wait]], which may have the given keys besides those that both share.
func readGroup(c checker, table *value, k keys, group *plan.Group, limit *time.Duration) error {
	full := false
	k["set"] = func(v *value) error { return readSettings(v, group.Grid) }
	k["count"] = one(&group.Count, checked(plan.CheckCount))
	k["weight"] = one(&group.Weight, checked(plan.CheckWeight))
	k["threshold"] = one(&group.Threshold, threshold)
	k["limit"] = one(limit, duration)
	k["full"] = one(&full, boolean)
	if err := k.read(table, "in "+table.key); err != nil {
		return err
	}
	if full {
		*limit = plan.NoLimit
	}
	return locate(table, c.checkNames(group.Grid))
}

// readSettings reads a table such as { collusion = [1, 2] }. Only the catalogue knows what values fit.
func readSettings(table *value, grid cell.Grid) error {
	if table.kind != unstable.Table {
		return table.needs("a table, such as { name = [1, 2] }")
	}
	for _, v := range table.items {
		var values []string
		if err := cmp.Or(v.check(cell.CheckSettingName(v.key)), list(&values, wordOrNumber)(v)); err != nil {
			return err
		}
		grid[v.key] = values
	}
	return nil
}

func wordOrNumber(v *value) (string, error) {
	switch v.kind {
	case unstable.String, unstable.Bool:
		return v.text, nil
	case unstable.Integer:
		x, err := integer(v)
		return strconv.Itoa(x), err
	}
	return "", v.needs("a whole number, or text in quotes")
}

func readBench(c checker, table *value) (plan.Operations, error) {
	o := plan.DefaultOperations()
	o.AnyN = table.find(cell.N.Flag) == nil
	return readOperations(c, table, o)
}

// readPart reads a [[part]], which is a [[bench]] with other defaults.
func readPart(c checker, table *value) (plan.Operations, error) {
	return readOperations(c, table, plan.DefaultPart())
}

func readOperations(c checker, table *value, o plan.Operations) (plan.Operations, error) {
	k := gridKeys(o.Grid, func(d *cell.Dimension) bool { return !d.OnlyForWaits() })
	k["op"] = list(&o.Ops, operation)
	k["paired"] = one(&o.Paired, boolean)
	if err := readGroup(c, table, k, &o.Group, &o.Limit); err != nil {
		return o, err
	}
	return o, locate(table, o.Check())
}

func readWait(c checker, table *value) (plan.Waits, error) {
	w := plan.DefaultWaits()
	k := gridKeys(w.Grid, func(*cell.Dimension) bool { return true })
	k["store"] = one(&w.Store, boolean)
	k["sweep"] = one(&w.Sweep, duration)
	k["servers"] = list(&w.Cluster.Servers, text)
	k["timeout"] = one(&w.Cluster.Timeout, duration)
	k["tls-cert"] = one(&w.Cluster.Cert, path)
	k["tls-key"] = one(&w.Cluster.Key, path)
	k["tls-ca"] = one(&w.Cluster.CA, path)
	if err := readGroup(c, table, k, &w.Group, &w.Limit); err != nil {
		return w, err
	}
	return w, locate(table, w.Check())
}

func operation(v *value) (results.Op, error) {
	name, notText := text(v)
	op, unknown := plan.ParseOp(name)
	return op, cmp.Or(notText, v.check(unknown))
}

var threshold = percentage(plan.CheckThreshold)

func percentage(check func(float64) error) func(*value) (float64, error) {
	return func(v *value) (float64, error) {
		percent, notNumber := number(v)
		return percent, cmp.Or(notNumber, v.check(check(percent)))
	}
}

// locate puts a line number on an error: that of the value that the error is about, or else that of the table.
func locate(table *value, err error) error {
	if about, ok := errors.AsType[*cell.ValueError](err); ok {
		settings := cmp.Or(table.find("set"), new(value))
		if v := cmp.Or(settings.find(about.Dimension.Flag), table.find(about.Dimension.Flag)); v != nil {
			return v.elements()[about.Index].check(err)
		}
	}
	return table.check(err)
}
