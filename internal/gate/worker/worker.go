package worker

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"runtime"
	"runtime/debug"
	"slices"

	"example.com/dcled/catalog"
	"example.com/dcled/internal/cell"
	"example.com/dcled/internal/finding"
	"example.com/dcled/internal/measure/quiet"
	"example.com/dcled/internal/measure/timing"
	"example.com/dcled/results"
)

// A readyCell is a cell that has been set up.
type readyCell interface {
	// time makes the given number of calls, and checks their outputs afterwards.
	time(iterations int) (quiet.Slice, error)
	close()
}

// unknownError says why this build does not have a cell.
type unknownError struct{ error }

// A responder answers the gate. It holds one cell at a time, since the gate finishes with each before the next.
type responder struct {
	ctx       context.Context
	catalog   catalog.Catalog
	gauge     *quiet.Gauge
	lab       *timing.Lab
	cell      Cell
	readyCell readyCell
}

// Serve is a worker: it answers requests until its input ends.
func Serve(ctx context.Context, cat catalog.Catalog, in io.Reader, out io.Writer) error {
	// Turn the collector off. A collection that started by itself would go on while the other build is being
	// timed.
	defer debug.SetGCPercent(debug.SetGCPercent(-1))
	s := &responder{ctx: ctx, catalog: cat, gauge: quiet.New()}
	s.gauge.Inherit() // the gate judges the readings, and converts the times
	s.lab = timing.NewLab(cat, s.gauge, 1)
	defer s.leave()
	decoder := json.NewDecoder(in)
	encoder := json.NewEncoder(out)
	for {
		var req Request
		if err := decoder.Decode(&req); errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		rep, err := s.answer(req)
		if _, unknown := errors.AsType[unknownError](err); unknown {
			rep = Reply{Unknown: err.Error()}
		} else if err != nil {
			rep = Reply{Error: err.Error(), Wrong: finding.Is(err)}
		}
		if err := encoder.Encode(rep); err != nil {
			return err
		}
	}
}

func (s *responder) answer(req Request) (rep Reply, err error) {
	if req.Offer {
		return Reply{Offer: NewOffer(s.catalog)}, nil
	}
	if s.readyCell == nil || s.cell != req.Cell {
		s.leave()
		if s.readyCell, err = s.open(req, &rep); err != nil {
			s.readyCell = nil
			return rep, err
		}
		s.cell = req.Cell
	}
	if op := req.Cell.Op; op != results.Eval && op != results.Dec || req.Cell.Program != "" {
		runtime.GC() // so that these calls allocate from memory that is already mapped
	}
	for range max(req.Slices, 1) {
		var slice quiet.Slice
		shifted(req.Shift, func() { slice, err = s.readyCell.time(max(req.Iterations, 1)) })
		if err != nil {
			return rep, err
		}
		rep.NsPerOp = float64(slice.Elapsed) / float64(max(req.Iterations, 1))
		rep.Slices = append(rep.Slices, Slice{rep.NsPerOp, slice.Ratio, slice.Cycle})
	}
	return rep, nil
}

func (s *responder) open(req Request, rep *Reply) (readyCell, error) {
	switch c := results.Key(req.Cell); c.Op {
	case results.Wait:
		return s.openBurst(c)
	case results.ReadTable:
		return newReading(s.lab, c.N), nil
	}
	return s.openOperation(req, rep)
}

func (s *responder) leave() {
	if s.readyCell != nil {
		s.readyCell.close()
	}
	s.readyCell = nil
}

func (s *responder) bench(c results.Key) (*timing.Bench, error) {
	bench, err := s.lab.Bench(c)
	if err != nil {
		return nil, s.explain(c, err)
	}
	// A bench ignores a setting that its scheme lacks. This build would then time something different from the
	// other, so say that it lacks the cell.
	entry, _ := s.catalog.Scheme(c.Scheme)
	for _, name := range cell.Config(c).Settings.Names() {
		if cell.Defaults(entry).Text(name) == "" {
			return nil, unknownError{fmt.Errorf("%s has no setting %.80q", entry.Name, name)}
		}
	}
	return bench, nil
}

// explain wraps err in an [unknownError] if it means that this build lacks the cell. Any other error
// means that the build has the cell and failed to set it up.
func (s *responder) explain(c results.Key, err error) error {
	_, noScheme := s.catalog.Scheme(c.Scheme)
	_, noBackend := s.catalog.Backend(c.Backend)
	if noScheme != nil && c.Op.HasScheme() || noBackend != nil || timing.IsImpossible(err) {
		return unknownError{err}
	}
	return err
}

// An operation is a cell of dcled bench.
type operation struct {
	bench *timing.Bench
	op    results.Op
}

func (s *responder) openOperation(req Request, rep *Reply) (readyCell, error) {
	bench, err := s.bench(results.Key(req.Cell))
	if err != nil {
		return nil, err
	}
	op := req.Cell.Op
	if !slices.Contains(bench.Ops(), op) {
		return nil, unknownError{fmt.Errorf("%s has no operation %.80q", bench.Info().Name, op)}
	}
	if req.Want != nil {
		bench.Expect(*req.Want)
	}
	if !req.Light {
		if rep.Exact, err = bench.Sizes(op); err != nil {
			return nil, err
		}
		allocs, err := bench.Allocs(op)
		if err != nil {
			return nil, err
		}
		rep.Exact[results.AllocsPerOp] = float64(allocs)
		rep.Want = bench.Expected()
	}
	return operation{bench, op}, nil
}

func (o operation) time(iterations int) (quiet.Slice, error) { return o.bench.Time(o.op, iterations) }

func (o operation) close() { o.bench.Release() }
