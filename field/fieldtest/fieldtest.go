// Package fieldtest is the conformance suite of [field.Field]. A back end's test is one line:
//
//	func TestConformance(t *testing.T) { fieldtest.Run(t, u128.New()) }
//
// The suite compares a back end with math/big, on seeded inputs. It tries
//
//   - values that are edge cases as they stand, and those that become one in Montgomery's form;
//   - every method of a vector at every small length and offset, in place and not, and checks that
//     the elements on both sides and the operands stay as they were;
//   - matrices of many shapes, also encoded;
//   - sums of the largest products, at every short length and at the greatest, which overflow if they are
//     reduced too late;
//   - every method from several goroutines at once. The race detector sees more of that.
package fieldtest

import (
	"fmt"
	"math/rand/v2"
	"runtime/debug"
	"testing"

	"example.com/dcled/field"
)

// Run runs the conformance suite on f, with a subtest for each part. The race detector slows it
// tenfold, so there the parts that it has nothing to see in are brief: run the suite without it too.
// With -short the goroutines run only briefly, which is enough for the detector.
func Run(t *testing.T, f field.Field) {
	t.Helper()
	if err := try(func() { checkFacts(f) }); err != nil {
		t.Fatal(err)
	}
	for _, part := range parts {
		t.Run(part.name, func(t *testing.T) {
			if err := try(func() { part.check(newSuite(f, isBriefInTests(part.name))) }); err != nil {
				t.Error(err)
			}
		})
	}
}

func isBriefInTests(part string) bool {
	if part == "concurrent" {
		return testing.Short()
	}
	return underRaceDetector && part != "matrices"
}

// Check is [Run] outside a test. It returns the first failure.
func Check(f field.Field) error { return check(f, false) }

// CheckBriefly is [Check] on far fewer inputs, in a fraction of a second.
func CheckBriefly(f field.Field) error { return check(f, true) }

func check(f field.Field, brief bool) error {
	if err := try(func() { checkFacts(f) }); err != nil {
		return err
	}
	for _, part := range parts {
		if err := try(func() { part.check(newSuite(f, brief)) }); err != nil {
			return fmt.Errorf("%s: %w", part.name, err)
		}
	}
	return nil
}

var parts = []struct {
	name  string
	check func(*suite)
}{
	{"scalars", (*suite).scalars}, {"vectors", (*suite).vectors}, {"long", (*suite).long}, {"blocks", (*suite).blocks}, {"chains", (*suite).chains},
	{"matrices", (*suite).matrices}, {"encodings", (*suite).encodings}, {"short sums", (*suite).shortSums}, {"overflow", (*suite).overflow},
	{"concurrent", (*suite).concurrent},
}

// A suite is the state of one part.
type suite struct {
	field.Field
	reference
	m      field.Modulus
	brief  bool
	rand   *rand.Rand
	forms  []*form
	form   *form // the one that values are drawn from
	offset int   // of the last receiver
}

func newSuite(f field.Field, brief bool) *suite {
	s := &suite{Field: f, m: f.Modulus(), brief: brief, rand: rand.New(rand.NewPCG(1, 2)), forms: formsOf(f.Modulus())}
	s.p = s.m.Big()
	s.form = s.forms[0]
	return s
}

// effort returns how often to try something.
func (s *suite) effort(brief, full int) int {
	if s.brief {
		return brief
	}
	return full
}

// A failure is the panic that ends a part.
type failure struct{ error }

func failf(format string, args ...any) { panic(failure{fmt.Errorf(format, args...)}) }

// try turns a failure, or a panic of the back end, into an error.
func try(body func()) (err error) {
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case failure:
			err = cause.error
		default:
			err = fmt.Errorf("a panic on valid input: %v\n%s", cause, debug.Stack())
		}
	}()
	body()
	return nil
}

func checkFacts(f field.Field) {
	if f == nil {
		failf("the back end is nil")
	}
	if f.Name() == "" {
		failf("the back end has no name")
	}
	if p := f.Modulus().Big(); p.Bit(0) == 0 || !p.ProbablyPrime(8) {
		failf("the modulus %v is not an odd prime", p)
	}
}
