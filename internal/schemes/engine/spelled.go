package engine

import (
	"slices"

	"example.com/dcled/internal/schemes/prepared"
	"example.com/dcled/schemes"
)

// A Spelling is a formula written out by hand, over the terms of a program from [prepared.List].
// It sets sum, which starts as 0. Its columns are the masks, or what one server holds.
type Spelling func(sum *prepared.Sum, f *prepared.Polynomial, s *prepared.Scratch, columns []prepared.Point)

// A spelledFormula is one output of a plan.
type spelledFormula struct {
	spelling    Spelling
	firstColumn int
}

// Spelled returns a scheme of this package under a new name, with its formulas evaluated by the
// given spellings and not by the engine's own plans. The two can decode each other's keys, shares
// and answers. A scheme that is unusable is returned as it is.
func Spelled(name string, original schemes.Scheme, client Spelling, servers ...Spelling) schemes.Scheme {
	own, ok := original.(*Scheme)
	if !ok {
		return original
	}
	s := *own
	s.info.Name = name
	s.id += name // its programs have another layout
	s.layOut = prepared.List
	s.layOutOnce = prepared.List
	s.clientPlan.spelled = []spelledFormula{{client, 0}}
	s.servers = slices.Clone(s.servers)
	for j, answer := range servers {
		s.servers[j].plan.spelled = []spelledFormula{{answer, 0}}
		if s.spec.Tagged {
			onTags := spelledFormula{answer, s.spec.Masks + s.servers[j].firstTag}
			s.clientPlan.spelled = append(s.clientPlan.spelled, onTags)
		}
	}
	return &s
}
