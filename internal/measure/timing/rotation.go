package timing

import (
	"slices"

	"example.com/dcled/internal/schemes/workload"
)

// A rotation is a bench with several sets of inputs, which its calls cycle through. If every call had the same
// numbers, the processor would learn its branches, and it would seem faster than any real request. Each set has
// its own key and messages. All share the bench's programs, as the requests of real clients would.
type rotation struct {
	*Bench
	sets []*state // the first is the bench's own
}

// rotationTerms bounds the number of sets times the terms of the programs, since each set needs a plaintext
// evaluation of its own. So many terms already have far more branches than a processor can learn.
const rotationTerms = 1 << 18

// rotation makes up to count sets of inputs, and runs the given steps of the set-up on each. If the set-up is
// slow, it makes only one set.
func (b *Bench) rotation(count int, steps ...func(*Bench) error) (*rotation, error) {
	count = min(count, max(rotationTerms/b.Terms(), 1))
	if !b.isQuickToSetUp() {
		count = 1
	}
	r := &rotation{Bench: b}
	for i := range count {
		set, err := b.withInputs(i)
		if err != nil {
			return nil, err
		}
		for _, step := range steps {
			if err := step(set); err != nil {
				return nil, err
			}
		}
		r.sets = append(r.sets, set.state)
	}
	return r, nil
}

// take returns the inputs of the next k calls.
func (r *rotation) take(k int) []*state {
	inputs := make([]*state, k)
	for i := range inputs {
		r.nextSet = (r.nextSet + 1) % len(r.sets)
		inputs[i] = r.sets[r.nextSet]
	}
	return inputs
}

// withInputs returns the bench with set number i in place of its own inputs, which are number 0.
// The set gets whichever programs the bench has made so far.
func (b *Bench) withInputs(i int) (*Bench, error) {
	if i == 0 {
		return b, nil
	}
	if i > len(b.others) {
		if err := b.addInputs(); err != nil {
			return nil, err
		}
	}
	set := b.others[i-1]
	if err := set.adopt(&set.timed, b.timed); err != nil {
		return nil, err
	}
	if err := set.adopt(&set.spotCheck, b.spotCheck); err != nil {
		return nil, err
	}
	set.encoded = b.encoded
	other := *b
	other.state = set
	return &other, nil
}

func (b *Bench) addInputs() error {
	client, err := b.scheme.KeyGen()
	if err != nil {
		return err
	}
	data, err := workload.New(b.Info().Modulus, b.size.N, b.lab.seed+uint64(len(b.others)+1))
	if err != nil {
		return err
	}
	data.Labels = b.data.Labels
	b.others = append(b.others, &state{client: client, data: data})
	return nil
}

// adopt gives own, which is one of this set's problems, the programs of other. If they are new to it, it works
// out their results on this set's messages.
func (s *state) adopt(own *problem, other problem) (err error) {
	if !slices.Equal(own.fs, other.fs) {
		own.wants, err = s.data.Wants(other.fs)
	}
	own.fs = other.fs
	own.programs = other.programs
	return err
}
