package plan

import (
	"fmt"
	"slices"
	"time"

	"example.com/dcled/internal/cell"
	"example.com/dcled/internal/measure/timing"
	"example.com/dcled/internal/measure/waiting"
	"example.com/dcled/results"
)

// each calls visit with the bench of every cell of a grid that can run, and notes why the others are skipped.
// op matters for a step without a scheme, such as Dot, which has a bench of its own. Other operations share the
// bench of their scheme.
func (b *builder) each(grid cell.Grid, op results.Op, limit time.Duration, visit func(asked results.Key, bench *timing.Bench)) error {
	if err := grid.CheckNames(b.catalog); err != nil {
		return err
	}
	var schemes, backends []string
	for _, entry := range b.catalog.Schemes {
		schemes = append(schemes, entry.Name)
	}
	for _, f := range b.catalog.Available() {
		backends = append(backends, f.Name())
	}
	grid = grid.WithAll(schemes, backends)

	b.combinations += grid.Count()
	if b.combinations > maxCombinations {
		return fmt.Errorf("the lists make %.0f combinations, and the limit is %d", b.combinations, maxCombinations)
	}
	for _, asked := range grid.Cells() {
		asked = cell.OfOperation(asked, op)
		switch bench, err := b.lab.Bench(asked); {
		case err == nil && limit != NoLimit && cannotBeLimited(bench):
			b.skip(fmt.Errorf("%s works term by term, and its time on the shape %s cannot be estimated; --full runs it however long that takes",
				asked.Scheme, cell.Shape.Of(asked)))
		case err == nil:
			visit(asked, bench)
		case timing.IsImpossible(err):
			b.skip(err)
		default:
			return err
		}
	}
	return nil
}

// cannotBeLimited reports whether a call may take longer than a few seconds and cannot be estimated, so that
// there is no way to keep it within a limit.
func cannotBeLimited(bench *timing.Bench) bool {
	const fewProducts = 1000
	return bench.TermByTerm() && bench.Size().Products > fewProducts && !waiting.CanReduce(bench.Size())
}

// skip notes why a combination is left out, once for each reason.
func (b *builder) skip(reason error) {
	if !slices.Contains(b.skipped, reason.Error()) {
		b.skipped = append(b.skipped, reason.Error())
	}
}
