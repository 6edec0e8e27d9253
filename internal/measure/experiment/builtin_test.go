package experiment

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"example.com/dcled/catalog"
	"example.com/dcled/internal/measure/quiet"
	"example.com/dcled/internal/measure/schedule"
	"example.com/dcled/results"
)

// build returns the stages of a built-in experiment, which must skip nothing.
func build(t *testing.T, name string) []schedule.Stage {
	t.Helper()
	e, err := Load(catalog.Builtin(), name)
	if err != nil {
		t.Fatal(err)
	}
	work, err := e.Plan.Build(catalog.Builtin(), quiet.New())
	if err != nil || len(work.Skipped) > 0 {
		t.Fatalf("%s: %+v, %v", name, work, err)
	}
	return work.Stages
}

// cells lists the cells of some stages as "Op scheme n", with further parts after that.
func cells(stages []schedule.Stage) (names []string) {
	noise := regexp.MustCompile(`/(scheme|n)=|/backend=[^/]*|/bignum=[^/]*|/workers=1`)
	for _, stage := range stages {
		for _, cell := range stage.Cells {
			name := noise.ReplaceAllStringFunc(cell.Name, func(part string) string {
				return map[bool]string{true: " "}[strings.HasSuffix(part, "=")]
			})
			names = append(names, strings.Split(name, " + ")...) // a pairing has several
		}
	}
	return names
}

func TestEveryBuiltInExperimentBuilds(t *testing.T) {
	if got := BuiltIn(); !slices.Equal(got, []string{"backends", "collusion", "default", "full", "gate", "quick", "survey"}) {
		t.Errorf("got %q", got)
	}
	if got, want := len(cells(build(t, "backends"))), 12*len(catalog.Builtin().Available()); got != want {
		t.Errorf("backends has %d cells, want %d", got, want)
	}
}

func TestProfilesFitTheirPromises(t *testing.T) {
	for name, promise := range map[string]time.Duration{"quick": 30 * time.Second, "default": 5 * time.Minute, "survey": 310 * time.Second, "full": 30 * time.Minute} {
		var total time.Duration
		seen := map[string]bool{}
		for _, stage := range build(t, name) {
			total += stage.Budget
			for _, cell := range stage.Cells {
				if seen[cell.Name] && stage.Name != "term by term" {
					t.Errorf("%s measures %s twice", name, cell.Name)
				}
				seen[cell.Name] = true
			}
		}
		if total+total/16 > promise { // the last round and the report come on top
			t.Errorf("%s has budgets of %v", name, total)
		}
	}
}

func TestProfilesHoldTheirCells(t *testing.T) {
	papers := []string{"Eval dced-jl-batched 50/degree=3", "Eval dcled 1000/program=new", "Dec oneshare 10", "Enc voneshare 1000"}
	for _, scheme := range []string{"dcled-printed", "vdcled-printed", "dcled", "vdcled", "dced-jl", "dced-paillier", "dced-jl-batched"} {
		for _, n := range []int{10, 50, 100, 500, 1000} {
			papers = append(papers, fmt.Sprint("Eval ", scheme, " ", n), fmt.Sprint("Dec ", scheme, " ", n))
		}
		for _, requests := range []int{10, 100, 1000, 10000} {
			papers = append(papers, fmt.Sprint("Wait ", scheme, " 500/t=", requests))
		}
	}
	survey := []string{"Dec dcled 5000", "Eval ds-dcled 50/degree=5", "Wait dcled 500/t=10000/transport=grpc"}
	for _, s := range catalog.Builtin().Schemes {
		survey = append(survey, "Eval "+s.Name+" 1000")
	}
	both := slices.Concat(cells(build(t, "default")), cells(build(t, "survey")), []string{"Eval dced-jl 1000/estimated=true"})
	for profile, want := range map[string][]string{"default": papers, "survey": survey, "full": both} {
		got := cells(build(t, profile))
		for _, name := range want {
			isLoad := strings.HasPrefix(name, "Load ") // its requests depend on the length of the sweep
			if !isLoad && !slices.Contains(got, name) {
				t.Errorf("%s has no cell %s", profile, name)
			}
		}
	}
	last := cells(build(t, "full")[4:])
	for _, name := range []string{"Eval dced-jl 500", "Eval dced-jl 1000", "Dec dced-jl 1000"} {
		if !slices.Contains(last, name) {
			t.Errorf("the full profile does not end with %s", name)
		}
	}
}

// An earlier entry for one of its cells would take that cell out of the pairing.
func TestTheMainClaimIsPaired(t *testing.T) {
	for _, profile := range []string{"default", "full"} {
		first := build(t, profile)[0]
		first.Cells = slices.DeleteFunc(first.Cells, func(c schedule.Item) bool { return !c.Paired })
		if got := cells([]schedule.Stage{first}); len(first.Cells) != 5 || len(got) != 15 {
			t.Errorf("%s pairs %q", profile, got)
		}
	}
}

// Only a call that takes minutes may go without an interval.
func TestFullProfileGivesIntervals(t *testing.T) {
	giant := regexp.MustCompile(`^Eval/scheme=dced-jl/.*/n=(500|1000)$`)
	for _, stage := range build(t, "full") {
		for _, cell := range stage.Cells {
			if cell.Least < results.MinSamples && !giant.MatchString(cell.Name) {
				t.Errorf("%s may get only %d samples", cell.Name, cell.Least)
			}
		}
	}
}
