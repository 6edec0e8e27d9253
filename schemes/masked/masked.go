// Package masked is a notation for schemes in which each server holds combinations of a message
// and its masks, and answers with evaluations of the program. You describe such a scheme by its
// formulas, in a [Spec]. [New] and [NewVerifiable] supply the rest: keys, encodings, tags and
// the fast paths of every back end.
//
// A [Value] stands for one number per input, such as m - a. A [Formula] stands for a single
// number, such as the program's quadratic part at m - a. Both are immutable. Their methods
// return no errors; a mistake is recorded in the result, and New reports it.
//
// [example.com/dcled/schemes/dcled.Spec] is the paper's scheme in this notation.
// New checks that a Spec can be run, and not that its formulas add up to the
// program's value: [example.com/dcled/schemes/schemetest] does that.
package masked

import (
	"errors"
	"fmt"

	"example.com/dcled/field"
	"example.com/dcled/internal/schemes/check"
	"example.com/dcled/internal/schemes/engine"
	"example.com/dcled/schemes"
)

// A Spec is the formulas of a scheme. The program's value is the sum of the
// servers' weighted answers and the client's formula.
type Spec struct {
	Degree  int      // the highest degree of program that the formulas handle, from 2 to 8
	Masks   int      // the number of masks per message, up to 8
	Servers []Server // from 1 to 16
	Client  Formula  // the client's part, which may use the masks but not the message

	// Random draws the masks from crypto/rand instead of the PRF. The client
	// cannot derive them again, so its formula cannot use them.
	Random bool
}

// A Server is one server's part of a [Spec].
type Server struct {
	// Holds is what the server stores of each input: from 1 to 9 combinations of
	// [Message] and [Mask].
	Holds []Value

	// Answer returns what the server computes. New calls it once, with a variable for each
	// element of Holds. The formula may use no other variable.
	Answer func(held []Value) Formula

	// Weight is what the client multiplies the answer by. It must not be 0.
	Weight int
}

// Evaluates returns a server that holds x and answers with the whole program evaluated at x. The
// client multiplies that answer by weight.
func Evaluates(x Value, weight int) Server {
	return Server{Holds: []Value{x}, Answer: func(held []Value) Formula { return F(held[0]) }, Weight: weight}
}

// New returns the scheme with the given formulas. If one server alone can cancel
// the masks of a message, the Assumption in the scheme's Info is "no privacy".
func New(name string, f field.Field, spec Spec) (schemes.Scheme, error) {
	return build(name, f, spec, false)
}

// NewVerifiable is like [New], with a tag on every held value (section 4 of the
// paper). A wrong answer passes with probability at most Degree/(p-1).
//
// A value y becomes the line y + X(r - y)/s, where r comes from a second PRF key
// and s is a secret of the client's, one for each server. The server runs its
// formula on lines. At X = s its answer must equal the formula on the r values,
// which the client can compute; at X = 0 it is the untagged answer.
func NewVerifiable(name string, f field.Field, spec Spec) (schemes.Scheme, error) {
	return build(name, f, spec, true)
}

func build(name string, f field.Field, spec Spec, verifiable bool) (schemes.Scheme, error) {
	if name == "" {
		return nil, errors.New("a scheme needs a name")
	}
	if err := check.Field(name, f); err != nil {
		return nil, err
	}
	checked, err := spec.check()
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	checked.Tagged = verifiable
	s, err := engine.New(name, f, checked)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return s, nil
}
