package plan

import (
	"fmt"
	"slices"
	"time"

	"example.com/dcled/catalog"
	"example.com/dcled/field/gmp"
	"example.com/dcled/internal/results"
	"example.com/dcled/internal/server/cluster"
)

// Profile returns the plan of dcled reproduce with the given name.
func Profile(name string) (Plan, error) {
	switch name {
	case "quick":
		return quick(), nil
	case "default":
		return standard(), nil
	case "full":
		return full(), nil
	}
	return Plan{}, fmt.Errorf("unknown profile %.80q; the known ones are quick, default, full", name)
}

var (
	ours       = []string{"dcled", "vdcled"}
	withPlain  = []string{"plain", "dcled", "vdcled"}
	termByTerm = []string{"dced-jl", "dced-paillier"}
	batched    = []string{"dced-jl-batched", "dced-paillier-batched"}
	fastest    = []string{catalog.Auto}

	tableSizes = []int{10, 50, 100, 500, 1000}
	burstSizes = []int{10, 100, 1000, 10000}

	evalDec    = []results.Op{results.Eval, results.Dec}
	encEvalDec = []results.Op{results.Enc, results.Eval, results.Dec}
	decOnly    = []results.Op{results.Dec}

	overGRPC = cluster.Options{Transport: cluster.GRPC}
)

// quick has every kind of section, at small n and with few public keys.
func quick() Plan {
	const limit = 300 * time.Millisecond
	bursts := []int{10, 100, 1000}
	return Plan{Count: 6, Sample: time.Millisecond, Forecast: 20 * time.Millisecond, Compare: true, Stages: []Stage{
		{Name: "operations", Budget: 10 * time.Second, Grids: operations([]int{10, 50}, nil, limit)},
		{Name: "degrees", Budget: time.Second, Grids: degrees([]string{"plain", "ds-dcled", "oneshare"}, 4, 5, 10)},
		{Name: "crossover", Budget: time.Second, Grids: []Grid{
			{Subjects: on(ours, papersWay(), 200), Ops: decOnly},
			{Subjects: on(ours, fastest, 200), Ops: decOnly},
		}},
		{Name: "waiting", Budget: 6 * time.Second, Waits: []Waits{
			{Subjects: on(ours, fastest, 50), Requests: bursts, Limit: NoLimit},
			{Subjects: on(ours, papersWay(), 50), Requests: bursts, Limit: limit},
			{Subjects: on(termByTerm[:1], papersWay(), 50), Requests: bursts, Limit: limit},
			{Subjects: on(batched[:1], fastest, 50), Requests: bursts, Limit: limit},
			{Subjects: on(ours[:1], fastest, 50), Requests: bursts, Limit: NoLimit, Cluster: overGRPC, Sweep: 20 * time.Millisecond},
		}},
	}}
}

// standard is the default profile: the paper's whole grid in under five minutes.
func standard() Plan {
	return Plan{Count: 10, Sample: 10 * time.Millisecond, Forecast: 500 * time.Millisecond, Compare: true, Stages: []Stage{
		{Name: "operations", Budget: 125 * time.Second, Grids: table1([]int{50}, 3*time.Second)},
		{Name: "degrees", Budget: 30 * time.Second, Grids: degrees(schemesOfDegree(3), 5, 10, 30, 50)},
		{Name: "crossover", Budget: 15 * time.Second, Grids: crossover(2000)},
		{Name: "waiting", Budget: 100 * time.Second, Waits: waits(4*time.Second, 250*time.Millisecond)},
	}}
}

// full runs every cell of Table 1 in full, the slowest once each and last.
func full() Plan {
	smallBursts := Waits{Subjects: on(termByTerm, papersWay(), 50), Requests: []int{10}, Limit: NoLimit}
	return Plan{Count: 10, Sample: 30 * time.Millisecond, Forecast: time.Second, Compare: true, Stages: []Stage{
		{Name: "operations", Budget: 5 * time.Minute, Grids: table1([]int{50, 100}, 0)},
		{Name: "degrees", Budget: 70 * time.Second, Grids: degrees(schemesOfDegree(3), 5, 10, 20, 30, 40, 50)},
		{Name: "crossover", Budget: 40 * time.Second, Grids: crossover(2000, 3000)},
		{Name: "waiting", Budget: 7 * time.Minute, Waits: append(waits(16*time.Second, 500*time.Millisecond), smallBursts)},
		inFull("dced-jl", 500, time.Minute),
		inFull("dced-paillier", 500, 200*time.Second),
		inFull("dced-jl", 1000, 200*time.Second),
		inFull("dced-paillier", 1000, 13*time.Minute),
	}}
}

// table1 is [operations] on the paper's grid, after the cells that the verdicts
// need an interval for.
func table1(paired []int, limit time.Duration) []Grid {
	verdicts := Grid{Subjects: on(termByTerm, papersWay(), slices.Max(tableSizes)), Ops: evalDec, Limit: limit, Count: results.MinSamples}
	return append([]Grid{verdicts}, operations(tableSizes, paired, limit)...)
}

// operations is "which scheme" at the largest n, whose timed keys and encryptions
// serve the others, then Table 1 and the back ends.
//
// Term by term, the sizes in paired are both run in full and estimated, however
// slow the machine; the rest are run in full if they fit the limit.
func operations(sizes, paired []int, limit time.Duration) []Grid {
	largest := sizes[len(sizes)-1]
	return []Grid{
		{Subjects: on(schemesOfDegree(2), fastest, largest), Limit: limit},
		{Subjects: on(withPlain, papersWay(), sizes...), Ops: evalDec},
		{Subjects: on(withPlain, fastest, sizes...), Ops: evalDec},
		{Subjects: on(termByTerm, papersWay(), paired...), Ops: evalDec, Limit: NoLimit},
		{Subjects: on(termByTerm, papersWay(), sizes...), Ops: evalDec, Limit: limit},
		{Subjects: on(batched, fastest, sizes...), Ops: evalDec},
		{Subjects: on(ours[:1], EveryBackend(), sizes...), Ops: evalDec},
	}
}

// degrees takes each scheme from degree 2 up to the highest or its own limit.
// Enc is there for the storage, which is the same at every n.
func degrees(schemes []string, highest int, sizes ...int) []Grid {
	var grids []Grid
	for degree := 2; degree <= highest; degree++ {
		able := slices.DeleteFunc(schemesOfDegree(degree), func(name string) bool { return !slices.Contains(schemes, name) })
		first, all := on(able, fastest, sizes[0]), on(able, fastest, sizes...)
		first.Degrees, all.Degrees = []int{degree}, []int{degree}
		grids = append(grids, Grid{Subjects: first, Ops: encEvalDec}, Grid{Subjects: all, Ops: evalDec})
	}
	return grids
}

// crossover follows our Dec past Table 1, to where it meets the baseline's.
func crossover(papersSizes ...int) []Grid {
	return []Grid{
		{Subjects: on(ours, papersWay(), papersSizes...), Ops: decOnly},
		{Subjects: on(ours, fastest, 2000, 5000), Ops: decOnly},
	}
}

// waits is the paper's figure, the same over gRPC, and latency against load.
func waits(limit, sweep time.Duration) []Waits {
	const n = 500
	return []Waits{
		{Subjects: on(ours, fastest, n), Requests: burstSizes, Limit: NoLimit},
		{Subjects: on(ours, papersWay(), n), Requests: burstSizes, Limit: limit},
		{Subjects: on(termByTerm, papersWay(), n), Requests: burstSizes, Limit: limit},
		{Subjects: on(batched, fastest, n), Requests: burstSizes, Limit: limit},
		{Subjects: on(ours, fastest, n), Requests: burstSizes, Limit: NoLimit, Cluster: overGRPC, Sweep: sweep},
	}
}

// inFull is one term-by-term cell. It is a stage of its own, so that Dec is done
// with the answers before the next Eval starts. Its counts are fixed: the budget
// only feeds the forecast of the time left.
func inFull(scheme string, n int, expected time.Duration) Stage {
	subject := on([]string{scheme}, papersWay(), n)
	return Stage{Name: "term by term", Budget: expected, Grids: []Grid{
		{Subjects: subject, Ops: []results.Op{results.Enc, results.Eval}, Count: 1, Limit: NoLimit},
		{Subjects: subject, Ops: decOnly, Count: 10, Limit: NoLimit},
	}}
}

func on(schemes, backends []string, sizes ...int) Subjects {
	return Subjects{Schemes: schemes, Backends: backends, N: sizes}
}

// papersWay is the back end that reduces after every product, on GMP if possible.
func papersWay() []string {
	if gmp.Version() == "" {
		return []string{"big"}
	}
	return []string{"gmp"}
}

// EveryBackend names the back ends that this machine and build can run.
func EveryBackend() (names []string) {
	for _, f := range catalog.Available() {
		names = append(names, f.Name())
	}
	return names
}

func schemesOfDegree(degree int) (names []string) {
	for _, s := range catalog.Schemes() {
		if s.MaxDegree >= degree {
			names = append(names, s.Name)
		}
	}
	return names
}
