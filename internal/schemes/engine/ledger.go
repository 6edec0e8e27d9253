package engine

import (
	"errors"
	"fmt"

	"example.com/dcled/field"
	"example.com/dcled/internal/schemes/prepared"
	"example.com/dcled/schemes"
)

// Answers are linear in the program. So a server can add up its answers to many programs, and
// the client can decrypt and verify just their sum. That keeps both the traffic and the memory
// of a query on a large table small.

// AddAnswer adds an answer from Eval to sum, which started as [Scheme.ZeroAnswer].
func (s *Scheme) AddAnswer(sum, answer schemes.Answer) {
	m := s.info.Modulus
	size := s.info.Modulus.Size()
	for at := 0; at < len(sum); at += size {
		x, _ := m.Decode(sum[at : at+size]) // this scheme made both
		y, _ := m.Decode(answer[at : at+size])
		m.Append(sum[:at], s.field.Add(x, y))
	}
}

// ZeroAnswer returns the sum of no answers.
func (s *Scheme) ZeroAnswer() schemes.Answer { return make(schemes.Answer, s.answerSize) }

// A Ledger lets a client decrypt and verify sums of answers made with [Scheme.AddAnswer]. It
// holds the masks of the inputs that were last loaded, and is not safe for concurrent use.
type Ledger struct {
	client  *client
	vectors []field.Vector // for the masks and the r values
	spare   []field.Vector // the same for a whole piece, before its kept inputs are picked out
	columns []prepared.Point
	inputs  int
}

// A Piece is a list of inputs, given by their labels.
type Piece struct {
	Labels *schemes.Labels
	Keep   []int32 // the positions in Labels to use; nil means all
}

func (p Piece) len() int {
	if p.Keep == nil {
		return p.Labels.Len()
	}
	return len(p.Keep)
}

// A Tally is the client's own part of a sum of programs. The zero value is the empty sum.
type Tally struct{ sums []prepared.Sum }

// NewLedger returns a ledger for a client of this package. It takes answers without fingerprints;
// see [Scheme.Bare].
func NewLedger(c schemes.Client) (*Ledger, error) {
	own, ok := c.(*client)
	if !ok {
		return nil, errors.New("this scheme cannot add up answers")
	}
	return &Ledger{client: &client{Scheme: own.Bare(), secrets: own.secrets}}, nil
}

// Load derives the masks of the pieces. Their inputs, concatenated in order, are those that
// later calls of Add refer to.
func (l *Ledger) Load(pieces []Piece) {
	c := l.client
	at := 0
	l.inputs = 0
	for _, p := range pieces {
		l.inputs += p.len()
	}
	all := l.reserve(&l.vectors, l.inputs)
	for _, p := range pieces {
		own := cut(all, at, at+p.len())
		at += p.len()
		if p.Keep == nil {
			c.fill(own, p.Labels)
			continue
		}
		whole := l.reserve(&l.spare, p.Labels.Len())
		c.fill(whole, p.Labels)
		for k, v := range own {
			v.Gather(whole[k], p.Keep)
		}
	}
	l.columns = asColumns(make([]prepared.Point, len(all)), all)
}

// reserve returns vectors of length n in the given memory, which grows if need be.
func (l *Ledger) reserve(memory *[]field.Vector, n int) []field.Vector {
	if len(*memory) == 0 || (*memory)[0].Len() < n {
		*memory = l.client.newVectors(l.client.spec.Masks+l.client.tagCount, n)
	}
	return cut(*memory, 0, n)
}

func cut(vectors []field.Vector, lo, hi int) []field.Vector {
	parts := make([]field.Vector, len(vectors))
	for k, v := range vectors {
		parts[k] = v.Slice(lo, hi)
	}
	return parts
}

// Add adds a program to a tally. The program's inputs are the loaded inputs at the given
// positions, or all loaded inputs if that slice is nil. Its labels are ignored.
func (l *Ledger) Add(t *Tally, p schemes.Program, inputs []int32) error {
	c := l.client
	prog, err := c.own(p)
	if err != nil {
		return err
	}
	given := len(inputs)
	if inputs == nil {
		given = l.inputs
	}
	if given != prog.labels.Len() {
		return fmt.Errorf("%d inputs for a program with %d", given, prog.labels.Len())
	}
	scratch := prog.layout.Scratch()
	defer prog.layout.Done(scratch)
	columns := l.columns
	if inputs != nil {
		columns = scratch.Points(len(columns))
		for i, column := range l.columns {
			columns[i] = scratch.Gather(column, inputs)
		}
	}
	if t.sums == nil {
		t.sums = make([]prepared.Sum, c.clientPlan.sums)
	}
	sums := c.clientPlan.run(c.field, prog.layout, scratch, prog.narrow(scratch, columns), 1)
	for _, output := range c.clientPlan.outputs {
		t.sums[output][0] = c.field.Add(t.sums[output][0], sums[output][0])
	}
	return nil
}

// Open is [schemes.Client.Decrypt] for the programs of a tally, given the sum of each
// server's answers to them. It leaves the tally empty.
func (l *Ledger) Open(t *Tally, answers []schemes.Answer) (field.Elem, error) {
	if err := l.client.checkAnswers(0, answers); err != nil {
		return field.Elem{}, err
	}
	if t.sums == nil {
		t.sums = make([]prepared.Sum, l.client.clientPlan.sums)
	}
	defer clear(t.sums)
	return l.client.combine(t.sums, answers)
}
