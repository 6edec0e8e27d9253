// Package experiment reads an experiment file into a [plan.Plan]. The file is TOML, and its keys are the flags
// of dcled bench and dcled wait. docs/experiments.md describes the format.
//
// [Load] finds the file and parses it into a tree in which every value knows its line (tree.go). If it is not
// valid TOML, syntax.go explains the mistake. Each kind of table has a list of the keys that it allows
// (experiment.go, groups.go), and each key has a function that checks and stores its value (values.go). So
// every error can name its line.
package experiment

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"strings"
	"unicode/utf8"

	"example.com/dcled/catalog"
	"example.com/dcled/experiments"
	"example.com/dcled/internal/cell"
	"example.com/dcled/internal/measure/plan"
	"example.com/dcled/internal/textfile"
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

// LoadWithAnyNames is like [Load], but accepts any name for a scheme or a back end. It is for the gate, which
// runs other builds, and those may know names that this one does not.
func LoadWithAnyNames(nameOrPath string) (*Experiment, error) {
	return loadWith(checker{anyNames: true}, nameOrPath)
}

// A checker says which names a file may use.
type checker struct {
	catalog  catalog.Catalog
	anyNames bool
}

func (c checker) checkNames(grid cell.Grid) error {
	if c.anyNames {
		return nil
	}
	return grid.CheckNames(c.catalog)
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
	if err == nil && !utf8.Valid(text) { // TOML allows nothing else, even in a comment
		err = textfile.ErrNotUTF8
	}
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
	p := plan.New()
	first := plan.Stage{Name: "experiment"}
	top := stageKeys(c, &first)
	top["format"] = func(*value) error { return nil }
	top["title"] = one(&p.Title, text)
	top["against"] = one(&p.Against, wordOrNumber)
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
		return p, root.errorf("nothing to measure: an experiment needs a [[bench]] or a [[wait]]")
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

func isEmpty(s plan.Stage) bool { return len(s.Operations)+len(s.Waits) == 0 }

// stageKeys returns the keys of a stage. They are allowed at the top of the file too, where they make a first
// stage.
func stageKeys(c checker, s *plan.Stage) keys {
	benches := func(read func(checker, *value) (plan.Operations, error)) func(*value) error {
		return func(tables *value) error {
			var more []plan.Operations
			err := list(&more, func(v *value) (plan.Operations, error) { return read(c, v) })(tables)
			s.Operations = append(s.Operations, more...)
			return err
		}
	}
	return keys{
		"budget": one(&s.Budget, duration),
		"bench":  benches(readBench),
		"wait":   list(&s.Waits, func(v *value) (plan.Waits, error) { return readWait(c, v) }),
		"part":   benches(readPart),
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
