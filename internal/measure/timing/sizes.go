package timing

import (
	"slices"

	"example.com/dcled/internal/schemes/codec"
	"example.com/dcled/internal/schemes/workload"
	"example.com/dcled/results"
	"example.com/dcled/schemes"
	"example.com/dcled/schemes/poly"
)

// Sizes returns the sizes in bytes that go with an operation. For Enc and Tabulate that is what the servers
// store. For Eval it is what travels and what the client keeps, and for a step what it works on. Other
// operations have none. The fingerprints that guard against mix-ups are left out, since they are no part of a
// scheme.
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
	for _, answer := range slices.Concat(b.answers...) {
		sizes[results.AnswerBytes] += float64(len(answer) - b.Info().Fingerprint)
	}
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
		standIns, err := b.encodeStandIns()
		if err != nil {
			return err
		}
		sent = float64(len(slices.Concat(standIns...)) - len(standIns)*codec.FingerprintSize)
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

// needsProgram reports whether the client has to keep the program's terms in order to decrypt. To find out, it
// decrypts the real answers with the other program, and sees whether the result changes. It gives the answers
// the other program's fingerprints first, or the client would refuse them.
func (b *Bench) needsProgram(other *poly.Polynomial) (bool, error) {
	program, err := b.scheme.Prepare(other, b.data.Labels)
	if err != nil {
		return false, err
	}
	size := b.Info().Fingerprint
	answers := make([]schemes.Answer, len(b.shares))
	for j, own := range b.answers[0] {
		donor, err := b.scheme.Eval(program, b.shares[j])
		if err != nil {
			return false, err
		}
		answers[j] = slices.Concat(own[:len(own)-size], donor[len(donor)-size:])
	}
	value, err := b.client.Decrypt(program, answers)
	return err != nil || value != b.timed.wants[0], nil
}

// programBytes returns the length of the programs' encodings, given the length of one header. It calculates
// that, because the encodings may be too large to make just to measure them.
func (b *Bench) programBytes(header int, size workload.Size) float64 {
	return float64(size.Programs*header) + float64(size.TermBytes(b.Info().Modulus))
}
