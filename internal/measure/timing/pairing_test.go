package timing

import (
	"context"
	"errors"
	"runtime/debug"
	"testing"
	"time"

	"example.com/dcled/catalog"
	"example.com/dcled/internal/finding"
	"example.com/dcled/internal/measure/quiet"
	"example.com/dcled/internal/measure/schedule"
	"example.com/dcled/results"
)

func asSampler(turn func() (schedule.Turn, error)) schedule.Sampler {
	return func(context.Context) (schedule.Turn, error) { return turn() }
}

// pairingOf returns the main claim's pairing at one size, on the real clock.
func pairingOf(tb testing.TB, lab *Lab, n, bits int) *Pairing {
	p := lab.Pairing()
	for _, scheme := range []string{"dcled-printed", "dced-jl"} {
		b, err := lab.Bench(results.Key{Scheme: scheme, Backend: catalog.Paper, N: n, Bits: bits})
		if err != nil {
			tb.Fatal(err)
		}
		if estimate := b.Estimate(results.Eval, time.Millisecond, true); estimate != nil {
			p.Add(scheme, asSampler(estimate.Turn))
		} else {
			p.Add(scheme, asSampler(b.PairedSeries(results.Eval, time.Millisecond).Turn))
		}
	}
	return p
}

func TestPairedSamplesShareANumber(t *testing.T) {
	defer debug.SetGCPercent(debug.SetGCPercent(77))
	p := pairingOf(t, NewLab(catalog.Builtin(), quiet.New(), 1), 30, 1024)
	seen := map[float64]bool{}
	for sample := range 3 {
		turn, err := p.Turn(t.Context())
		if err != nil || (turn.Lines == nil) != (sample == 0) {
			t.Fatalf("sample %d is %+v, error %v", sample, turn, err)
		}
		if sample == 0 {
			continue
		}
		ours, theirs := turn.Lines[0], turn.Lines[len(turn.Lines)-1]
		number := ours.Values[results.Pair]
		if theirs.Values[results.Pair] != number || number == 0 || seen[number] {
			t.Errorf("sample %d has the lines %v", sample, turn.Lines)
		}
		seen[number] = true
		if !theirs.Key.Estimated || theirs.Values[results.PowerNs] == 0 {
			t.Errorf("the baseline's line is %v", theirs)
		}
	}
	if percent := debug.SetGCPercent(77); percent != 77 {
		t.Errorf("the collector was left at %d", percent)
	}
}

// Enc is checked by decrypting, so the spoilt decryption is that of a paired call.
func TestPairedCallsAreChecked(t *testing.T) {
	w, b := newStopwatch(t, time.Millisecond)
	p := b.lab.Pairing()
	p.Add("dcled", asSampler(b.PairedSeries(results.Enc, time.Millisecond).Turn))
	if _, err := p.Turn(t.Context()); err != nil {
		t.Fatal(err)
	}
	w.spoil = 1
	if _, err := p.Turn(t.Context()); !errors.Is(err, finding.ErrWrongResult) {
		t.Errorf("got %v", err)
	}
}

// BenchmarkPiecesAgainstWholeCalls checks the method. It takes the lead of the printed 2S-DCLED in two
// ways, in turns: from a pairing, in which the baseline is also estimated, and from whole calls that
// nothing interrupts. Both are as they ran, so that they compare on a busy core too.
func BenchmarkPiecesAgainstWholeCalls(b *testing.B) {
	const n = 100
	lab := NewLab(catalog.Builtin(), quiet.New(), 1)
	p := pairingOf(b, lab, n, catalog.DefaultBits)
	whole := func(scheme string, calls int) float64 {
		bench, err := lab.Bench(results.Key{Scheme: scheme, Backend: catalog.Paper, N: n})
		if err != nil {
			b.Fatal(err)
		}
		defer lab.gauge.PinBlindly()()
		slice, err := bench.Time(results.Eval, calls)
		if err != nil {
			b.Fatal(err)
		}
		return float64(slice.Ran) / float64(calls)
	}
	var paired, plain []float64
	for b.Loop() {
		for range 4 {
			turn, err := p.Turn(b.Context())
			if err != nil {
				b.Fatal(err)
			}
			if turn.Left == 0 {
				ours, theirs := turn.Lines[0].Values, turn.Lines[len(turn.Lines)-1].Values
				paired = append(paired, theirs[results.AsRan]/ours[results.AsRan])
			}
		}
		before := whole("dcled-printed", 300)
		theirs := whole("dced-jl", 1)
		after := whole("dcled-printed", 300)
		plain = append(plain, 2*theirs/(before+after))
	}
	b.ReportMetric(results.Summarize(paired).Median, "lead-in-pieces")
	b.ReportMetric(results.Summarize(plain).Median, "lead-in-whole-calls")
}
