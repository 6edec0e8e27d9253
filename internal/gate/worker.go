package gate

import (
	"encoding/json"
	"errors"
	"io"
	"runtime"
	"runtime/debug"

	"example.com/dcled/catalog"
	"example.com/dcled/internal/finding"
	"example.com/dcled/internal/measure/quiet"
	"example.com/dcled/internal/measure/timing"
	"example.com/dcled/internal/schemes/workload"
	"example.com/dcled/results"
)

// The gate of one commit talks to the worker of another, one JSON value each
// way. Fields may be added to these types and to Cell, but never changed.

type request struct {
	Cell Cell

	// Iterations is the length of a slice. 0 sets the cell up instead, and asks
	// for its exact figures.
	Iterations int
}

type reply struct {
	NsPerOp float64
	Exact   results.Values

	Unknown string // why this build does not have the cell
	Error   string
	Wrong   bool // the error is a wrong result
}

// Serve is a worker: it answers requests until its input ends.
func Serve(cat catalog.Catalog, in io.Reader, out io.Writer) error {
	// A collection that started by itself would run on into the other build's slice.
	defer debug.SetGCPercent(debug.SetGCPercent(-1))
	lab := timing.NewLab(cat, quiet.New(), 1)
	decoder, encoder := json.NewDecoder(in), json.NewEncoder(out)
	for {
		var req request
		if err := decoder.Decode(&req); errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		var rep reply
		if bench, err := lab.Bench(req.Cell.Config, workload.Size{N: req.Cell.N}); err != nil {
			rep.Unknown = err.Error()
		} else if rep, err = serve(bench, req); err != nil {
			rep = reply{Error: err.Error(), Wrong: finding.Is(err)}
		}
		if err := encoder.Encode(rep); err != nil {
			return err
		}
	}
}

func serve(bench *timing.Bench, req request) (rep reply, err error) {
	op := req.Cell.Op
	if req.Iterations == 0 {
		if rep.Exact, err = bench.Sizes(op); err != nil {
			return rep, err
		}
		allocs, err := bench.Allocs(op)
		if err != nil {
			return rep, err
		}
		rep.Exact[results.AllocsPerOp] = float64(allocs)
	}
	if op == results.Enc || op == results.Prepare {
		runtime.GC() // so that their outputs go to memory that is already mapped
	}
	// The other build has just had the caches.
	timing, err := bench.Time(op, 1)
	if err == nil && req.Iterations > 0 {
		timing, err = bench.Time(op, req.Iterations)
	}
	rep.NsPerOp = timing.NsPerOp()
	return rep, err
}
