package catalanofiore

import (
	"math/big"

	"example.com/dcled/field"
	"example.com/dcled/schemes"
)

// Eval works out one line of the formula in the package comment.
func (s *scheme) Eval(p schemes.Program, batches ...schemes.Shares) (schemes.Answer, error) {
	prog, err := s.own(p)
	if err != nil {
		return nil, err
	}
	sh, err := s.collect(prog.used, batches)
	if err != nil {
		return nil, err
	}
	var constant field.Elem
	if sh.server == 2 {
		constant = prog.layout.Constant
	}
	value := prog.value(constant, sh.clear)
	if sh.key == nil {
		return s.info.Modulus.Append(nil, value), nil
	}
	sealed, err := sh.key.seal(value.Big())
	if err != nil {
		return nil, err
	}
	cross := s.batched
	if s.options.TermByTerm {
		cross = termByTerm
	}
	// Server 1 has the cross terms from degree 2 up, server 2 from degree 3.
	return sh.key.group.Encode(sh.key.group.Mul(sealed, cross(prog, sh.server+1, sh))), nil
}

// termByTerm multiplies in Enc(a_j)^(alpha u_i) and Enc(a_i)^(alpha u_j) for
// each term alpha x_i x_j.
func termByTerm(p *program, lowest int, sh *shares) *big.Int {
	group := sh.key.group
	ciphertexts := make([]*big.Int, len(sh.hidden)) // converted on first use
	product := big.NewInt(1)
	for j, exponent := range p.partials(lowest, sh.clear) {
		if ciphertexts[j] == nil {
			ciphertexts[j] = group.Int(sh.hidden[j])
		}
		product = group.Mul(product, group.Exp(ciphertexts[j], exponent.Big()))
	}
	return product
}

// batched first adds up the exponents of each ciphertext.
func (s *scheme) batched(p *program, lowest int, sh *shares) *big.Int {
	group := sh.key.group
	return group.Int(group.MultiExp(sh.hidden, p.exponents(lowest, sh.clear), s.options.Threads))
}
