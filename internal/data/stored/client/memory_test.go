package client_test

import (
	"slices"
	"strings"
	"testing"

	"google.golang.org/protobuf/encoding/protowire"

	"example.com/dcled/internal/data/stored/client"
	"example.com/dcled/internal/data/stored/protocol"
)

func TestAFullServerSaysSo(t *testing.T) {
	t.Parallel()
	r := newRig(t, 2)
	defer must(r.servers[1].Reserve(1<<30, "another client"))()
	if _, err := r.client().List(t.Context()); err == nil || !strings.Contains(err.Error(), r.servers[1].Address()+": it is full") {
		t.Errorf("got %v", err)
	}
}

func TestAReplyCountsTowardsTheCap(t *testing.T) {
	t.Parallel()
	r := newRig(t, 2)
	const session = 4 << 20
	r.check(r.upload(r.client(), counting(1, 3), client.UploadOptions{}))
	r.offline(1, func(string) {}) // a new server has no session that is still ending
	defer must(r.servers[1].Reserve(1<<30-session, "another client"))()
	if _, err := r.client().List(t.Context()); err == nil || !strings.Contains(err.Error(), "the list of tables would take") {
		t.Errorf("got %v", err)
	}
}

func TestALongCallArrivesWholeAndCountsTowardsTheCap(t *testing.T) {
	t.Parallel()
	r := newRig(t, 2)
	r.check(r.upload(r.client(), counting(1, 3), client.UploadOptions{}))
	padded := func(size int) ([]client.Info, error) {
		c := r.client()
		c.Before(func(position int, call *protocol.Call) error {
			if _, isList := call.Kind.(*protocol.Call_List); isList && position == 1 {
				const unknownField = 100
				padding := protowire.AppendTag(nil, unknownField, protowire.BytesType)
				call.ProtoReflect().SetUnknown(protowire.AppendBytes(padding, make([]byte, size)))
			}
			return nil
		})
		return c.List(t.Context())
	}
	defer must(r.servers[0].Reserve(1<<30-64<<20, "another client"))()
	if tables, err := padded(3 << 20); len(tables) != 1 || err != nil {
		t.Errorf("got %v, %v", tables, err)
	}
	_, err := padded(32 << 20)
	r.refused(err, "the call would take")
}

func TestACallCountsByWhatItDecodesTo(t *testing.T) {
	t.Parallel()
	r := newRig(t, 2)
	defer must(r.servers[0].Reserve(1<<30-64<<20, "another client"))()
	empties := func(count int) *protocol.Call_EachRow {
		return &protocol.Call_EachRow{EachRow: &protocol.EachRow{Programs: slices.Repeat([]*protocol.RowProgram{{}}, count)}}
	}
	for _, c := range []struct {
		atLogin bool
		count   int
		want    string
	}{
		{true, 1 << 20, "starts with a login"},
		{true, 1 << 18, "decoding it would take"},
		{false, 1 << 20, "the decoded call would take"},
	} {
		cl := r.client()
		cl.Before(func(position int, call *protocol.Call) error {
			if position == 1 && (call.GetLogin() != nil) == c.atLogin {
				call.Kind = empties(c.count)
			}
			return nil
		})
		_, err := cl.List(t.Context())
		r.refused(err, c.want)
	}
}
