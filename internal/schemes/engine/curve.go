package engine

import (
	"fmt"
	"math/big"

	"example.com/dcled/field"
	"example.com/dcled/internal/schemes/check"
	"example.com/dcled/internal/schemes/formula"
	"example.com/dcled/schemes"
)

// MaxServers bounds the servers of a scheme. The PRF derives each tag from a one-byte index that counts
// the held values of all servers, so its product with [formula.Variables] must not exceed 256.
const MaxServers = 16

// OnCurve returns a Spec without weights. Server j holds c(j) for the curve c(u) = m + r_1 u + ... + r_t u^t,
// and answers with the program at that. Any t = collusion servers together learn nothing of m.
func OnCurve(name string, f field.Field, degree, collusion, servers int) (Spec, error) {
	if err := check.Field(name, f); err != nil {
		return Spec{}, err
	}
	switch {
	case collusion < 1 || collusion >= formula.Variables:
		return Spec{}, fmt.Errorf("%s: a collusion of %d: the number must be from 1 to %d", name, collusion, formula.Variables-1)
	case servers > MaxServers:
		return Spec{}, fmt.Errorf("%s: degree %d with a collusion of %d needs %d servers, and the limit is %d", name, degree, collusion, servers, MaxServers)
	case !f.Modulus().Contains(field.Uint64(uint64(servers))):
		return Spec{}, fmt.Errorf("%s: the field is too small to give each of %d servers a point of its own", name, servers)
	}
	var whole formula.Formula
	for e := range degree + 1 {
		whole = append(whole, formula.Term{Weight: big.NewRat(1, 1), Degree: e, At: formula.Var(0)})
	}
	spec := Spec{Degree: degree, Masks: collusion}
	for j := 1; j <= servers; j++ {
		point := formula.Var(0)
		for s := 1; s <= collusion; s++ {
			point[s] = j * point[s-1]
		}
		spec.Servers = append(spec.Servers, Server{Holds: []formula.Value{point}, Answer: whole})
	}
	return spec, nil
}

// A disagreement is a [schemes.ErrRejected] in words of its own, since it says nothing of a program or labels.
type disagreement struct{}

func (disagreement) Unwrap() error { return schemes.ErrRejected }

func (disagreement) Error() string {
	return "rejected: the answers do not lie on one polynomial, so one or more servers gave a wrong one"
}

// checkAgreement takes well-formed answers without tags. They lie on one polynomial of degree
// Spec.AnswerDegree if their differences of the next order are all 0.
func (c *client) checkAgreement(answers []schemes.Answer) error {
	var memory [MaxServers]field.Elem
	differences := memory[:len(answers)]
	for j, answer := range answers {
		differences[j], _ = c.info.Modulus.Decode(answer[:c.answerSize])
	}
	for range c.spec.AnswerDegree + 1 {
		for j := range len(differences) - 1 {
			differences[j] = c.field.Sub(differences[j+1], differences[j])
		}
		differences = differences[:len(differences)-1]
	}
	for _, d := range differences {
		if d != (field.Elem{}) {
			return disagreement{}
		}
	}
	return nil
}
