package client_test

import (
	"strings"
	"testing"

	"example.com/dcled/internal/data/stored/client"
)

func TestAFullServerSaysSo(t *testing.T) {
	r := newRig(t, 2)
	defer must(r.servers[1].Reserve(1<<30, "another client"))()
	if _, err := r.client().List(t.Context()); err == nil || !strings.Contains(err.Error(), r.servers[1].Address()+": it is full") {
		t.Errorf("got %v", err)
	}
}

func TestAReplyCountsTowardsTheCap(t *testing.T) {
	r := newRig(t, 2)
	const session = 4 << 20
	r.check(r.upload(r.client(), counting(1, 3), client.UploadOptions{}))
	r.offline(1, func(string) {}) // a new server has no session that is still ending
	defer must(r.servers[1].Reserve(1<<30-session, "another client"))()
	if _, err := r.client().List(t.Context()); err == nil || !strings.Contains(err.Error(), "the list of tables would take") {
		t.Errorf("got %v", err)
	}
}
