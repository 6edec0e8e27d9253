package masked

import (
	"cmp"
	"errors"
	"fmt"

	"example.com/dcled/internal/schemes/formula"
)

const (
	maxMasks = formula.Variables - 1

	// maxMultiple is small because the engine multiplies by repeated addition.
	maxMultiple = 255
)

var (
	errMultiple = fmt.Errorf("has a multiple outside -%d to %d", maxMultiple, maxMultiple)
	errScopes   = errors.New("mixes a server's held values with variables that it does not hold")
)

// A scope says what numbered variables stand for. Scope j > 0 is the held values
// of server j.
type scope int

const (
	noVariables     scope = 0
	messageAndMasks scope = -1
)

// An origin is the scope and the error that a Value or Formula passes on to everything built
// from it.
type origin struct {
	scope scope
	err   error // the first mistake, worded to follow a subject such as "its Answer"
}

func (o origin) join(other origin) origin {
	joined := origin{cmp.Or(o.scope, other.scope), cmp.Or(o.err, other.err)}
	if joined.err == nil && other.scope != noVariables && other.scope != joined.scope {
		joined.err = errScopes
	}
	return joined
}

// A Value is a sum of multiples of variables, with multiples from -255 to 255.
// The variables are either [Message] and [Mask], or those that one
// [Server.Answer] was given. The zero Value is 0.
type Value struct {
	multiples formula.Value
	origin    origin
}

// Message returns the message m.
func Message() Value { return variable(messageAndMasks, 0) }

// Mask returns mask i of the message, F_K(label, i), for i from 0 to [Spec.Masks]-1.
func Mask(i int) Value {
	if i < 0 || i >= maxMasks {
		return Value{origin: origin{err: fmt.Errorf("uses Mask(%d), but masks run from 0 to at most %d", i, maxMasks-1)}}
	}
	return variable(messageAndMasks, 1+i)
}

func variable(s scope, i int) Value { return Value{formula.Var(i), origin{scope: s}} }

// Plus returns v + w.
func (v Value) Plus(w Value) Value {
	return Value{v.multiples.Plus(w.multiples), v.origin.join(w.origin)}.bounded()
}

// Minus returns v - w.
func (v Value) Minus(w Value) Value { return v.Plus(w.Times(-1)) }

// Times returns k v.
func (v Value) Times(k int) Value {
	k = min(max(k, -maxMultiple-1), maxMultiple+1) // a k out of range stays so, but cannot overflow
	return Value{v.multiples.Times(k), v.origin}.bounded()
}

func (v Value) bounded() Value {
	for _, k := range v.multiples {
		if k < -maxMultiple || k > maxMultiple {
			return Value{origin: v.origin.join(origin{err: errMultiple})}
		}
	}
	return v
}

func (v Value) isZero() bool { return v.multiples == formula.Value{} }
