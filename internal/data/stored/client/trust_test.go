package client_test

import (
	"fmt"
	"slices"
	"testing"

	"example.com/dcled/field"
	"example.com/dcled/internal/data/stored/client"
	"example.com/dcled/internal/data/stored/protocol"
	"example.com/dcled/internal/server/remote"
	"example.com/dcled/internal/server/wire"
	"example.com/dcled/schemes/poly"
)

// A client of version 1 greets without headers.
func TestAClientOfAnotherVersionIsRefused(t *testing.T) {
	t.Parallel()
	r := newRig(t, 1)
	conn := must(must(remote.NewEndpoint(r.servers[0].Address(), nil)).NewClient(new(remote.Traffic)))
	defer conn.Close()
	_, err := must(protocol.NewTablesClient(conn).Session(t.Context())).Recv()
	r.refused(err, fmt.Sprintf("the client speaks protocol version 1 and the server version %d", wire.Version))
}

// After a restore from backups, two different tables can carry the same version number.
func TestAnotherTableOfTheSameVersionIsRejected(t *testing.T) {
	t.Parallel()
	r := newRig(t, 2)
	r.check(r.upload(r.client(), counting(1, 10), client.UploadOptions{}))
	backups := [][]byte{r.backup(0), r.backup(1)}
	r.check(r.upload(r.client(), counting(11, 15), appending))
	other := r.backup(1)
	for j, file := range backups {
		r.restore(j, file)
	}
	r.check(r.upload(r.client(), counting(11, 20), appending))
	r.restore(1, other)

	_, err := r.client().List(t.Context())
	r.refused(err, "holds another version 2")
	r.blames(r.upload(r.client(), counting(21, 30), appending), 1)
}

// Hidden coefficients are encrypted under the table's own key at every query. With the same
// coefficient each time, a label that came twice would give the same shares twice.
func TestHiddenCoefficientsGetNewLabels(t *testing.T) {
	t.Parallel()
	r := newRig(t, 2)
	r.check(r.upload(r.client(), counting(1, 3), client.UploadOptions{}))
	var sent []string
	c := r.client()
	c.Before(func(position int, call *protocol.Call) error {
		for _, p := range call.GetEachRow().GetPrograms() {
			if position == 1 {
				sent = append(sent, string(p.Shares))
			}
		}
		return nil
	})
	times7 := client.RowProgram{Polynomial: must(poly.NewBuilder(2).Add(field.Uint64(1), 0, 1).Build()), Secret: []field.Elem{field.Uint64(7)}}
	for range 2 {
		s := must(c.Select(t.Context(), "t", []string{"x"}))
		defer s.Close()
		r.check(s.EachRow(s.Segments[0], []client.RowProgram{times7, times7}, func(row int, values []field.Elem) {
			if want := field.Uint64(7 * uint64(row+1)); values[0] != want || values[1] != want {
				t.Errorf("row %d: got %v, want %v twice", row, values, want)
			}
		}))
	}
	slices.Sort(sent)
	if distinct := len(slices.Compact(sent)); len(sent) != 4 || distinct != 4 {
		t.Errorf("%d distinct shares among %d, want 4", distinct, len(sent))
	}
}
