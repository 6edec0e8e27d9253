package cli

import (
	"cmp"
	"crypto/sha256"
	"fmt"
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
	if err := shareGMP(); err != nil {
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
		Build: gate.Builds(builder, prose(e.stderr)), Changes: repository.Changes,
		Selection: selection, Budget: f.Budget, Gauge: quiet.New(), Progress: prose(e.stderr), Header: header,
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
