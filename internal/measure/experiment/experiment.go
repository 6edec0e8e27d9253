// Package experiment reads experiment files: TOML whose keys are the flags of
// dcled bench and dcled wait. docs/experiments.md describes the format.
package experiment

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"strings"
	"time"

	"example.com/dcled/catalog"
	"example.com/dcled/experiments"
	"example.com/dcled/internal/measure/plan"
	"example.com/dcled/internal/server/cluster"
	"example.com/dcled/internal/server/node"
	"example.com/dcled/internal/textfile"
	"example.com/dcled/results"
)

// Format is the newest version of the file format. A file that states none has format 1.
const Format = 1

const (
	extension   = ".toml"
	maxFileSize = 64 << 10
)

// An Experiment is a checked file.
type Experiment struct {
	BuiltIn bool
	Text    []byte // in UTF-8, without a byte-order mark
	Plan    plan.Plan
}

// BuiltIn returns the names of the experiments in the binary.
func BuiltIn() []string {
	names, _ := fs.Glob(experiments.Files(), "*"+extension) // only a bad pattern fails
	for i := range names {
		names[i] = strings.TrimSuffix(names[i], extension)
	}
	return names
}

// Load reads the built-in experiment of that name or else the file at that path.
// An error about the content starts with the path and the line.
func Load(cat catalog.Catalog, nameOrPath string) (*Experiment, error) {
	return loadWith(checker{catalog: cat}, nameOrPath)
}

// LoadWithAnyNames is [Load] for the gate, whose builds have catalogues of their own.
// It takes any name for a scheme or a back end.
func LoadWithAnyNames(nameOrPath string) (*Experiment, error) {
	return loadWith(checker{anyNames: true}, nameOrPath)
}

// A checker says which names a file may use.
type checker struct {
	catalog  catalog.Catalog
	anyNames bool
}

// strip drops the names that are not to be checked.
func (c checker) strip(s plan.Subjects) plan.Subjects {
	if c.anyNames {
		s.Schemes, s.Backends = nil, nil
	}
	return s
}

func loadWith(c checker, nameOrPath string) (*Experiment, error) {
	e := &Experiment{BuiltIn: true}
	var err error
	if e.Text, err = fs.ReadFile(experiments.Files(), nameOrPath+extension); err != nil {
		e.BuiltIn = false
		if e.Text, err = readFile(nameOrPath); err != nil {
			return nil, err
		}
	}
	if e.Plan, err = parse(c, e.Text); err != nil {
		return nil, fmt.Errorf("%s:%w", nameOrPath, err)
	}
	return e, nil
}

func readFile(path string) ([]byte, error) {
	f, err := os.Open(path)
	if errors.Is(err, fs.ErrNotExist) && !strings.ContainsAny(path, `./\`) {
		return nil, fmt.Errorf("unknown profile %.80q; the known ones are %s, or give the path of an experiment file", path, strings.Join(BuiltIn(), ", "))
	}
	if err != nil {
		return nil, err
	}
	defer f.Close()
	text, err := textfile.ReadAll(f, maxFileSize)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return text, nil
}

func parse(c checker, data []byte) (plan.Plan, error) {
	root, err := parseTree(data)
	if err != nil {
		return plan.Plan{}, err
	}
	// Check the format first, since a newer one may have keys that this version does not know.
	if v := root.find("format"); v != nil {
		if _, err := checked(checkFormat)(v); err != nil {
			return plan.Plan{}, err
		}
	}
	p, first := plan.New(), plan.Stage{Name: "experiment"}
	top := stageKeys(c, &first)
	top["format"] = func(*value) error { return nil }
	top["title"] = one(&p.Title, text)
	top["seed"] = one(&p.Seed, seed)
	top["count"] = one(&p.Count, checked(plan.CheckCount))
	top["least"] = one(&p.Least, checked(plan.CheckCount))
	top["precision"] = one(&p.Precision, percentage(plan.CheckPrecision))
	top["sample"] = one(&p.Sample, duration)
	top["forecast"] = one(&p.Forecast, duration)
	top["check-estimates"] = one(&p.CheckEstimates, boolean)
	top["threshold"] = one(&p.Threshold, threshold)
	top["stage"] = list(&p.Stages, func(v *value) (plan.Stage, error) { return readStage(c, v) })
	if err := top.read(root, "at the top of the file"); err != nil {
		return p, err
	}
	if p.Least > p.Count {
		return p, root.find("least").errorf("least is %d, which is more than the count of %d", p.Least, p.Count)
	}
	switch {
	case !isEmpty(first):
		p.Stages = append([]plan.Stage{first}, p.Stages...)
	case len(p.Stages) == 0:
		return p, root.errorf("nothing to measure: an experiment needs a [[bench]] or a [[wait]], or for the gate a [[part]]")
	case first.Budget != 0:
		return p, root.find("budget").errorf("this budget is for a [[bench]] or [[wait]] outside any stage, and there is none; give each [[stage]] its own")
	}
	return p, nil
}

func checkFormat(version int) error {
	if version < 1 || version > Format {
		return fmt.Errorf("format %d is not one that this dcled reads; the newest is %d", version, Format)
	}
	return nil
}

func isEmpty(s plan.Stage) bool { return len(s.Grids)+len(s.Waits)+len(s.Parts) == 0 }

// stageKeys are allowed at the top of the file too, where they make a first stage.
func stageKeys(c checker, s *plan.Stage) keys {
	return keys{
		"budget": one(&s.Budget, duration),
		"bench":  list(&s.Grids, func(v *value) (plan.Grid, error) { return readBench(c, v) }),
		"wait":   list(&s.Waits, func(v *value) (plan.Waits, error) { return readWait(c, v) }),
		"part":   list(&s.Parts, func(v *value) (plan.Parts, error) { return readPart(c, v) }),
	}
}

func readStage(c checker, table *value) (plan.Stage, error) {
	s := plan.Stage{Name: fmt.Sprint("stage at line ", table.line)}
	k := stageKeys(c, &s)
	k["name"] = one(&s.Name, text)
	if err := k.read(table, "in a stage"); err != nil || !isEmpty(s) {
		return s, err
	}
	return s, table.errorf("this stage measures nothing: it needs a [[stage.bench]] or a [[stage.wait]]")
}

// subjectKeys are those that bench and wait share.
func subjectKeys(s *plan.Subjects, limit *time.Duration, full *bool) keys {
	return keys{
		"scheme": list(&s.Schemes, text), "backend": list(&s.Backends, text),
		"n": list(&s.N, integer), "terms": list(&s.Terms, integer), "degree": list(&s.Degrees, integer),
		"bits": list(&s.Bits, integer), "threads": list(&s.Threads, integer), "program": list(&s.Programs, text),
		"count": one(&s.Count, checked(plan.CheckCount)), "weight": one(&s.Weight, checked(plan.CheckWeight)),
		"limit": one(limit, duration), "full": one(full, boolean), "threshold": one(&s.Threshold, threshold),
	}
}

func readBench(c checker, table *value) (plan.Grid, error) {
	g, full := plan.DefaultGrid(), false
	k := subjectKeys(&g.Subjects, &g.Limit, &full)
	k["op"] = list(&g.Ops, operation(plan.ParseOp))
	if err := k.read(table, "in bench"); err != nil {
		return g, err
	}
	if full {
		g.Limit = plan.NoLimit
	}
	g.AnyN = table.find("n") == nil
	return g, locate(table, c.strip(g.Subjects).Check(c.catalog))
}

func readWait(c checker, table *value) (plan.Waits, error) {
	w, full := plan.DefaultWaits(), false
	k := subjectKeys(&w.Subjects, &w.Limit, &full)
	k["requests"], k["rate"], k["sweep"] = list(&w.Requests, integer), list(&w.Rates, number), one(&w.Sweep, duration)
	k["transport"] = one(&w.Cluster.Transport, func(v *value) (cluster.Transport, error) {
		name, notText := text(v)
		_, unknown := cluster.Options{Transport: cluster.Transport(name)}.Resolve()
		return cluster.Transport(name), cmp.Or(notText, v.check(unknown))
	})
	k["workers"] = one(&w.Cluster.Workers, checked(node.CheckWorkers))
	k["servers"], k["timeout"] = list(&w.Cluster.Servers, text), one(&w.Cluster.Timeout, duration)
	k["tls-cert"], k["tls-key"], k["tls-ca"] = one(&w.Cluster.Cert, text), one(&w.Cluster.Key, text), one(&w.Cluster.CA, text)
	if err := k.read(table, "in wait"); err != nil {
		return w, err
	}
	if full {
		w.Limit = plan.NoLimit
	}
	stripped := w
	stripped.Subjects = c.strip(w.Subjects)
	return w, locate(table, stripped.Check(c.catalog))
}

func readPart(c checker, table *value) (plan.Parts, error) {
	p := plan.DefaultParts()
	k := keys{
		"op": list(&p.Ops, operation(plan.ParsePart)), "scheme": list(&p.Schemes, text), "backend": list(&p.Backends, text),
		"n": list(&p.N, integer), "threshold": one(&p.Threshold, threshold),
	}
	if err := k.read(table, "in part"); err != nil {
		return p, err
	}
	return p, locate(table, plan.Parts{Subjects: c.strip(p.Subjects)}.Check(c.catalog))
}

func operation(parse func(string) (results.Op, error)) func(*value) (results.Op, error) {
	return func(v *value) (results.Op, error) {
		name, notText := text(v)
		op, unknown := parse(name)
		return op, cmp.Or(notText, v.check(unknown))
	}
}

var threshold = percentage(plan.CheckThreshold)

func percentage(check func(float64) error) func(*value) (float64, error) {
	return func(v *value) (float64, error) {
		percent, notNumber := number(v)
		return percent, cmp.Or(notNumber, v.check(check(percent)))
	}
}

// locate gives an error the line of the value that it is about, or else of its table.
func locate(table *value, err error) error {
	if about, ok := errors.AsType[*plan.ValueError](err); ok {
		if v := table.find(about.Key); v != nil {
			return v.elements()[about.Index].check(err)
		}
	}
	return table.check(err)
}
