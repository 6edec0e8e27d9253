package runner

import (
	"context"
	"io"
	"testing"
	"time"

	"example.com/dcled/internal/clock"
	"example.com/dcled/internal/measure/quiet"
	"example.com/dcled/internal/measure/schedule"
	"example.com/dcled/results"
)

func TestCellsRunWithPatienceAndAWatchForPauses(t *testing.T) {
	g := quiet.Scripted(clock.Now, time.Nanosecond, func() quiet.Reading { return quiet.Reading{Ratio: 1.4, Cycle: 0.25} })
	g.Survey() // so that it knows the quiet level
	var patient, watched bool
	sample := func(context.Context) (schedule.Turn, error) {
		patient = g.Patient()
		watched = g.Pauses != nil
		line := results.Sample{Key: results.Key{Op: results.Eval, Scheme: "s", Backend: "b", N: 1}, Iterations: 1, Values: results.Values{results.NsPerOp: 1}}
		return schedule.Turn{Lines: []results.Sample{line}, Cost: 1}, nil
	}
	r := Run{gauge: g, stages: []schedule.Stage{{Budget: time.Hour, Cells: []schedule.Item{{Least: 2, Most: 2, Sample: sample}}}}}
	err := r.Do(t.Context(), Hooks{
		Lines: io.Discard, Progress: func(schedule.Progress) {}, Note: func(string) {}, Finish: func(*results.File) error { return nil },
	})
	if err != nil || !patient || !watched {
		t.Errorf("patient %t, watched %t, error %v", patient, watched, err)
	}
}
