// Some of these faults are data races.

//go:build !race

package schemetest

import (
	"runtime"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"example.com/dcled/field"
	"example.com/dcled/field/u128"
	"example.com/dcled/schemes"
	"example.com/dcled/schemes/dcled"
	"example.com/dcled/schemes/poly"
)

// A faulty scheme is 2S-DCLED with one fault.
type faulty struct {
	schemes.Scheme
	fault   string
	first   atomic.Pointer[faultyClient]
	spare   atomic.Pointer[schemes.Answer] // shared by goroutines, without a data race
	buffers [2]schemes.Answer
	calls   atomic.Int64
}

type faultyClient struct {
	schemes.Client
	fault string
}

type faultyProgram struct{ schemes.Program }

func (faultyProgram) Labels() *schemes.Labels { return nil }

func (s *faulty) Info() schemes.Info {
	info := s.Scheme.Info()
	if s.fault == "the Info has changed" && s.calls.Add(1) > 1 {
		info.Backend = "another"
	}
	return info
}

func (s *faulty) KeyGen() (schemes.Client, error) {
	client, err := s.Scheme.KeyGen()
	own := &faultyClient{client, s.fault}
	s.first.CompareAndSwap(nil, own)
	if s.fault == "no fresh key" {
		return s.first.Load(), err
	}
	return own, err
}

func (s *faulty) Prepare(f *poly.Polynomial, labels *schemes.Labels) (schemes.Program, error) {
	if s.fault == "dense, 17 inputs" && labels.Len() == 17 {
		f = must(poly.NewBuilder(17).Build())
	}
	p, err := s.Scheme.Prepare(f, labels)
	if s.fault == "a program has other labels" {
		p = faultyProgram{p}
	}
	return p, err
}

func (s *faulty) Eval(p schemes.Program, batches ...schemes.Shares) (schemes.Answer, error) {
	if s.fault == "Eval at server 1 failed: missing" && p.Labels().At(p.Labels().Len()-1) == "nowhere" {
		return nil, schemes.ErrMissingShare
	}
	answer, err := s.Scheme.Eval(p, batches...)
	switch s.fault {
	case "its last coefficient changed":
		if err == nil { // every answer gets the fingerprint of the first
			s.buffers[batches[0].Server()-1] = append(s.buffers[batches[0].Server()-1], answer...)
			copy(answer[16:], s.buffers[batches[0].Server()-1][16:])
		}
	case "a request beside others":
		s.spare.Store(new(answer))
		runtime.Gosched()
		answer = *s.spare.Load()
	case "answers have changed":
		buffer := &s.buffers[batches[0].Server()-1]
		*buffer = append((*buffer)[:0], answer...)
		answer = *buffer
	}
	return answer, err
}

func (s *faulty) DecodeShares(server int, labels *schemes.Labels, data []byte) (schemes.Shares, error) {
	if s.fault == "the wrong server" || s.fault == "in another order" || s.fault == "batches under two keys" {
		data = data[:len(data)-s.Info().Fingerprint]
	}
	return s.Scheme.DecodeShares(server, labels, data)
}

func (c *faultyClient) Encrypt(labels *schemes.Labels, messages []field.Elem) ([]schemes.Shares, error) {
	if c.fault == "Encrypt changed its messages" && labels.At(0) == "own:0" {
		defer clear(messages)
	}
	return c.Client.Encrypt(labels, messages)
}

func (c *faultyClient) Decrypt(p schemes.Program, answers []schemes.Answer) (field.Elem, error) {
	switch c.fault {
	case "decrypted after other calls, or again":
		defer slices.Reverse(answers[0])
	case "Decrypt with an answer too many":
		answers = answers[:min(len(answers), 2)]
	}
	return c.Client.Decrypt(p, answers)
}

// Each fault is named by words of the failure that it must cause.
func TestBrokenPromises(t *testing.T) {
	for fault, part := range map[string]func(*check){
		"dense, 17 inputs":                      (*check).sizes,
		"the Info has changed":                  (*check).facts,
		"no fresh key":                          (*check).facts,
		"a program has other labels":            (*check).facts,
		"Encrypt changed its messages":          (*check).ownership,
		"answers have changed":                  (*check).ownership,
		"decrypted after other calls, or again": (*check).ownership,
		"Eval at server 1 failed: missing":      (*check).unusedLabels,
		"Decrypt with an answer too many":       (*check).refusals,
		"the wrong server":                      (*check).mixUps,
		"in another order":                      (*check).mixUps,
		"batches under two keys":                (*check).mixUps,
		"its last coefficient changed":          (*check).mixUps,
		"a request beside others":               (*check).concurrent,
	} {
		x := &fixture{Scheme: &faulty{Scheme: dcled.New(u128.New()), fault: fault}}
		if got := strings.Join(append(x.try((*check).setUp), x.try(part)...), "\n"); !strings.Contains(got, fault) {
			t.Errorf("want a failure with %q, got %q", fault, got)
		}
	}
}

func TestCheckReturnsTheFirstFailure(t *testing.T) {
	if err := Check(dcled.New(u128.New())); err != nil {
		t.Error(err)
	}
	if err := Check(wrongFormula()); err == nil || !strings.HasPrefix(err.Error(), "programs: ") {
		t.Errorf("got %v", err)
	}
}
