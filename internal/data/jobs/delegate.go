package jobs

import (
	"context"
	"fmt"
	"math/big"

	"example.com/dcled/internal/clock"
	"example.com/dcled/internal/schemes/locate"
	"example.com/dcled/internal/server/cluster"
	"example.com/dcled/schemes"
	"example.com/dcled/schemes/poly"
)

// delegate returns the signed value of each program on the same stored labels. Each travels with
// its request, and the client derives its masks once for all of them.
func (j *job) delegate(ctx context.Context, fs []*poly.Polynomial, labels *schemes.Labels) ([]*big.Int, error) {
	entry, _ := j.Catalog.Scheme(j.scheme.Info().Name) // the scheme was built from it
	asked, err := locate.Asked(entry.AtClient, j.client, fs)
	if err != nil {
		return nil, err
	}
	pending := make([]*cluster.Pending, len(asked))
	for i, f := range asked {
		start := clock.Now()
		encoded, err := schemes.EncodeProgram(j.scheme.Info().Modulus, f, labels)
		if err != nil {
			return nil, err
		}
		j.cost.Prepare += clock.Now() - start
		if pending[i], err = j.servers.SubmitEncoded(ctx, encoded); err != nil {
			return nil, err
		}
	}
	// Decrypting programs together keeps them all in memory, so it is done only if it saves time.
	together := 1
	if _, joint := j.client.(schemes.JointDecrypter); joint {
		together = len(fs)
	}
	var values []*big.Int
	for lo := 0; lo < len(fs); lo += together {
		some, err := j.decrypt(ctx, fs[lo:lo+together], labels, pending[lo:min(lo+together, len(pending))])
		if err != nil {
			return nil, err
		}
		values = append(values, some...)
	}
	return values, nil
}

// decrypt prepares the programs while the servers work, and then opens their answers.
func (j *job) decrypt(ctx context.Context, fs []*poly.Polynomial, labels *schemes.Labels, pending []*cluster.Pending) (values []*big.Int, err error) {
	programs := make([]schemes.Program, len(fs))
	answers := make([][]schemes.Answer, len(pending))
	for i, f := range fs {
		start := clock.Now()
		if programs[i], err = j.scheme.Prepare(f, labels); err != nil {
			return nil, err
		}
		j.cost.Prepare += clock.Now() - start
		j.cost.Programs++
	}
	for i := range pending {
		reply, err := pending[i].Wait(ctx)
		if err != nil {
			return nil, err
		}
		j.count(reply)
		answers[i] = reply.Answers
	}
	start := clock.Now()
	decrypted, err := schemes.DecryptAll(j.client, programs, locate.ForEach(answers, len(fs)))
	if err != nil {
		return nil, fmt.Errorf("%s: %w", j.cost.Scheme, err)
	}
	j.cost.Dec += clock.Now() - start
	for _, e := range decrypted {
		values = append(values, j.Decode(e))
	}
	return values, nil
}

// count adds one request to the cost.
func (j *job) count(reply cluster.Reply) {
	j.cost.Eval += reply.Busy
	for _, answer := range reply.Answers {
		j.cost.AnswerBytes += int64(len(answer) - j.scheme.Info().Fingerprint)
	}
}
