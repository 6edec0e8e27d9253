package client

import (
	"cmp"
	"context"
	"fmt"
	"math/big"
	"slices"
	"time"

	"example.com/dcled/field"
	"example.com/dcled/internal/clock"
	"example.com/dcled/internal/data/stored/protocol"
	"example.com/dcled/internal/data/values/decimal"
	"example.com/dcled/internal/data/values/rowsum"
	"example.com/dcled/internal/schemes/engine"
	"example.com/dcled/schemes"
)

// A query is the questions about one segment.
type query struct {
	*Selection
	own     schemes.Client
	ledger  *engine.Ledger
	source  *protocol.Source
	windows []protocol.Window
}

func (s *Selection) newQuery(segment *Segment) (q *query, err error) {
	m := s.reader.manifest
	stored := segment.stored
	q = &query{Selection: s, windows: protocol.Windows(stored.Rows, m.BlockRows)}
	q.source = &protocol.Source{
		Table: s.reader.id, Segment: stored.ID, Scheme: m.Scheme, Backend: m.Backend, Degree: uint32(m.Servers),
		Rows: uint32(stored.Rows), BlockRows: uint32(m.BlockRows),
	}
	for _, c := range s.columns {
		q.source.Columns = append(q.source.Columns, uint32(c))
	}
	if q.own, err = s.reader.scheme.DecodeKey(stored.Key); err != nil {
		return nil, err
	}
	q.ledger, err = engine.NewLedger(q.own)
	return q, err
}

// load derives the masks of a window's inputs, and then of any further ones.
func (q *query) load(w protocol.Window, further ...*schemes.Labels) error {
	var pieces []*schemes.Labels
	for _, c := range q.columns {
		block, err := schemes.ColumnLabels(columnName(c), w.Start, w.Size)
		if err != nil {
			return err
		}
		pieces = append(pieces, block)
		if w.HasNext {
			next, err := schemes.ColumnLabels(columnName(c), w.Start+w.Size, 1)
			if err != nil {
				return err
			}
			pieces = append(pieces, next)
		}
	}
	q.ledger.Load(append(pieces, further...)...)
	return context.Cause(q.reader.ctx)
}

// ask has every server answer its call, while the client does its own part. It returns, for
// each of the count programs, the answer of each server.
func (q *query) ask(count int, call func(j int) *protocol.Call, ownPart func() error) ([][]schemes.Answer, error) {
	replies := make([]*protocol.Reply, len(q.servers))
	asked := make(chan error, 1)
	go func() {
		asked <- q.reader.each(q.servers, func(sv *server) (err error) {
			j := sv.position - 1
			replies[j], err = sv.ask(call(j))
			if err == nil && len(replies[j].Answers) != count {
				return sv.fault(fmt.Errorf("%d answers for %d programs", len(replies[j].Answers), count))
			}
			return err
		})
	}()
	start := clock.Now()
	err := ownPart()
	q.cost.Dec += clock.Now() - start
	if err := cmp.Or(<-asked, err); err != nil {
		return nil, err
	}
	answers := make([][]schemes.Answer, count)
	for _, reply := range replies {
		q.cost.Eval += time.Duration(max(reply.BusyNanos, 0))
		for k, answer := range reply.Answers {
			answers[k] = append(answers[k], answer)
			q.cost.AnswerBytes += int64(len(answer))
		}
	}
	q.cost.Programs += count
	return answers, nil
}

// Sums returns the verified value of each sum over a segment's rows, in which an empty cell is 0.
// No sum may wrap around within one block. The servers add up as many blocks as fit the field.
func (s *Selection) Sums(segment *Segment, sums []rowsum.Sum) ([]*big.Rat, error) {
	q, err := s.newQuery(segment)
	if err != nil {
		return nil, err
	}
	codec := s.reader.codec
	together := len(q.windows)
	for together > 1 && rowsum.Bound(sums, together*s.BlockRows, segment.Ranges).Cmp(codec.Half) > 0 {
		together = (together + 1) / 2
	}
	totals := make([]big.Int, len(sums))
	for windows := range slices.Chunk(q.windows, together) {
		values, err := q.sums(windows, sums)
		if err != nil {
			return nil, s.explain(err)
		}
		for k, v := range values {
			totals[k].Add(&totals[k], codec.Decode(v))
		}
	}
	values := make([]*big.Rat, len(sums))
	for k, sum := range sums {
		values[k] = decimal.Rat(&totals[k], sum.Exp(segment.Ranges))
	}
	return values, nil
}

func (q *query) sums(windows []protocol.Window, sums []rowsum.Sum) ([]field.Elem, error) {
	call := &protocol.Sums{Source: q.source, FirstBlock: uint32(windows[0].Block), EndBlock: uint32(windows[len(windows)-1].Block + 1)}
	for _, s := range sums {
		call.Sums = append(call.Sums, protocol.NewSum(s))
	}
	tallies := make([]engine.Tally, len(sums))
	answers, err := q.ask(len(sums), func(int) *protocol.Call { return &protocol.Call{Kind: &protocol.Call_Sums{Sums: call}} }, func() error {
		for _, w := range windows {
			if err := q.load(w); err != nil {
				return err
			}
			if err := w.Programs(q.reader.scheme, len(q.columns), sums, func(k int, p schemes.Program) error { return q.ledger.Add(&tallies[k], p, nil) }); err != nil {
				return err
			}
		}
		return nil
	})
	values := make([]field.Elem, len(sums))
	for k := 0; k < len(sums) && err == nil; k++ {
		values[k], err = q.ledger.Open(&tallies[k], answers[k])
	}
	return values, err
}
