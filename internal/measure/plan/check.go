package plan

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"example.com/dcled/internal/cell"
	"example.com/dcled/internal/server/cluster"
	"example.com/dcled/results"
)

const (
	maxCount = 10_000
	// maxCombinations bounds the product of a plan's lists, so that a mistake is refused before it
	// fills the memory.
	maxCombinations = 20_000
)

// CheckCount checks a number of samples.
func CheckCount(count int) error {
	if count < 1 || count > maxCount {
		return fmt.Errorf("a count of %d: the number must be from 1 to %d", count, maxCount)
	}
	return nil
}

// CheckWeight checks a cell's shares of a budget.
func CheckWeight(weight int) error {
	if weight < 1 || weight > 1000 {
		return fmt.Errorf("a weight of %d: the number must be from 1 to 1000", weight)
	}
	return nil
}

// CheckThreshold checks a slowdown in percent.
func CheckThreshold(percent float64) error {
	if percent > 0 && percent <= 1000 {
		return nil
	}
	return fmt.Errorf("a threshold of %v%%: it must be above 0 and at most 1000", percent)
}

// CheckPrecision checks a [Plan.Precision], in percent.
func CheckPrecision(percent float64) error {
	if percent > 0 && percent <= 100 {
		return nil
	}
	return fmt.Errorf("a precision of %v%%: it must be above 0 and at most 100", percent)
}

// ParseOp returns the operation with a name, in any case of letters.
func ParseOp(name string) (results.Op, error) {
	ops := slices.Concat(cell.Operations(), []results.Op{results.Tabulate}, cell.Steps(), []results.Op{results.ReadTable})
	var known []string
	for _, op := range ops {
		known = append(known, string(op))
	}
	if i := slices.IndexFunc(known, func(op string) bool { return strings.EqualFold(name, op) }); i >= 0 {
		return results.Op(known[i]), nil
	}
	return "", fmt.Errorf("unknown operation %.80q; the known ones are %s", name, strings.Join(known, ", "))
}

// Check refuses sizes that no program can have, unless only steps are timed.
func (o Operations) Check() error {
	if len(o.Ops) == 0 || slices.ContainsFunc(o.Ops, func(op results.Op) bool { return !cell.IsStep(op) }) {
		return o.Grid.CheckSizes()
	}
	return nil
}

// Check refuses sizes that no program can have, and servers that cannot be used. Values that only
// fail to go together, such as a scheme and a degree past its limit, are skipped by [Plan.Build].
func (w Waits) Check() error {
	if len(w.Grid[cell.Requests.Name]) == 0 && w.Sweep == 0 {
		return errors.New("no number of requests given")
	}
	options := w.Cluster
	if slices.Contains(w.Grid[cell.Transport.Name], results.Local) {
		if w.Grid.HasLink() {
			return errors.New("a link needs the transport grpc; leave out the transport local")
		}
		options.Transport = cluster.Local
	}
	_, err := options.Resolve()
	return cmp.Or(w.Grid.CheckSizes(), err)
}
