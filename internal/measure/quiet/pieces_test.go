package quiet

import (
	"errors"
	"math"
	"runtime"
	"strings"
	"testing"
	"time"

	"example.com/dcled/internal/clock"
	"example.com/dcled/internal/steps"
)

// loop runs steps that each take the given time on a quiet core, and twice that on a busy one.
func (s *script) loop(count int, each time.Duration, isBusy func(step int) bool) {
	steps.Begin()
	for step := range count {
		s.Reading = calm
		s.now += each
		if isBusy(step) {
			s.Reading = crowded
			s.now += each
		}
		steps.Done(1)
	}
}

func never(int) bool { return false }

func isNear(got, want time.Duration) bool { return math.Abs(float64(got)/float64(want)-1) < 1e-3 }

func TestALongCallIsTheSumOfItsPieces(t *testing.T) {
	const ms = time.Millisecond
	for name, c := range map[string]struct {
		isBusy       func(step int) bool // in the second loop
		elapsed, ran time.Duration
		quiet        bool
	}{
		"quiet throughout":        {never, 1105 * ms, 1105 * ms, true},
		"busy for two thirds":     {func(step int) bool { return step > 100 && step <= 400 }, 1105 * ms, 1705 * ms, true},
		"quiet only now and then": {func(step int) bool { return step%100 < 97 }, 2075 * ms, 2075 * ms, false},
	} {
		s := &script{Reading: calm}
		g := s.gauge()
		slice, err := g.TimeInPieces(func() error {
			s.now += 3 * ms
			s.loop(1000, ms/10, never)
			s.loop(500, 2*ms, c.isBusy)
			s.now += 2 * ms
			return nil
		})
		if err != nil || !isNear(slice.Elapsed, c.elapsed) || !isNear(slice.Ran, c.ran) || g.Quiet(slice) != c.quiet || slice.Pieces != 250+500+3 {
			t.Errorf("%s: got %+v, error %v", name, slice, err)
		}
	}
}

// A median of the pieces would hide it.
func TestWorkInEveryTenthStepCounts(t *testing.T) {
	s := &script{Reading: calm}
	slice, _ := s.gauge().TimeInPieces(func() error {
		steps.Begin()
		for step := range 100 {
			s.now += time.Millisecond
			if step%10 == 0 {
				s.now += 10 * time.Millisecond
			}
			steps.Done(1)
		}
		return nil
	})
	if !isNear(slice.Elapsed, 200*time.Millisecond) {
		t.Errorf("got %+v", slice)
	}
}

func TestALoopThatSleepsCountsAsItRan(t *testing.T) {
	s, total := &script{Reading: calm}, usage{}
	g := s.gauge()
	g.learn()
	g.pinned, g.usage = true, func() usage { return total }
	slice, _ := g.TimeInPieces(func() error {
		steps.Begin()
		for step := range 100 {
			s.now += time.Millisecond
			total.cpu += time.Millisecond
			if step%20 == 0 {
				s.now += 5 * time.Millisecond
				total.sleeps++
			}
			steps.Done(1)
		}
		return nil
	})
	if !isNear(slice.Elapsed, 125*time.Millisecond) || g.Quiet(slice) {
		t.Errorf("got %+v", slice)
	}
}

func TestAPauseSpoilsOnlyItsPiece(t *testing.T) {
	s := &script{Reading: calm}
	g := s.gauge()
	g.Pauses = clock.NewPauses(g.Now, func() time.Time { return time.Time{} })
	calls := 0
	slice, err := g.TimeInPieces(func() error {
		calls++
		s.loop(100, time.Millisecond, func(step int) bool {
			if step == 50 {
				s.now += time.Hour
			}
			return false
		})
		return nil
	})
	if err != nil || calls != 1 || !isNear(slice.Elapsed, 100*time.Millisecond) || !isNear(slice.Ran, 100*time.Millisecond) {
		t.Errorf("got %+v from %d calls, error %v", slice, calls, err)
	}
}

func TestTimeOffTheCoreIsLeftOutUnlessTheWorkSlept(t *testing.T) {
	for sleeps, want := range map[int64]time.Duration{0: time.Millisecond, 1: 5 * time.Millisecond} {
		s, total := &script{Reading: calm}, usage{}
		g := s.gauge()
		g.learn()
		g.pinned, g.usage = true, func() usage { return total }
		slice, _ := g.Time(func() error {
			s.now += 5 * time.Millisecond
			total = usage{cpu: time.Millisecond, sleeps: sleeps}
			return nil
		})
		if slice.Ran != want || g.Quiet(slice) {
			t.Errorf("with %d sleeps: got %+v", sleeps, slice)
		}
	}
}

// The core turns busy half way through. Run one after the other, the short member would see none of that.
func TestMembersMeetTheSameMoments(t *testing.T) {
	s := &script{Reading: calm}
	g := s.gauge()
	var busyFrom time.Duration
	var ran [2]time.Duration
	member := func(i, count int) *Member {
		return &Member{Run: func() error {
			slice, err := g.TimeInPieces(func() error {
				s.loop(count, time.Millisecond, func(int) bool { return s.now > busyFrom })
				return nil
			})
			ran[i] = slice.Ran
			return err
		}}
	}
	members := []*Member{member(0, 40), member(1, 800)}
	unpin, _ := g.Pin(0)
	defer unpin()
	for _, want := range []float64{30.5, 20} {
		busyFrom = s.now + 420*time.Millisecond
		err := g.Alternate(members)
		if ratio := float64(ran[1]) / float64(ran[0]); err != nil || math.Abs(ratio/want-1) > 0.02 {
			t.Errorf("the ratio is %v, want %v; error %v", ratio, want, err)
		}
	}
}

func TestAFailedMemberLeavesNothingRunning(t *testing.T) {
	s := &script{Reading: calm}
	g := s.gauge()
	goroutines := runtime.NumGoroutine()
	var order strings.Builder
	member := func(name string, turns int, err error) *Member {
		return &Member{Turns: 3, Run: func() error {
			for range turns {
				order.WriteString(name)
				g.HandOver()
			}
			return err
		}}
	}
	failure := errors.New("wrong")
	err := g.Alternate([]*Member{member("a", 4, nil), member("b", 1, failure)})
	if !errors.Is(err, failure) || !strings.HasPrefix(order.String(), "aba") || g.Alternating() || runtime.NumGoroutine() > goroutines {
		t.Errorf("turns %s, error %v", &order, err)
	}
}
