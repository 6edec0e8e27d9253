package timing

import (
	"slices"

	"example.com/dcled/internal/schemes/codec"
	"example.com/dcled/internal/schemes/locate"
	"example.com/dcled/internal/schemes/workload"
	"example.com/dcled/results"
	"example.com/dcled/schemes"
	"example.com/dcled/schemes/poly"
)

// Sizes returns the sizes in bytes that go with an operation: what the servers store for Enc and Tabulate,
// what travels and what the client keeps for Eval, what a step works on, and otherwise none. Fingerprints are left out,
// since they are no part of a scheme.
func (b *Bench) Sizes(op results.Op) (results.Values, error) {
	sizes := results.Values{}
	var err error
	switch op {
	case results.Enc:
		err = b.addShareSizes(sizes)
	case results.Tabulate:
		err = b.addTableSize(sizes)
	case results.Eval:
		err = b.addRequestSizes(sizes)
	case results.Mul, results.Dot, results.MatVec, results.Masks, results.Encode, results.Decode:
		err = b.addStepSizes(sizes, op)
	}
	return sizes, err
}

func (b *Bench) addShareSizes(sizes results.Values) error {
	if err := b.needShares(); err != nil {
		return err
	}
	for _, sh := range b.shares {
		data, err := sh.MarshalBinary()
		if err != nil {
			return err
		}
		sizes[results.ShareBytes] += float64(len(data) - sh.KeySize() - b.Info().Fingerprint)
		sizes[results.KeyBytes] += float64(sh.KeySize())
	}
	sizes[results.ShareBytes] /= float64(b.size.N)
	return nil
}

func (b *Bench) addTableSize(sizes results.Values) error {
	if err := b.needShares(); err != nil {
		return err
	}
	_, size, err := tabulate(b.scheme, b.shares)
	sizes[results.TableBytes] = float64(size)
	return err
}

func (b *Bench) addRequestSizes(sizes results.Values) error {
	if err := b.needAnswers(); err != nil {
		return err
	}
	sizes[results.AnswerBytes] = float64(len(slices.Concat(b.answers...)) - len(b.answers)*b.Info().Fingerprint)
	constant, err := poly.NewBuilder(b.size.N).Build()
	if err != nil {
		return err
	}
	header, err := schemes.EncodeProgram(b.Info().Modulus, constant, b.data.Labels)
	if err != nil {
		return err
	}
	program := b.programBytes(len(header)-codec.FingerprintSize, b.size)
	sent := program
	if b.entry.AtClient {
		standIn, err := b.encodeStandIn()
		if err != nil {
			return err
		}
		sent = float64(len(standIn) - codec.FingerprintSize)
	}
	sizes[results.RequestBytes] = float64(b.Info().Servers) * sent
	if b.newProgram() {
		sizes[results.ProgramBytes] = sent
	}

	needed, err := b.needsProgram(constant)
	sizes[results.KeptBytes] = 0
	if needed {
		sizes[results.KeptBytes] = program
	}
	return err
}

// needsProgram reports whether the client needs the program's terms. It does if another program in
// its place gives another result. The answers get the other one's fingerprints, so as not to be refused.
func (b *Bench) needsProgram(other *poly.Polynomial) (bool, error) {
	program, err := b.scheme.Prepare(other, b.data.Labels)
	if err != nil {
		return false, err
	}
	size := b.Info().Fingerprint
	answers := make([]schemes.Answer, len(b.answers))
	for j, own := range b.answers {
		donor, err := b.scheme.Eval(program, b.shares[j])
		if err != nil {
			return false, err
		}
		answers[j] = slices.Concat(own[:len(own)-size], donor[len(donor)-size:])
	}
	return problem{other, program, b.timed.want}.checkAnswers(b.client, answers) != nil, nil
}

// programBytes returns the length of a program's encoding, which may be too large to make just for that.
func (b *Bench) programBytes(header int, size workload.Size) float64 {
	return float64(header) + float64(size.TermBytes(b.degree, b.Info().Modulus))
}

// encodeStandIn returns what a server gets in place of a program that stays with the client.
func (b *Bench) encodeStandIn() ([]byte, error) {
	standIn, err := locate.StandIn(b.timed.f)
	if err != nil {
		return nil, err
	}
	return schemes.EncodeProgram(b.Info().Modulus, standIn, b.data.Labels)
}
