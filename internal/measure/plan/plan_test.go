package plan

import (
	"fmt"
	"maps"
	"net/http/httptest"
	"slices"
	"strings"
	"testing"
	"time"

	"example.com/dcled/catalog"
	"example.com/dcled/field"
	"example.com/dcled/internal/cell"
	"example.com/dcled/internal/clock"
	"example.com/dcled/internal/measure/quiet"
	"example.com/dcled/internal/measure/schedule"
	"example.com/dcled/results"
)

var fastest, decOnly = []string{catalog.Auto}, []results.Op{results.Dec}

func on(schemes, backends []string, sizes ...int) Group {
	g := Group{Grid: cell.Grid{"scheme": schemes, "backend": backends, "bits": {"1024"}}}
	return with(g, "n", sizes...)
}

func with(g Group, name string, values ...int) Group {
	g.Grid = maps.Clone(g.Grid)
	g.Grid[name] = nil
	for _, v := range values {
		g.Grid[name] = append(g.Grid[name], fmt.Sprint(v))
	}
	return g
}

func build(t *testing.T, p Plan) []schedule.Stage {
	t.Helper()
	work, err := p.Build(catalog.Builtin(), quiet.New())
	if err != nil {
		t.Fatal(err)
	}
	return work.Stages
}

// cells lists the cells of some stages as "Op scheme n", with further parts after that.
func cells(t *testing.T, stages []schedule.Stage) (names []string) {
	t.Helper()
	for _, stage := range stages {
		for _, cell := range stage.Cells {
			k, err := results.ParseKey(cell.Name)
			if err != nil {
				t.Fatal(err)
			}
			names = append(names, brief(k))
		}
	}
	return names
}

func brief(k results.Key) string {
	k.Bignum, k.Workers, k.Bits = "", 0, 0
	_, rest, _ := strings.Cut(k.String(), "/n=")
	return fmt.Sprint(k.Op, " ", k.Scheme, " ", rest)
}

// written samples each cell of a stage once, and lists the lines.
func written(t *testing.T, stage Stage, compare bool) (names []string) {
	t.Helper()
	p := Plan{Count: 1, Sample: time.Microsecond, CheckEstimates: compare, Stages: []Stage{stage}}
	built := build(t, p)[0]
	for _, cell := range built.Cells {
		turn, err := cell.Sample(t.Context())
		for err == nil && turn.Left > 0 {
			turn, err = cell.Sample(t.Context())
		}
		lines := turn.Lines
		if err != nil {
			t.Fatal(err)
		}
		if len(lines) > 0 {
			names = append(names, brief(lines[0].Key))
		}
	}
	if err := built.Release(); err != nil {
		t.Error(err)
	}
	return names
}

func TestTheLimitDecidesWhatIsEstimated(t *testing.T) {
	grid := func(limit time.Duration) Stage {
		return Stage{Operations: []Operations{{Group: on([]string{"dced-jl"}, fastest, 2, 17), Ops: []results.Op{results.Eval}, Limit: limit}}}
	}
	bursts := func(scheme string, limit time.Duration) Stage {
		return Stage{Waits: []Waits{{Group: with(on([]string{scheme}, fastest, 2), "t", 2, 20), Limit: limit}}}
	}
	for _, c := range []struct {
		stage   Stage
		compare bool
		want    string
	}{
		{grid(0), true, "Eval dced-jl 2, Eval dced-jl 17/estimated=true"},
		{grid(time.Hour), false, "Eval dced-jl 2, Eval dced-jl 17"},
		{grid(NoLimit), true, "Eval dced-jl 2, Eval dced-jl 17, Eval dced-jl 17/estimated=true"},
		{bursts("dcled", 0), true, "Wait dcled 2/t=2/estimated=true, Wait dcled 2/t=20/estimated=true"},
		{bursts("dcled", time.Hour), false, "Wait dcled 2/t=2, Wait dcled 2/t=20"},
		{bursts("dcled", NoLimit), true, "Wait dcled 2/t=2, Wait dcled 2/t=20, Wait dcled 2/t=20/estimated=true"},
		{bursts("dced-jl", 0), false, "Wait dced-jl 2/t=2/estimated=true, Wait dced-jl 2/t=20/estimated=true"},
	} {
		if got := strings.Join(written(t, c.stage, c.compare), ", "); got != c.want {
			t.Errorf("got  %s\nwant %s", got, c.want)
		}
	}
}

func TestASchemeThatIgnoresTheBackEndIsMeasuredOnce(t *testing.T) {
	grid := Operations{Group: on([]string{"dced-jl"}, []string{"u128", "goldilocks", "auto"}, 5), Ops: decOnly}
	if got := cells(t, build(t, New(Stage{Operations: []Operations{grid}}))); len(got) != 1 {
		t.Errorf("cells %q", got)
	}
}

func TestLargeProgramsAreHeldOneAtATime(t *testing.T) {
	stages := build(t, New(Stage{Operations: []Operations{{Group: on([]string{"dcled", "vdcled"}, fastest, 10, 10000), Ops: decOnly}}}))
	var got []string
	for i := range stages {
		got = append(got, strings.Join(cells(t, stages[i:i+1]), ", "))
	}
	if want := []string{"Dec dcled 10, Dec vdcled 10", "Dec dcled 10000", "Dec vdcled 10000"}; !slices.Equal(got, want) {
		t.Errorf("stages %q, want %q", got, want)
	}
}

func TestTooFewServersAreNoticedBeforeAnyIsCalled(t *testing.T) {
	w := Waits{Group: with(on([]string{"dcled", "shamir"}, fastest, 2), "t", 1)}
	for range 2 {
		server := httptest.NewServer(nil) // only for an address of our own
		defer server.Close()
		w.Cluster.Servers = append(w.Cluster.Servers, server.Listener.Addr().String())
	}
	work, err := New(Stage{Waits: []Waits{w}}).Build(catalog.Builtin(), quiet.New())
	if err != nil || len(work.Skipped) != 1 || !strings.Contains(work.Skipped[0], "shamir needs 3 servers") {
		t.Errorf("got %+v, %v", work, err)
	}
}

func TestWaitsAtOtherServersAreOtherCells(t *testing.T) {
	var stage Stage
	for range 2 {
		w := Waits{Group: with(on([]string{"plain"}, fastest, 2), "t", 1)}
		server := httptest.NewServer(nil) // only for an address of our own
		defer server.Close()
		w.Cluster.Servers = []string{server.Listener.Addr().String()}
		stage.Waits = append(stage.Waits, w, w)
	}
	want := []string{"Wait plain 2/t=1/transport=grpc", "Wait plain 2/t=1/transport=grpc/cluster=2"}
	if got := cells(t, build(t, New(stage))); !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

func TestImpossibleCombinationsAreSkipped(t *testing.T) {
	cat := catalog.Builtin()
	cat.Backends = append(cat.Backends, catalog.Backend{Name: "absent", New: func() (field.Field, error) { return nil, field.ErrUnavailable }})
	s := on([]string{"bgv", "oneshare"}, []string{"u128", "absent"}, 5, 2000)
	s = with(s, "degree", 2, 3)
	work, err := New(Stage{Operations: []Operations{{Group: s, Ops: decOnly}}}).Build(cat, quiet.New())
	if err != nil {
		t.Fatal(err)
	}
	if got, want := strings.Join(cells(t, work.Stages), ", "), "Dec bgv 5, Dec oneshare 5, Dec oneshare 5/degree=3, Dec oneshare 2000"; got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
	for _, reason := range []string{"degree 3: bgv", "absent: back end unavailable", "past bgv's limit", "degree 3 in 2000 inputs"} {
		if strings.Count(strings.Join(work.Skipped, "\n"), reason) != 1 {
			t.Errorf("%q is not noted once in %q", reason, work.Skipped)
		}
	}
}

func TestBitsCountOnlyForPublicKeys(t *testing.T) {
	s := on([]string{"dcled", "labhe"}, fastest, 5)
	s = with(with(s, "bits", 2048, 3072, 4096), "terms", 7)
	var got []string
	for _, cell := range build(t, New(Stage{Operations: []Operations{{Group: s, Ops: decOnly}}}))[0].Cells {
		k, _ := results.ParseKey(cell.Name)
		got = append(got, fmt.Sprint(k.Scheme, " ", k.Bits, " ", k.Terms))
	}
	if want := []string{"dcled 0 7", "labhe 2048 7", "labhe 0 7", "labhe 4096 7"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestSparseProgramsAreRunAndEstimated(t *testing.T) {
	s := on([]string{"vdcled", "dced-jl"}, fastest, 30)
	s = with(s, "terms", 200)
	stage := Stage{Operations: []Operations{{Group: s, Ops: []results.Op{results.Eval}}}, Waits: []Waits{{Group: with(s, "t", 2)}}}
	want := "Eval vdcled 30/terms=200, Eval dced-jl 30/terms=200/estimated=true, " +
		"Wait vdcled 30/terms=200/t=2/estimated=true, Wait dced-jl 30/terms=200/t=2/estimated=true"
	if got := strings.Join(written(t, stage, false), ", "); got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

// A resumed run predicts again, and near a limit its prediction may fall on the other side.
// Here the limits are extreme, and the earlier samples contradict them.
func TestAResumedCellKeepsItsKindOfSample(t *testing.T) {
	grid := func(limit time.Duration) Stage {
		return Stage{Operations: []Operations{{Group: on([]string{"dced-jl"}, fastest, 11), Ops: decOnly, Limit: limit}}}
	}
	bursts := func(limit time.Duration) Stage {
		return Stage{Waits: []Waits{{Group: with(on([]string{"dcled"}, fastest, 2), "t", 2), Limit: limit}}}
	}
	for _, c := range []struct {
		stage Stage
		past  schedule.Step
		want  string
	}{
		{grid(0), schedule.Step{}, "Dec dced-jl 11, Dec dced-jl 11/estimated=true"},
		{grid(time.Hour), schedule.Step{Estimated: true}, "Dec dced-jl 11/estimated=true"},
		{bursts(0), schedule.Step{}, "Wait dcled 2/t=2"},
		{bursts(0), schedule.Step{Cell: 1, Estimated: true}, "Wait dcled 2/t=2, Wait dcled 2/t=2/estimated=true"},
		{bursts(time.Hour), schedule.Step{Estimated: true}, "Wait dcled 2/t=2/estimated=true"},
	} {
		var got []string
		err := schedule.Scheduler{
			Stages: build(t, Plan{Count: 2, Sample: time.Microsecond, CheckEstimates: true, Stages: []Stage{c.stage}}),
			Past:   []schedule.Step{c.past}, Now: clock.Now, SetPatience: func(time.Duration) {}, Progress: func(schedule.Progress) {},
			Save: func(step schedule.Step, lines []results.Sample) error {
				if step.Estimated != lines[0].Key.Estimated {
					t.Errorf("%+v is the step of %v", step, lines[0].Key)
				}
				got = append(got, brief(lines[0].Key))
				return nil
			},
		}.Do(t.Context())
		slices.Sort(got)
		if got := strings.Join(slices.Compact(got), ", "); got != c.want || err != nil {
			t.Errorf("after %+v:\ngot  %s, %v\nwant %s", c.past, got, err, c.want)
		}
	}
}

func TestEachCellOfAResumedPairingKeepsItsOwnKindOfSample(t *testing.T) {
	group := on([]string{"dced-jl", "dced-paillier"}, fastest, 11)
	group.Paired = true
	sample := func(limit time.Duration, past *schedule.Step) []results.Sample {
		stage := Stage{Operations: []Operations{{Group: group, Ops: decOnly, Limit: limit}}}
		pairing := build(t, Plan{Count: 1, Sample: time.Microsecond, Stages: []Stage{stage}})[0].Cells[0]
		if past != nil {
			pairing.Resume(*past)
		}
		for {
			turn, err := pairing.Sample(t.Context())
			if err != nil {
				t.Fatal(err)
			}
			if turn.Left == 0 {
				return turn.Lines
			}
		}
	}
	estimates := sample(0, nil)
	full := estimates[0].Key
	full.Estimated = false
	saved := fmt.Sprintf("Benchmark%s 1 1 ns/op\nBenchmark%s 1 1 ns/op\n", full, estimates[1].Key)

	var got []string
	for _, line := range sample(time.Hour, &schedule.Step{Estimated: true, Saved: saved}) {
		got = append(got, brief(line.Key))
	}
	if want := []string{"Dec dced-jl 11", "Dec dced-paillier 11/estimated=true"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestAResumedSweepKeepsItsRates(t *testing.T) {
	w := Waits{Group: on([]string{"dced-jl"}, fastest, 1), Sweep: time.Microsecond}
	stage := build(t, Plan{Count: 1, Stages: []Stage{{Waits: []Waits{w}}}})[0]
	highest := stage.Cells[len(stage.Cells)-1] // far beyond what a public-key scheme can serve
	highest.Resume(schedule.Step{})
	if turn, err := highest.Sample(t.Context()); err != nil || len(turn.Lines) == 0 {
		t.Errorf("%s: got %+v, %v", highest.Name, turn, err)
	}
	if err := stage.Release(); err != nil {
		t.Error(err)
	}
}
