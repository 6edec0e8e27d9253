package timing

import (
	"testing"

	"example.com/dcled/catalog"
	"example.com/dcled/internal/measure/quiet"
	"example.com/dcled/internal/schemes/codec"
	"example.com/dcled/results"
	"example.com/dcled/schemes"
)

func TestTrafficAndWhatTheClientKeeps(t *testing.T) {
	lab := NewLab(catalog.Builtin(), quiet.New(), 1)
	for scheme, want := range map[string]struct{ sent, kept float64 }{ // in programs
		"dcled": {2, 1}, "vdcled": {2, 1}, "shamir": {3, 0}, "dced-jl-batched": {2, 0}, "labhe": {1, 1}, "fetch": {0, 1},
	} {
		for _, terms := range []int{0, 5000} {
			b, err := lab.Bench(results.Key{Scheme: scheme, N: 100, Terms: terms, Bits: 1024, Program: results.ReusedProgram})
			if err != nil {
				t.Fatal(err)
			}
			for _, op := range b.Ops()[2:] { // each is checked
				if _, err := b.Time(op, 2); err != nil {
					t.Errorf("%s of %s: %v", op, scheme, err)
				}
			}
			sizes, err := b.Sizes(results.Eval)
			encoded, _ := schemes.EncodeProgram(b.Info().Modulus, b.timed.fs[0], b.data.Labels)
			program := float64(len(encoded) - codec.FingerprintSize)
			sent := sizes[results.RequestBytes] / program
			if err != nil || sizes[results.KeptBytes] != want.kept*program || sent != want.sent && (want.sent > 0 || sent > 0.01) {
				t.Errorf("%s, for a program of %v bytes: got %v and %v", scheme, program, sizes, err)
			}
		}
	}
}
