package catalanofiore

import (
	"context"
	"math/big"

	"example.com/dcled/field"
	"example.com/dcled/internal/schemes/fingerprint"
	"example.com/dcled/internal/steps"
	"example.com/dcled/schemes"
)

// Eval works out one line of the formula in the package comment.
func (s *scheme) Eval(p schemes.Program, batches ...schemes.Shares) (schemes.Answer, error) {
	return s.eval(context.Background(), p, batches)
}

func (s *scheme) eval(ctx context.Context, p schemes.Program, batches []schemes.Shares) (schemes.Answer, error) {
	prog, err := s.own(p)
	if err != nil {
		return nil, err
	}
	sh, err := s.collect(prog, batches)
	if err != nil {
		return nil, err
	}
	var value field.Elem
	var gradient field.Vector // of the parts below the degree lowest
	lowest := lowestCrossDegree(sh.server)
	switch {
	case sh.server == 2:
		value = prog.value(prog.layout.Constant, sh.clear)
	case !prog.quadratic:
		value = prog.value(field.Elem{}, sh.clear)
	default:
		value, gradient = prog.quadraticAt(sh.clear)
		value = prog.value(value, sh.clear, 2)
		lowest = 3
	}
	if err := prog.layout.CheckAll(); err != nil {
		return nil, err
	}
	origin := fingerprint.Fingerprint{Server: sh.server, Key: sh.keyID, Subject: s.hash + prog.hash}
	if sh.key == nil {
		answer := make([]byte, 0, s.info.Modulus.Size()+fingerprint.Size)
		return origin.Append(s.info.Modulus.Append(answer, value)), nil
	}
	sealed, err := sh.key.seal(value.Big())
	if err != nil {
		return nil, err
	}
	var cross *big.Int
	if s.options.TermByTerm {
		cross, err = termByTerm(ctx, prog, lowest, sh)
	} else {
		cross, err = s.batched(prog, lowest, sh, gradient)
	}
	if err != nil {
		return nil, err
	}
	return origin.Append(sh.key.group.Encode(sh.key.group.Mul(sealed, cross))), nil
}

// EvalEncoded implements [schemes.ProgramDecoder].
func (s *scheme) EvalEncoded(encoded []byte, batches ...schemes.Shares) (schemes.Answer, error) {
	return s.EvalEncodedContext(context.Background(), encoded, batches...)
}

// termByTerm multiplies in Enc(a_j)^(alpha u_i) and Enc(a_i)^(alpha u_j) for
// each term alpha x_i x_j.
func termByTerm(ctx context.Context, p *program, lowest int, sh *shares) (*big.Int, error) {
	group := sh.key.group
	ciphertexts := make([]*big.Int, len(sh.ciphertexts)) // converted on first use
	product := big.NewInt(1)
	steps.Begin()
	for j, exponent := range p.partials(lowest, sh.clear) {
		if ctx.Err() != nil {
			break // returning from here would cost every call two allocations
		}
		if ciphertexts[j] == nil {
			ciphertexts[j] = group.Int(sh.ciphertexts[j])
		}
		product = group.Mul(product, group.Exp(ciphertexts[j], exponent.Big()))
		steps.Done(1)
	}
	return product, context.Cause(ctx)
}

// batched first adds up the exponents of each ciphertext.
func (s *scheme) batched(p *program, lowest int, sh *shares, gradient field.Vector) (*big.Int, error) {
	exponents, err := p.exponents(lowest, sh.clear, gradient)
	if err != nil {
		return nil, err
	}
	if sh.powers != nil {
		return sh.key.group.Int(sh.powers.MultiExp(exponents, s.options.Threads)), nil
	}
	return sh.key.group.Int(sh.key.group.MultiExp(sh.ciphertexts, exponents, s.options.Threads)), nil
}
