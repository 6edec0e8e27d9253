package cell

import (
	"testing"
	"time"

	"example.com/dcled/results"
)

func TestLinks(t *testing.T) {
	for text, want := range map[string]Line{
		"none": {}, "lan": {1e9, time.Millisecond}, "wan": {1e8, 40 * time.Millisecond},
		"2.5Mbit@500us": {2.5e6, 500 * time.Microsecond}, "56kbit@0s": {56e3, 0},
	} {
		value, err := Link.Parse(text)
		if got := LineOf(Link.With(results.Key{}, value)); err != nil || got != want {
			t.Errorf("%s: got %v and %v, want %v", text, got, err, want)
		}
	}
	for _, text := range []string{"", "LAN", "100Mbit", "100MB@1ms", "0Mbit@1ms", "1Gbit@-1ms", "1Gbit@61s", "1001Gbit@1ms", "1Gbit@1ms/n=5"} {
		if _, err := Link.Parse(text); err == nil {
			t.Errorf("%q was taken", text)
		}
	}
}

func TestALinkPutsTheWholeGridOnGRPC(t *testing.T) {
	for _, k := range (Grid{Link.Name: {"none", "lan"}}).Cells() {
		if k.Transport != results.GRPC {
			t.Errorf("got %v", k)
		}
	}
}
