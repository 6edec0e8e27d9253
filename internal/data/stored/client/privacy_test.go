package client_test

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"sync"
	"testing"

	"google.golang.org/protobuf/proto"

	"example.com/dcled/internal/data/jobs"
	"example.com/dcled/internal/data/jobs/model"
	"example.com/dcled/internal/data/stored/client"
	"example.com/dcled/internal/data/stored/protocol"
)

// traffic returns what server 1 is asked about a table with one empty cell, without the random IDs.
func traffic(t *testing.T, emptyRow int) (calls []string) {
	r := newRig(t, 2)
	rows := strings.Split(strings.TrimSpace(counting(1, 61)), "\n")
	if emptyRow > 0 {
		rows[emptyRow] = "NA"
	}
	r.check(r.upload(r.client(), strings.Join(rows[:61], "\n"), client.UploadOptions{}))
	r.check(r.upload(r.client(), "x\n"+rows[61], appending))
	c := r.client()
	c.Before(func(position int, call *protocol.Call) error {
		if position != 1 || call.GetLogin() != nil || call.GetGet() != nil {
			return nil
		}
		call = proto.CloneOf(call)
		for _, source := range []*protocol.Source{call.GetSums().GetSource(), call.GetEachRow().GetSource()} {
			if source != nil {
				source.Table, source.Segment = nil, nil
			}
		}
		if fetch := call.GetFetch(); fetch != nil {
			fetch.Table, fetch.Segment = nil, nil
		}
		calls = append(calls, call.String())
		return nil
	})
	s := must(c.Select(t.Context(), "t", []string{"x"}))
	defer s.Close()
	source := jobs.Stored(s)
	must(source.CentralMoments(t.Context(), 2))
	must(source.Predict(t.Context(), must(model.Read(strings.NewReader(`{"version": 1, "inputs": ["x"], "polynomial": [{"coefficient": 1, "times": ["x"]}]}`))), false))
	calls = append(calls, "summary")
	if got, want := must(source.Summarize(t.Context())).Sum, fmt.Sprint(61*62/2-emptyRow); string(got) != want {
		t.Errorf("the sum is %s, want %s", got, want)
	}
	return calls
}

func TestNoCallShowsWhichCellIsEmpty(t *testing.T) {
	t.Parallel()
	first := traffic(t, 1)
	for _, row := range []int{55, 61} {
		if other := traffic(t, row); !slices.Equal(first, other) {
			t.Errorf("with row 1 empty:\n%q\nwith row %d:\n%q", first, row, other)
		}
	}
	// Until the summary, nothing even shows that there is one.
	end := slices.Index(first, "summary")
	if full := traffic(t, 0); !slices.Equal(first[:end], full[:end]) {
		t.Errorf("with row 1 empty:\n%q\nwith none:\n%q", first[:end], full[:end])
	}
}

func TestAQueryAtTheClientNamesALiar(t *testing.T) {
	t.Parallel()
	r := newRig(t, 2)
	r.check(r.upload(r.client(), "x\n1\nNA\n2\n", client.UploadOptions{}))
	r.flip(1, protocol.BlockKey(0, 0), 15)
	_, err := r.summary()
	r.blames(err, 1)
}

func TestDeleteLeavesNoShare(t *testing.T) {
	t.Parallel()
	r := newRig(t, 2)
	var mu sync.Mutex
	var shares [][]byte
	c := r.client()
	c.Before(func(_ int, call *protocol.Call) error {
		mu.Lock()
		defer mu.Unlock()
		if put := call.GetPut(); put != nil && put.Key[0] == 'b' {
			shares = append(shares, put.Data[:16])
		}
		return nil
	})
	must(r.client().Upload(t.Context(), "other", strings.NewReader(counting(1, 70)), client.UploadOptions{}))
	r.check(r.upload(c, counting(1, 400), client.UploadOptions{}))
	r.check(c.Delete(t.Context(), "t"))
	for j := range 2 {
		file := r.backup(j)
		if slices.ContainsFunc(shares, func(share []byte) bool { return bytes.Contains(file, share) }) {
			t.Errorf("server %d still has a share", j+1)
		}
	}
	r.repairs()
}

// The client is made to ask what a server would that had got hold of a login for its own position.
func TestALoginReachesOnlyItsOwnPosition(t *testing.T) {
	t.Parallel()
	r := newRig(t, 2)
	var fetch *protocol.Fetch
	c := r.client()
	c.Before(func(position int, call *protocol.Call) error {
		if position == 1 && call.GetFetch() != nil {
			fetch = call.GetFetch()
		}
		return nil
	})
	r.check(r.upload(c, "x\n1\n", client.UploadOptions{}))
	must(c.Select(t.Context(), "t", []string{"x"})).Close()
	for _, instead := range []*protocol.Call{
		{Kind: &protocol.Call_Fetch{Fetch: fetch}},
		{Kind: &protocol.Call_Lock{Lock: fetch.Table}},
		{Kind: &protocol.Call_Sums{Sums: &protocol.Sums{Source: &protocol.Source{Table: fetch.Table}}}},
	} {
		swapped := r.client(1, 0)
		swapped.Before(func(_ int, call *protocol.Call) error {
			if call.GetLogin() == nil {
				call.Kind = instead.Kind
			}
			return nil
		})
		_, err := swapped.List(t.Context())
		r.refused(err, "it holds position 2 of the table")
	}
	c.Before(func(_ int, call *protocol.Call) error {
		if login := call.GetLogin(); login != nil {
			login.Position = 3 - login.Position
		}
		return nil
	})
	_, err := c.List(t.Context())
	r.refused(err, "not signed by its owner")
}

func TestServersOfOneNameGetNoLogin(t *testing.T) {
	t.Parallel()
	r := newRig(t, 2)
	r.restore(1, r.backup(0))
	c := r.client()
	c.Before(func(_ int, call *protocol.Call) error {
		t.Errorf("it has sent %v", call)
		return nil
	})
	r.refused(r.upload(c, "x\n1\n", client.UploadOptions{}), "have the same store")
}
