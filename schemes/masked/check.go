package masked

import (
	"errors"
	"fmt"

	"example.com/dcled/internal/schemes/check"
	"example.com/dcled/internal/schemes/engine"
	"example.com/dcled/internal/schemes/formula"
	"example.com/dcled/schemes/poly"
)

const maxHolds = formula.Variables

// check converts s to the engine's Spec, or returns the first reason why it cannot run.
func (s Spec) check() (engine.Spec, error) {
	if err := check.Degree("a Spec", s.Degree, poly.MaxDegree); err != nil {
		return engine.Spec{}, err
	}
	switch {
	case s.Masks < 0 || s.Masks > maxMasks:
		return engine.Spec{}, fmt.Errorf("%d masks: the number must be from 0 to %d", s.Masks, maxMasks)
	case len(s.Servers) == 0 || len(s.Servers) > engine.MaxServers:
		return engine.Spec{}, fmt.Errorf("%d servers: the number must be from 1 to %d", len(s.Servers), engine.MaxServers)
	}
	checked := engine.Spec{Degree: s.Degree, Masks: s.Masks, Client: s.Client.terms, Random: s.Random}
	for j, sv := range s.Servers {
		next, err := s.checkServer(sv, scope(j+1))
		if err != nil {
			return engine.Spec{}, fmt.Errorf("server %d: %w", j+1, err)
		}
		checked.Servers = append(checked.Servers, next)
	}
	if err := s.checkClient(); err != nil {
		return engine.Spec{}, fmt.Errorf("the client's formula %w", err)
	}
	return checked, nil
}

func (s Spec) checkServer(sv Server, own scope) (checked engine.Server, err error) {
	switch {
	case len(sv.Holds) == 0 || len(sv.Holds) > maxHolds:
		return checked, fmt.Errorf("it holds %d values: the number must be from 1 to %d", len(sv.Holds), maxHolds)
	case sv.Answer == nil:
		return checked, errors.New("it has no Answer")
	case sv.Weight == 0:
		return checked, errors.New("its Weight is 0; to add its answer as it is, use 1")
	}
	held := make([]Value, len(sv.Holds))
	for i, v := range sv.Holds {
		if err := s.checkMasks(v.origin, v.multiples); err != nil {
			return checked, fmt.Errorf("its Holds[%d] %w", i, err)
		}
		if v.isZero() {
			return checked, fmt.Errorf("its Holds[%d] is 0", i)
		}
		held[i], checked.Holds = variable(own, i), append(checked.Holds, v.multiples)
	}
	answer := callAnswer(sv, held)
	if answer.origin.err != nil {
		return checked, fmt.Errorf("its Answer %w", answer.origin.err)
	}
	if in := answer.origin.scope; in != noVariables && in != own || lastVariable(answer.variables()) >= len(held) {
		return checked, errors.New("its Answer uses a variable that it does not hold; it may use only those in its argument")
	}
	checked.Answer, checked.Weight = answer.terms, sv.Weight
	return checked, nil
}

// callAnswer calls the server's Answer. An index past the end of held is a mistake in the Spec
// like any other, so a panic is turned into an error.
func callAnswer(sv Server, held []Value) (answer Formula) {
	defer func() {
		if cause := recover(); cause != nil {
			answer = Formula{origin: origin{err: fmt.Errorf("panicked with len(held) = %d: %v", len(held), cause)}}
		}
	}()
	return sv.Answer(held)
}

func (s Spec) checkClient() error {
	used := s.Client.variables()
	switch err := s.checkMasks(s.Client.origin, used); {
	case err != nil:
		return err
	case used[0] != 0:
		return errors.New("uses the message, which the client does not keep")
	case s.Random && lastVariable(used) > 0:
		return errors.New("uses masks that are Random, which the client does not keep")
	}
	return nil
}

// checkMasks checks that a value or formula uses only the message and this Spec's masks.
func (s Spec) checkMasks(o origin, used formula.Value) error {
	switch {
	case o.err != nil:
		return o.err
	case o.scope > 0:
		return fmt.Errorf("uses a variable from the Answer of server %d", o.scope)
	case lastVariable(used) > s.Masks:
		return fmt.Errorf("uses Mask(%d), but Masks is %d", lastVariable(used)-1, s.Masks)
	}
	return nil
}

// variables returns a value that is non-zero at each variable that f reads.
func (f Formula) variables() (used formula.Value) {
	for _, t := range f.terms {
		if t.Degree == 0 { // the constant reads nothing
			continue
		}
		for i := range used {
			used[i] |= t.At[i] | t.With[i]
		}
	}
	return used
}

// lastVariable returns the last variable that v uses, or -1.
func lastVariable(v formula.Value) int {
	i := len(v) - 1
	for i >= 0 && v[i] == 0 {
		i--
	}
	return i
}
