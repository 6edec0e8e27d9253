// Package schemetest is the conformance suite of [schemes.Scheme]. A scheme's
// test is one line:
//
//	func TestConformance(t *testing.T) { schemetest.Run(t, dcled.New(u128.New())) }
//
// The suite checks, on up to 33 inputs, that a scheme
//
//   - gives the value of dense and sparse programs and sums over rows, of every degree
//     up to its own, also on labels from several batches and from several goroutines;
//   - gives the same values from encoded programs, and when it decrypts several at once;
//   - gives them from relabelled programs and tabulated shares, if it offers those;
//   - decodes the shares that it encodes, and refuses shares and answers that are
//     too short, too long or, if its modulus is odd, all ones, with [field.ErrEncoding];
//   - refuses bad arguments with the errors of packages schemes, poly and field;
//   - changes neither its arguments nor what it has returned before, and makes fresh keys;
//   - prints a client the same whatever its key;
//   - if it has fingerprints or is verifiable, gives no wrong value when shares, answers, programs
//     or keys are mixed up;
//   - if it is verifiable, rejects a wrong answer and names the server, unless its Info says CannotBlame.
//
// It says nothing more about privacy.
package schemetest

import (
	"errors"
	"fmt"
	"runtime/debug"
	"sync"
	"testing"

	"example.com/dcled/schemes"
)

// Run runs the conformance suite on s, with a subtest for each part.
func Run(t *testing.T, s schemes.Scheme) {
	t.Helper()
	run(t, s, (*check).batches)
}

// RunOneBatch tests a scheme whose programs take exactly one batch of shares, with
// the labels in the order of encryption. It must refuse another order.
func RunOneBatch(t *testing.T, s schemes.Scheme) {
	t.Helper()
	run(t, s, (*check).oneBatch)
}

// Check is [Run] outside a test. It returns the first failure.
func Check(s schemes.Scheme) error { return firstFailure(s, (*check).batches) }

// CheckOneBatch is [RunOneBatch] outside a test.
func CheckOneBatch(s schemes.Scheme) error { return firstFailure(s, (*check).oneBatch) }

func firstFailure(s schemes.Scheme, batches func(*check)) error {
	x := &fixture{Scheme: s}
	if failures := x.try((*check).setUp); failures != nil {
		return errors.New(failures[0])
	}
	for _, part := range x.parts(batches) {
		if failures := x.try(part.body); failures != nil {
			return fmt.Errorf("%s: %s", part.name, failures[0])
		}
	}
	return nil
}

func run(t *testing.T, s schemes.Scheme, batches func(*check)) {
	t.Helper()
	x := &fixture{Scheme: s}
	if failures := x.try((*check).setUp); failures != nil {
		t.Fatal(failures[0])
	}
	for _, part := range x.parts(batches) {
		t.Run(part.name, func(t *testing.T) {
			for _, failure := range x.try(part.body) {
				t.Error(failure)
			}
		})
	}
}

type part struct {
	name string
	body func(*check)
}

func (x *fixture) parts(batches func(*check)) []part {
	parts := []part{
		{"programs", (*check).programs}, {"sizes", (*check).sizes}, {"facts", (*check).facts}, {"ownership", (*check).ownership},
		{"batches", batches}, {"encodings", (*check).encodings}, {"reuse", (*check).reuse},
		{"refusals", (*check).refusals}, {"printing", (*check).printing}, {"concurrent", (*check).concurrent},
	}
	if x.info.Verifiable {
		parts = append(parts, part{"tampering", (*check).tampering})
	}
	if x.info.Fingerprint > 0 || x.info.Verifiable && !x.info.CannotBlame {
		parts = append(parts, part{"mix-ups", (*check).mixUps})
	}
	return parts
}

// A check is one run of one part of the suite on a fixture. It collects failures instead of
// failing a test, so that a part can be tried again.
type check struct {
	*fixture
	mu       sync.Mutex
	failures []string
}

// try runs a part and returns its failures.
func (x *fixture) try(body func(*check)) []string {
	c := &check{fixture: x}
	c.guard(func() { body(c) })
	return c.failures
}

func (c *check) errorf(format string, args ...any) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.failures = append(c.failures, fmt.Sprintf(format, args...))
}

// abandoned is the panic with which a part gives up.
type abandoned struct{ err error }

// need gives up on the part if a call that should succeed has failed.
func need(call string, err error) {
	if err != nil {
		panic(abandoned{fmt.Errorf("%s failed: %w", call, err)})
	}
}

// must is like need, for calls that build the suite's own labels and polynomials.
func must[T any](v T, err error) T {
	need("making the suite's inputs", err)
	return v
}

// guard turns a panic into a failure, so that the other parts still run.
func (c *check) guard(body func()) {
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case abandoned:
			c.errorf("%v", cause.err)
		default:
			c.errorf("a scheme must return an error and never panic, but: %v\n%s", cause, debug.Stack())
		}
	}()
	body()
}
