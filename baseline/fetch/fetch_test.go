package fetch_test

import (
	"bytes"
	"errors"
	"slices"
	"testing"

	"example.com/dcled/baseline/fetch"
	"example.com/dcled/field"
	"example.com/dcled/field/u128"
	"example.com/dcled/internal/schemes/codec"
	"example.com/dcled/internal/schemes/locate"
	"example.com/dcled/internal/schemes/workload"
	"example.com/dcled/schemes"
	"example.com/dcled/schemes/poly"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func TestAnAnswerHasOnlyTheBlocksThatAreRead(t *testing.T) {
	s := fetch.New(u128.New())
	client := must(s.KeyGen())
	data := must(workload.New(field.P128(), 200, 1))
	shares := must(client.Encrypt(data.Labels, data.Messages))[0]
	const block = 4 + 14 + 64*16 + 28
	one := field.Uint64(1)
	product := must(poly.NewBuilder(2).Add(one, 0, 1).Build())
	for _, c := range []struct {
		f      *poly.Polynomial
		blocks int
	}{
		{must(data.Program(2, 0)), 4},
		{must(poly.NewBuilder(200).Add(one, 3, 63).Build()), 1},
		{must(poly.NewBuilder(200).Add(one, 130, 0).Add(one, 131).Build()), 2},
		{must(poly.SumOverRows(200, poly.Rows{Each: product, Count: 10, First: []int{0, 60}})), 2},
	} {
		// The server sees only the stand-in.
		answer := must(s.Eval(must(s.Prepare(must(locate.StandIn(c.f)), data.Labels)), shares))
		if got := (len(answer) + block - 1) / block; got != c.blocks {
			t.Errorf("got %d blocks, want %d", got, c.blocks)
		}
		if got := must(client.Decrypt(must(s.Prepare(c.f, data.Labels)), []schemes.Answer{answer})); got != must(data.Want(c.f)) {
			t.Errorf("got %v", got)
		}
	}

	whole := must(s.Prepare(must(data.Program(2, 0)), data.Labels))
	answer := must(s.Eval(whole, shares))
	if bytes.Contains(answer, field.P128().Append(nil, data.Messages[0])) {
		t.Error("a message is in the clear")
	}
	for name, forged := range map[string]schemes.Answer{"a block too few": answer[block:], "a block twice": append(answer[:block:block], answer...)} {
		if _, err := client.Decrypt(whole, []schemes.Answer{forged}); !errors.Is(err, schemes.ErrRejected) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func TestABlockOfAnotherColumnContinuesNoRange(t *testing.T) {
	s := fetch.New(u128.New())
	client := must(s.KeyGen())
	data := must(workload.New(field.P128(), 64, 1))
	block := func(column string, first int) schemes.Answer {
		labels := must(schemes.ColumnLabels(column, first, 64))
		return must(s.Eval(must(s.Prepare(must(data.Program(1, 0)), labels)), must(client.Encrypt(labels, data.Messages))...))
	}
	last := must(poly.NewBuilder(128).Add(field.Uint64(1), 127).Build())
	p := must(s.Prepare(last, must(schemes.ColumnLabels("a", 0, 128))))
	first := block("a", 0)
	honest, forged := slices.Concat(first, block("a", 64)), slices.Concat(first, block("b", 64))
	if got, err := client.Decrypt(p, []schemes.Answer{honest}); err != nil || got != data.Messages[63] {
		t.Errorf("got %v, %v", got, err)
	}
	if _, err := schemes.DecryptAll(client, []schemes.Program{p, p}, [][]schemes.Answer{{honest}, {forged}}); !errors.Is(err, schemes.ErrRejected) {
		t.Errorf("got %v", err)
	}
}

func TestLabelsMayComeAsARangeOrAsAList(t *testing.T) {
	s := fetch.New(u128.New())
	client := must(s.KeyGen())
	for _, prefix := range []string{"x:", "q1", "", "0"} {
		labels := must(schemes.DecodeLabels(codec.EncodeRange(prefix, 0, 70)))
		var names []string
		for i := range labels.Len() {
			names = append(names, labels.At(i))
		}
		data := must(workload.New(field.P128(), 70, 1))
		encoded := must(must(client.Encrypt(labels, data.Messages))[0].MarshalBinary())
		f := must(data.Program(2, 0))
		p := must(s.Prepare(f, labels))
		answer := must(s.Eval(p, must(s.DecodeShares(1, must(schemes.NewLabels(names...)), encoded))))
		if got, err := client.Decrypt(p, []schemes.Answer{answer}); err != nil || got != must(data.Want(f)) {
			t.Errorf("with the prefix %q: got %v and %v", prefix, got, err)
		}
	}
}
