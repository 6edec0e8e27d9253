package plan

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"example.com/dcled/catalog"
	"example.com/dcled/internal/measure/waiting"
	"example.com/dcled/internal/schemes/check"
	"example.com/dcled/internal/schemes/workload"
	"example.com/dcled/results"
	"example.com/dcled/schemes/poly"
)

const (
	maxCount = 10_000
	// maxCombinations bounds the product of a plan's lists, so that a mistake is refused before it
	// fills the memory.
	maxCombinations = 20_000
)

// A ValueError is about one value of a list. It lets an experiment file name the line.
type ValueError struct {
	Key   string // the list's name as a flag
	Index int
	Err   error
}

func (e *ValueError) Error() string { return e.Err.Error() }
func (e *ValueError) Unwrap() error { return e.Err }

func checkEach[T any](key string, values []T, check func(T) error) error {
	for i, v := range values {
		if err := check(v); err != nil {
			return &ValueError{key, i, err}
		}
	}
	return nil
}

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

// CheckPrecision checks the reach of an interval in percent.
func CheckPrecision(percent float64) error {
	if percent > 0 && percent <= 100 {
		return nil
	}
	return fmt.Errorf("a precision of %v%%: it must be above 0 and at most 100", percent)
}

// ParseOp returns the operation with a name, in any case of letters.
func ParseOp(name string) (results.Op, error) {
	return parseOp(name, results.KeyGen, results.Enc, results.Prepare, results.Eval, results.Dec)
}

// ParsePart is [ParseOp] for the steps that only the gate times.
func ParsePart(name string) (results.Op, error) { return parseOp(name, DefaultParts().Ops...) }

func parseOp(name string, ops ...results.Op) (results.Op, error) {
	var known []string
	for _, op := range ops {
		known = append(known, string(op))
	}
	if i := slices.IndexFunc(known, func(op string) bool { return strings.EqualFold(name, op) }); i >= 0 {
		return results.Op(known[i]), nil
	}
	return "", fmt.Errorf("unknown operation %.80q; the known ones are %s", name, strings.Join(known, ", "))
}

// Check refuses a value that is wrong in itself. Values that only fail to go
// together, such as a scheme and a degree past its limit, are skipped by [Plan.Build].
func (s Subjects) Check(cat catalog.Catalog) error {
	return cmp.Or(
		checkEach("scheme", s.Schemes, func(name string) error { return checkName(name, cat.Scheme) }),
		checkEach("backend", s.Backends, func(name string) error { return checkName(name, cat.Backend) }),
		checkEach("degree", s.Degrees, func(d int) error { return check.Degree("the harness", d, poly.MaxDegree) }),
		checkEach("threads", s.Threads, check.Threads),
		checkEach("program", s.Programs, checkProgram),
		checkEach("bits", s.Bits, check.KeyBits),
		checkEach("terms", s.Terms, func(terms int) error { return workload.Size{N: 1, Terms: terms}.Check(2) }),
		// An n must at least fit a quadratic program.
		checkEach("n", s.N, func(n int) error {
			return workload.Size{N: n, Terms: slices.Max(or(s.Terms, 0))}.Check(2)
		}),
	)
}

// Check is [Subjects.Check], except that n may be as large as for a sparse program.
func (p Parts) Check(cat catalog.Catalog) error {
	p.Terms = []int{1}
	return p.Subjects.Check(cat)
}

func checkProgram(name string) error {
	if name != results.PreparedProgram && name != results.NewProgram {
		return fmt.Errorf("unknown kind of program %.80q; the known ones are %s, %s", name, results.PreparedProgram, results.NewProgram)
	}
	return nil
}

func checkName[Entry catalog.Scheme | catalog.Backend](name string, find func(string) (Entry, error)) error {
	if name == catalog.All {
		return nil
	}
	_, err := find(name)
	return err
}

// or returns the list, or just the default if it is empty.
func or(list []int, standard int) []int {
	if len(list) == 0 {
		return []int{standard}
	}
	return list
}

// Check is [Subjects.Check] with the settings of the servers.
func (w Waits) Check(cat catalog.Catalog) error {
	if len(w.Requests) == 0 && w.Sweep == 0 {
		return errors.New("no number of requests given")
	}
	_, err := w.Cluster.Resolve()
	return cmp.Or(w.Subjects.Check(cat), checkEach("requests", w.Requests, waiting.CheckRequests), checkEach("rate", w.Rates, waiting.CheckRate), err)
}
