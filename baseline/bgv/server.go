package bgv

import (
	"errors"
	"fmt"

	"github.com/tuneinsight/lattigo/v6/circuits/bgv/lintrans"
	"github.com/tuneinsight/lattigo/v6/core/rlwe"
	"github.com/tuneinsight/lattigo/v6/schemes/bgv"

	"example.com/dcled/internal/schemes/check"
	"example.com/dcled/internal/schemes/fingerprint"
	"example.com/dcled/internal/schemes/locate"
	"example.com/dcled/schemes"
	"example.com/dcled/schemes/poly"
)

type program struct {
	labels    *schemes.Labels
	quadratic lintrans.LinearTransformation
	linear    *rlwe.Plaintext
	constant  uint64
	hash      uint64 // its fingerprint
}

func (p *program) Labels() *schemes.Labels { return p.labels }

// Relabel implements [schemes.Relabeler].
func (p *program) Relabel(labels *schemes.Labels) (schemes.Program, error) {
	hash, err := check.Relabel(p, labels, p.hash)
	if err != nil {
		return nil, err
	}
	other := *p
	other.labels = labels
	other.hash = hash
	return &other, nil
}

func (scheme) Prepare(f *poly.Polynomial, labels *schemes.Labels) (schemes.Program, error) {
	if err := check.Program(&info, f, labels); err != nil {
		return nil, err
	}
	if err := checkInputs(f.Inputs()); err != nil {
		return nil, err
	}
	p, l := &program{labels: labels}, newLayout(f.Inputs())
	// Only diagonals with a term are kept, but Lattigo needs at least one.
	diagonals, linear := lintrans.Diagonals[uint64]{0: make([]uint64, slots)}, make([]uint64, slots)
	k := 0
	for term := range f.Terms() {
		if err := check.Coefficient(info.Modulus, k, term.Coefficient); err != nil {
			return nil, err
		}
		k++
		sum := &p.constant
		switch len(term.Inputs) {
		case 1:
			sum = &linear[term.Inputs[0]] // block 0 of Y is not shifted
		case 2:
			diagonal, slot := l.place(term.Inputs[0], term.Inputs[1])
			if diagonals[diagonal] == nil {
				diagonals[diagonal] = make([]uint64, slots)
			}
			sum = &diagonals[diagonal][slot]
		}
		*sum = (*sum + term.Coefficient[0]) % plaintextModulus
	}
	p.hash = fingerprint.Labels(labels) + fingerprint.Polynomial(f)
	if err := p.encode(diagonals, linear); err != nil {
		return nil, err
	}
	return p, nil
}

func (p *program) encode(diagonals lintrans.Diagonals[uint64], linear []uint64) error {
	params := parameters()
	p.quadratic = lintrans.NewLinearTransformation(params, lintrans.Parameters{
		DiagonalsIndexList: diagonals.DiagonalsIndexList(),
		LevelQ:             params.MaxLevelQ(),
		LevelP:             params.MaxLevelP(),
		Scale:              params.DefaultScale(),
		LogDimensions:      params.LogMaxDimensions(),
	})
	p.quadratic.N1 = babySteps // fixed, because the keys are made before any program is known
	p.linear = bgv.NewPlaintext(params, params.MaxLevel())
	encoder := bgv.NewEncoder(params)
	return errors.Join(lintrans.Encode(encoder, diagonals, p.quadratic), encoder.Encode(linear, p.linear))
}

func own(p schemes.Program) (*program, error) {
	if p == nil {
		return nil, errors.New("no program given")
	}
	if prog, ok := p.(*program); ok {
		return prog, nil
	}
	return nil, check.Foreign(&info, "program")
}

// Eval answers with one ciphertext modulo the first prime.
func (scheme) Eval(p schemes.Program, batches ...schemes.Shares) (schemes.Answer, error) {
	prog, err := own(p)
	if err != nil {
		return nil, err
	}
	if _, err := check.Server(batches); err != nil {
		return nil, err
	}
	sh, ok := batches[0].(*shares)
	if !ok {
		return nil, check.Foreign(&info, "shares")
	}
	places, err := locate.Labels(prog.labels, batches)
	if err != nil {
		return nil, err
	}
	if places != nil {
		return nil, fmt.Errorf("%s takes exactly one batch, with the program's labels in the program's order", info.Name)
	}
	z, err := prog.product(sh)
	for err == nil && z.Level() > 0 {
		err = sh.evaluator.Rescale(z, z)
	}
	if err == nil {
		err = sh.evaluator.Add(z, []uint64{prog.constant}, z)
	}
	if err != nil {
		return nil, err
	}
	origin := fingerprint.Fingerprint{Server: 1, Key: sh.keyID, Subject: schemeHash + prog.hash}
	return origin.Append(ciphertextRows(z).encode()), nil
}

// product returns (A X + L) * Y.
func (p *program) product(sh *shares) (*rlwe.Ciphertext, error) {
	z, err := lintrans.NewEvaluator(sh.evaluator).EvaluateNew(sh.x, p.quadratic)
	if err != nil {
		return nil, err
	}
	if err := sh.evaluator.Add(z, p.linear, z); err != nil {
		return nil, err
	}
	return sh.evaluator.MulRelinNew(z, sh.y)
}
