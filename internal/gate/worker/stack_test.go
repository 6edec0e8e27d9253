package worker

import (
	"runtime"
	"testing"
	"unsafe"

	"example.com/dcled/internal/measure/quiet"
)

// framePlaces is a cell that notes where in a cache line its frame lies.
type framePlaces map[uintptr]bool

func (p framePlaces) time(int) (quiet.Slice, error) {
	var local uint64
	p[uintptr(unsafe.Pointer(&local))%64] = true
	return quiet.Slice{}, nil
}

func (framePlaces) close() {}

func TestShiftsMoveACellThroughACacheLine(t *testing.T) {
	places := framePlaces{}
	s := &responder{gauge: quiet.New(), readyCell: places}
	for shift := range uint(8) {
		if _, err := s.answer(Request{Iterations: 1, Slices: 1, Shift: 5 + shift}); err != nil {
			t.Fatal(err)
		}
	}
	want := 8
	if runtime.GOARCH == "arm64" { // whose frames are aligned to 16 bytes
		want = 4
	}
	if len(places) != want {
		t.Errorf("got the places %v, want %d", places, want)
	}
}
