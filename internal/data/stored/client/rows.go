package client

import (
	"example.com/dcled/field"
	"example.com/dcled/internal/clock"
	"example.com/dcled/internal/data/stored/protocol"
	"example.com/dcled/internal/schemes/engine"
	"example.com/dcled/schemes"
	"example.com/dcled/schemes/poly"
)

// A RowProgram is a sparse polynomial in the columns of one row, and then in some secrets.
type RowProgram struct {
	Polynomial *poly.Polynomial
	Secret     []field.Elem // they are encrypted, and go with the request
}

// A rowProgram is a [RowProgram] as each party needs it.
type rowProgram struct {
	prepared schemes.Program
	secrets  *schemes.Labels        // nil if there are none
	calls    []*protocol.RowProgram // for each server
}

// EachRow calls do for each row of a segment, counted from 0, with the verified value of each
// program. An empty cell counts as 0. The values are valid until the next call.
func (s *Selection) EachRow(segment *Segment, programs []RowProgram, do func(row int, values []field.Elem)) error {
	q, err := s.newQuery(segment)
	if err != nil {
		return err
	}
	ready := make([]rowProgram, len(programs))
	var secrets []*schemes.Labels
	for k, p := range programs {
		if ready[k], err = q.prepare(p); err != nil {
			return err
		}
		if ready[k].secrets != nil {
			secrets = append(secrets, ready[k].secrets)
		}
	}
	const answersAtOnce = 1 << 13
	height := max(1, answersAtOnce/len(programs))
	for _, w := range q.windows {
		if err := q.load(w, secrets...); err != nil {
			return err
		}
		for from := 0; from < w.Size; from += height {
			if err := q.eachRow(w, from, min(from+height, w.Size), ready, do); err != nil {
				return s.explain(err)
			}
		}
	}
	return nil
}

func (q *query) prepare(p RowProgram) (r rowProgram, err error) {
	labels, err := protocol.Positions(p.Polynomial.Inputs())
	if err != nil {
		return r, err
	}
	encoded, err := schemes.EncodeProgram(q.Scheme.Modulus, p.Polynomial, labels)
	if err != nil {
		return r, err
	}
	if r.prepared, err = q.reader.scheme.Prepare(p.Polynomial, labels); err != nil {
		return r, err
	}
	var shares []schemes.Shares
	if len(p.Secret) > 0 {
		// These are encrypted under the segment's key at every query, so their labels must be new each time.
		if r.secrets, err = schemes.FreshLabels(len(p.Secret)); err != nil {
			return r, err
		}
		if shares, err = q.own.Encrypt(r.secrets, p.Secret); err != nil {
			return r, err
		}
	}
	for j := range q.servers {
		call := &protocol.RowProgram{Program: encoded}
		if shares != nil && err == nil {
			call.Shares, err = shares[j].MarshalBinary()
		}
		r.calls = append(r.calls, call)
	}
	return r, err
}

// eachRow does rows from to to-1 of a window that is loaded.
func (q *query) eachRow(w protocol.Window, from, to int, programs []rowProgram, do func(row int, values []field.Elem)) error {
	answers, err := q.ask((to-from)*len(programs), func(j int) *protocol.Call {
		call := &protocol.EachRow{Source: q.source, Block: uint32(w.Block), From: uint32(from), To: uint32(to)}
		for _, p := range programs {
			call.Programs = append(call.Programs, p.calls[j])
		}
		return &protocol.Call{Kind: &protocol.Call_EachRow{EachRow: call}}
	}, func() error { return nil })
	if err != nil {
		return err
	}
	var tally engine.Tally
	var inputs []int32
	values := make([]field.Elem, len(programs))
	for row := from; row < to; row++ {
		start := clock.Now()
		secret := len(q.columns) * w.Height()
		for k, p := range programs {
			inputs = inputs[:0]
			for c := range q.columns {
				inputs = append(inputs, int32(c*w.Height()+row))
			}
			for range p.secrets.Len() {
				inputs = append(inputs, int32(secret))
				secret++
			}
			if err := q.ledger.Add(&tally, p.prepared, inputs); err != nil {
				return err
			}
			if values[k], err = q.ledger.Open(&tally, answers[(row-from)*len(programs)+k]); err != nil {
				return err
			}
		}
		q.cost.Dec += clock.Now() - start
		do(w.Start+row, values)
	}
	return nil
}
