package quiet

import (
	"runtime"
	"slices"
	"testing"
	"time"
)

func TestOtherThreadsKeepOffTheCoreOfAHeldCall(t *testing.T) {
	g := New()
	if len(g.cores) < 2 {
		t.Skip("there is only one core")
	}
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(2))
	// A bystander is a thread of its own, which says where it may run.
	ask, answer := make(chan bool), make(chan []int)
	defer close(ask)
	go func() {
		runtime.LockOSThread()
		for range ask {
			answer <- allowedCores()
		}
	}()
	bystander := func() []int {
		ask <- true
		return <-answer
	}
	bystander() // now its thread exists

	unpin, _ := g.Pin(0)
	defer unpin()
	call := startHeld(g.presentCore(), g.cores, func() error { return nil })
	if call == nil {
		t.Skip("this system refuses to hold a thread")
	}
	during := bystander()
	for ended := false; !ended; _, ended = call.progress() {
		time.Sleep(time.Millisecond)
	}
	if err := call.finish(); err != nil {
		t.Fatal(err)
	}
	if after := bystander(); slices.Contains(during, g.presentCore()) || !slices.Equal(after, g.cores) {
		t.Errorf("with a call on core %d, another thread may use %v, and afterwards %v", g.presentCore(), during, after)
	}
}
