package timing

import (
	"slices"

	"example.com/dcled/internal/schemes/locate"
	"example.com/dcled/internal/schemes/workload"
	"example.com/dcled/results"
	"example.com/dcled/schemes"
	"example.com/dcled/schemes/poly"
)

// Sizes returns the sizes in bytes that go with an operation: what the servers store for Enc and Tabulate,
// what travels and what the client keeps for Eval, and otherwise none.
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
		sizes[results.ShareBytes] += float64(len(data) - sh.KeySize())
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
	sizes[results.AnswerBytes] = float64(len(slices.Concat(b.answers...)))
	constant, err := poly.NewBuilder(b.size.N).Build()
	if err != nil {
		return err
	}
	header, err := schemes.EncodeProgram(b.Info().Modulus, constant, b.data.Labels)
	if err != nil {
		return err
	}
	program := b.programBytes(len(header), b.size)
	sent := program
	if b.entry.AtClient {
		standIn, err := b.encodeStandIn()
		if err != nil {
			return err
		}
		sent = float64(len(standIn))
	}
	sizes[results.RequestBytes] = float64(b.Info().Servers) * sent
	if b.newProgram() {
		sizes[results.ProgramBytes] = sent
	}

	// The client needs the program if another one in its place gives another result.
	other, err := b.scheme.Prepare(constant, b.data.Labels)
	if err != nil {
		return err
	}
	sizes[results.KeptBytes] = 0
	if (problem{constant, other, b.timed.want}).checkAnswers(b.client, b.answers) != nil {
		sizes[results.KeptBytes] = program
	}
	return nil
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
