package cli

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"time"

	"example.com/dcled/catalog"
	"example.com/dcled/internal/gate"
	"example.com/dcled/internal/gate/checkout"
	"example.com/dcled/internal/measure/experiment"
	"example.com/dcled/internal/measure/machine"
	"example.com/dcled/internal/measure/plan"
	"example.com/dcled/internal/measure/quiet"
)

// gateFlags says what the gate's commands build and compare.
type gateFlags struct {
	Profile   string         `default:"gate" placeholder:"FILE" help:"An experiment file that chooses the benchmarks and their thresholds (default: the built-in ${default})."`
	Filter    *regexp.Regexp `placeholder:"REGEXP" help:"Run only the benchmarks whose names match."`
	Threshold *percent       `placeholder:"PERCENT" help:"The slowdown that counts as a regression, for benchmarks without a threshold of their own (default: the experiment file's, or 3)."`
	Accept    []string       `sep:"none" placeholder:"REGEXP" help:"Accept that the benchmarks whose names match are slower, larger or gone, as the commit trailer Gate-Accept does."`
	Budget    time.Duration  `default:"115s" help:"Time limit for comparing two versions, not counting the time to build them."`
	Package   string         `placeholder:"DIR" help:"The main package that calls cli.Main (default: this folder if it is one, or else cmd/dcled)."`
	Tags      *string        `placeholder:"TAGS" help:"Build tags for both versions (default: those in GOFLAGS and those of this program)."`
	Prepare   string         `placeholder:"COMMAND" help:"A shell command that makes the files which git ignores, such as go generate ./... It runs at the root of each commit before that is built."`
	Layouts   int            `default:"18" placeholder:"K" help:"Link each version this many times, with its functions in a different order, since their order alone can change the speed (default ${default})."`
}

func (f *gateFlags) lab(e *env) (*gate.Lab, *checkout.Repository, error) {
	if f.Budget <= 0 {
		return nil, nil, fmt.Errorf("--budget %v: it must be more than 0", f.Budget)
	}
	if f.Layouts < 1 || f.Layouts > gate.MaxLayouts {
		return nil, nil, fmt.Errorf("--layouts %d: the number must be from 1 to %d", f.Layouts, gate.MaxLayouts)
	}
	file, err := experiment.LoadWithAnyNames(f.Profile)
	if err != nil {
		return nil, nil, err
	}
	selection := gate.Selection{Plan: file.Plan, Filter: f.Filter}
	if file.BuiltIn {
		selection.Known = new(catalog.Builtin())
	}
	if f.Threshold != nil {
		if err := plan.CheckThreshold(float64(*f.Threshold)); err != nil {
			return nil, nil, flagError{err}
		}
		selection.Plan.Threshold = float64(*f.Threshold)
	}
	if err := shareLibraries(); err != nil {
		return nil, nil, err
	}
	repository, err := checkout.Open(e.ctx, ".")
	if err != nil {
		return nil, nil, err
	}
	builder, err := repository.NewBuilder(e.ctx, checkout.Options{Package: f.Package, Tags: f.Tags, DefaultTags: machine.Tags(), Prepare: f.Prepare, Layouts: f.Layouts})
	if err != nil {
		return nil, nil, err
	}
	header := machine.Hardware()
	header.Go = builder.GoVersion
	header.Experiment = fmt.Sprintf("%.8x", sha256.Sum256(file.Text))
	header.Params = fmt.Sprintf("package=%s tags=%q layouts=%d threshold=%v filter=%q",
		filepath.ToSlash(builder.Package), builder.Tags, f.Layouts, cmp.Or(selection.Plan.Threshold, gate.DefaultThreshold), cmp.Or(f.Filter, new(regexp.Regexp)))
	if settings := builder.Settings(); settings != "" { // so that a history resumes only with the same
		header.Params += fmt.Sprintf(" settings=%.8x", sha256.Sum256([]byte(settings)))
	}
	lab := &gate.Lab{
		Build: gate.Builds(builder, prose(e.stderr)), Changes: repository.Changes, Messages: repository.Messages,
		Selection: selection, Budget: f.Budget, Gauge: quiet.New(), Progress: prose(e.stderr), Header: header,
	}
	for _, text := range f.Accept {
		a, err := gate.ParseAcceptance("--accept", text)
		if err != nil {
			return nil, nil, err
		}
		lab.Accept = append(lab.Accept, a)
	}
	return lab, builder.Repository, nil
}

// labOn is lab for a range of commits.
func (f *gateFlags) labOn(e *env, commits string) (*gate.Lab, []checkout.Commit, error) {
	lab, repository, err := f.lab(e)
	if err != nil {
		return nil, nil, err
	}
	list, err := repository.Range(e.ctx, commits)
	return lab, list, err
}

// dropped returns the cells that the profile listed at the base, and no longer does.
func (f *gateFlags) dropped(e *env, lab *gate.Lab, repository *checkout.Repository, base checkout.Commit, g gate.Gate) ([]gate.Cell, error) {
	path := f.Profile
	if lab.Selection.Known != nil { // a built-in profile is a file only in dcled's own repository
		if _, err := os.Stat(filepath.Join(repository.Root(), "cmd", "dcled")); err != nil {
			return nil, nil //nolint:nilerr // This is another repository.
		}
		path = filepath.Join(repository.Root(), "experiments", f.Profile+".toml")
	}
	text, err := repository.FileAt(e.ctx, base, path)
	if text == "" {
		return nil, err
	}
	dir, err := os.MkdirTemp("", "dcled-gate-")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(dir)
	path = filepath.Join(dir, filepath.Base(path))
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		return nil, err
	}
	file, err := experiment.LoadWithAnyNames(path)
	if err != nil {
		return nil, err
	}
	return lab.Selection.Dropped(file.Plan, g.Base.Offer, g.New.Offer)
}
