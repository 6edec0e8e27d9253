package engine

import (
	"errors"
	"fmt"

	"example.com/dcled/field"
	"example.com/dcled/internal/schemes/check"
	"example.com/dcled/internal/schemes/fingerprint"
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
	columns []prepared.Point
	inputs  int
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

// Load derives the masks of some lists of labels. Those inputs, one list after another, are the
// ones that later calls of Add refer to.
func (l *Ledger) Load(lists ...*schemes.Labels) {
	c := l.client
	l.inputs = 0
	for _, labels := range lists {
		l.inputs += labels.Len()
	}
	if len(l.vectors) == 0 || l.vectors[0].Len() < l.inputs {
		l.vectors = c.newVectors(c.spec.Masks+c.tagCount, l.inputs)
	}
	at := 0
	for _, labels := range lists {
		c.fill(cut(l.vectors, at, at+labels.Len()), labels, 0)
		at += labels.Len()
	}
	l.columns = asColumns(make([]prepared.Point, len(l.vectors)), cut(l.vectors, 0, l.inputs))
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
	layout, columns := prog.narrow(scratch, columns, &c.clientPlan)
	sums := c.clientPlan.run(c.field, layout, scratch, columns, 1)
	for _, output := range c.clientPlan.outputs {
		t.sums[output][0] = c.field.Add(t.sums[output][0], sums[output][0])
	}
	return nil
}

// Open is [schemes.Client.Decrypt] for the programs of a tally, given the sum of each
// server's answers to them. It leaves the tally empty.
func (l *Ledger) Open(t *Tally, answers []schemes.Answer) (field.Elem, error) {
	if err := check.Answers(&l.client.info, answers, fingerprint.UnknownKey, 0); err != nil {
		return field.Elem{}, err
	}
	if t.sums == nil {
		t.sums = make([]prepared.Sum, l.client.clientPlan.sums)
	}
	defer clear(t.sums)
	return l.client.combine(t.sums, answers)
}
