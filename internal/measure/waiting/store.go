package waiting

import (
	"context"
	"fmt"

	"example.com/dcled/field"
	"example.com/dcled/internal/cell"
	"example.com/dcled/internal/schemes/workload"
	"example.com/dcled/schemes"
	"example.com/dcled/schemes/poly"
)

// stored holds the messages that a testbed stores again and again, and a program that checks them by reading
// every share.
type stored struct {
	messages []field.Elem
	check    *poly.Polynomial
	want     field.Elem
	times    int
}

func newStored(m field.Modulus, s Setup) (*stored, error) {
	n := s.Size.N
	data, err := workload.New(m, n, s.Seed)
	if err != nil {
		return nil, err
	}
	one := field.Uint64(1)
	row, err := poly.NewBuilder(1).Add(one, 0).Add(one, make([]int, s.Size.Degree)...).Build()
	if err != nil {
		return nil, err
	}
	st := &stored{messages: data.Messages}
	if st.check, err = poly.SumOverRows(n, poly.Rows{Each: row, First: []int{0}, Count: n}); err != nil {
		return nil, err
	}
	st.want, err = data.Want(st.check)
	return st, err
}

// Store measures how long it takes to encrypt the inputs under new labels and upload the shares. Afterwards it
// checks the shares with one request, and clears the servers.
func (tb *Testbed) Store(ctx context.Context) (stats Stats, err error) {
	err = tb.setup.Gauge.Pauses.Avoid(func() (err error) {
		stats, err = tb.storeOnce(ctx, tb.setup.Line)
		return err
	})
	return stats, err
}

func (tb *Testbed) storeOnce(ctx context.Context, line cell.Line) (Stats, error) {
	st := tb.stored
	st.times++
	labels, err := schemes.ColumnLabels(fmt.Sprint(st.times), 0, len(st.messages))
	if err != nil {
		return Stats{}, err
	}
	encoded, err := schemes.EncodeProgram(tb.Info.Modulus, st.check, labels)
	if err != nil {
		return Stats{}, err
	}

	before, sentBefore := tb.cluster.WireBytes(), tb.cluster.SentBytes()
	tb.cluster.Shape(line)
	start := tb.setup.Gauge.Now()
	err = tb.upload(ctx, labels, st.messages)
	done := tb.setup.Gauge.Now() - start
	tb.cluster.Shape(cell.Line{})
	if err != nil {
		return Stats{}, err
	}
	stats := summarize([]request{{done: done}}, tb.cluster.WireBytes()-before, tb.cluster.SentBytes()-sentBefore)

	programs := [][]byte{encoded}
	check := []request{{Request: workload.Request{Encoded: programs}, sent: programs, variant: &variant{wants: []field.Elem{st.want}}, results: make([]field.Elem, 1)}}
	if err := tb.serve(ctx, check); err != nil {
		return Stats{}, err
	}
	if err := tb.check(check); err != nil {
		return Stats{}, err
	}
	return stats, tb.cluster.Clear(ctx)
}
