package cell

import (
	"testing"

	"example.com/dcled/field"
)

func TestShortPrime(t *testing.T) {
	for text, want := range map[string]string{
		"65537": "2^16+1", "65521": "65521", "0xffffffff00000001": "2^64-2^32+1", "2^255-19": "2^255-19", "15*2^27+1": "2^31-2^27+1",
		"18382063508292285731": "18382063508292285731", "907534962367957336374867837439": "9075...837439 (100 bits)",
	} {
		m, err := field.ParsePrime(text)
		if got := ShortPrime(m.Big()); err != nil || got != want {
			t.Errorf("%s: got %q, %v; want %q", text, got, err, want)
		}
	}
}
