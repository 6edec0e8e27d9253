package plan

import (
	"fmt"
	"net/http/httptest"
	"slices"
	"strings"
	"testing"
	"time"

	"example.com/dcled/catalog"
	"example.com/dcled/internal/measure/schedule"
	"example.com/dcled/internal/results"
)

func build(t *testing.T, p Plan) []schedule.Stage {
	t.Helper()
	work, err := p.Build()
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
	k.Bignum, k.Workers = "", 0
	_, rest, _ := strings.Cut(k.String(), "/n=")
	return fmt.Sprint(k.Op, " ", k.Scheme, " ", rest)
}

func TestProfilesFitTheirPromises(t *testing.T) {
	for name, promise := range map[string]time.Duration{"quick": 30 * time.Second, "default": 6 * time.Minute, "full": time.Hour} {
		p, _ := Profile(name)
		var total time.Duration
		seen := map[string]bool{}
		for _, stage := range build(t, p) {
			total += stage.Budget
			for _, cell := range stage.Cells {
				if seen[cell.Name] && stage.Name != "term by term" {
					t.Errorf("%s measures %s twice", name, cell.Name)
				}
				seen[cell.Name] = true
			}
		}
		if total+total/3 > promise { // a stage may overrun by a third
			t.Errorf("%s has budgets of %v", name, total)
		}
	}
}

func TestProfilesHoldThePapersGrid(t *testing.T) {
	want := []string{"Dec dcled 5000", "Eval ds-dcled 50/degree=5", "Eval dced-jl 50/estimated=true", "Wait dcled 500/t=10000/transport=grpc"}
	for _, scheme := range slices.Concat(ours, termByTerm, batched) {
		for _, n := range tableSizes {
			want = append(want, fmt.Sprint("Eval ", scheme, " ", n), fmt.Sprint("Dec ", scheme, " ", n))
		}
		for _, requests := range burstSizes {
			want = append(want, fmt.Sprint("Wait ", scheme, " 500/t=", requests))
		}
	}
	for _, s := range catalog.Schemes() {
		want = append(want, "Eval "+s.Name+" 1000")
	}
	for _, p := range []Plan{standard(), full()} {
		got := cells(t, build(t, p))
		for _, name := range want {
			if !slices.Contains(got, name) {
				t.Errorf("no cell %s", name)
			}
		}
	}
	last := cells(t, build(t, full())[4:])
	for _, name := range []string{"Eval dced-jl 500", "Dec dced-jl 1000", "Eval dced-paillier 500", "Eval dced-paillier 1000"} {
		if !slices.Contains(last, name) {
			t.Errorf("the full profile does not end with %s", name)
		}
	}
}

// written samples each cell of a stage once, and lists the lines.
func written(t *testing.T, stage Stage, compare bool) (names []string) {
	t.Helper()
	p := Plan{Count: 1, Sample: time.Microsecond, Bits: 1024, Compare: compare, Stages: []Stage{stage}}
	built := build(t, p)[0]
	for _, cell := range built.Cells {
		lines, _, err := cell.Sample(t.Context())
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
		return Stage{Grids: []Grid{{Subjects: on([]string{"dced-jl"}, fastest, 2, 17), Ops: []results.Op{results.Eval}, Limit: limit}}}
	}
	bursts := func(scheme string, limit time.Duration) Stage {
		return Stage{Waits: []Waits{{Subjects: on([]string{scheme}, fastest, 2), Requests: []int{2, 20}, Limit: limit}}}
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
	grid := Grid{Subjects: on([]string{"dced-jl"}, []string{"u128", "goldilocks", "auto"}, 5), Ops: decOnly}
	if got := cells(t, build(t, Single(Stage{Grids: []Grid{grid}}, 1, 1))); len(got) != 1 {
		t.Errorf("cells %q", got)
	}
}

func TestLargeProgramsAreHeldOneAtATime(t *testing.T) {
	stages := build(t, Single(Stage{Grids: []Grid{{Subjects: on(ours, fastest, 10, 10000), Ops: decOnly}}}, 1, 1))
	var got []string
	for i := range stages {
		got = append(got, strings.Join(cells(t, stages[i:i+1]), ", "))
	}
	if want := []string{"Dec dcled 10, Dec vdcled 10", "Dec dcled 10000", "Dec vdcled 10000"}; !slices.Equal(got, want) {
		t.Errorf("stages %q, want %q", got, want)
	}
}

func TestTooFewServersAreRefusedBeforeAnyIsCalled(t *testing.T) {
	w := Waits{Subjects: on([]string{"dcled", "shamir"}, fastest, 2), Requests: []int{1}}
	for range 2 {
		server := httptest.NewServer(nil) // only for an address of our own
		defer server.Close()
		w.Cluster.Servers = append(w.Cluster.Servers, server.Listener.Addr().String())
	}
	if _, err := Single(Stage{Waits: []Waits{w}}, 1, 1).Build(); err == nil || !strings.Contains(err.Error(), "shamir needs 3 servers") {
		t.Errorf("error %v", err)
	}
}
