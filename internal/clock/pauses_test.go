package clock

import (
	"errors"
	"testing"
	"time"
)

// A machine has a clock and a date that a test moves.
type machine struct {
	now  time.Duration
	date time.Time
	*Pauses
}

func newMachine() *machine {
	m := new(machine)
	m.Pauses = NewPauses(func() time.Duration { return m.now }, func() time.Time { return m.date })
	return m
}

func (m *machine) run(length time.Duration) {
	for range length / beatInterval {
		m.stop(beatInterval)
		m.Beat()
	}
}

func (m *machine) stop(length time.Duration) {
	m.now += length
	m.sleep(length)
}

func (m *machine) sleep(length time.Duration) { m.date = m.date.Add(length) }

func TestAPausedMeasurementIsTakenAgain(t *testing.T) {
	for name, c := range map[string]struct {
		disturb        func(*machine)
		attempts       int
		total, onClock time.Duration
	}{
		"a long call": {func(m *machine) { m.run(time.Hour) }, 1, 0, 0},
		"Ctrl-Z":      {func(m *machine) { m.stop(15 * time.Second) }, 2, 15 * time.Second, 15 * time.Second},
		"sleep":       {func(m *machine) { m.sleep(time.Hour) }, 2, time.Hour, 0},
	} {
		m, attempts := newMachine(), 0
		err := m.Avoid(func() error {
			attempts++
			if attempts == 1 {
				c.disturb(m)
			}
			return nil
		})
		if err != nil || attempts != c.attempts || m.Total() != c.total || m.OnClock() != c.onClock {
			t.Errorf("%s: %d attempts, paused for %v and on the clock for %v; error %v", name, attempts, m.Total(), m.OnClock(), err)
		}
	}
}

func TestAvoidEnds(t *testing.T) {
	m, wrong := newMachine(), errors.New("wrong result")
	if err := m.Avoid(func() error { m.stop(time.Minute); return wrong }); !errors.Is(err, wrong) {
		t.Errorf("a pause hid an error: %v", err)
	}
	if err := m.Avoid(func() error { m.stop(time.Minute); return nil }); err == nil {
		t.Error("a measurement that was always paused was accepted")
	}
}
