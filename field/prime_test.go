package field_test

import (
	"strings"
	"testing"

	"example.com/dcled/field"
)

func TestParsePrime(t *testing.T) {
	for text, want := range map[string]string{
		"65537": "65537", "065_537": "65537", "0x10001": "65537", "0X1FFFFFFFFFFFFFFF": "2305843009213693951", "2^61-1": "2305843009213693951",
		"2^64 - 2^32 + 1": "18446744069414584321", "15*2^27+1": "2013265921", "2^128-159": field.P128().String(),
		"65535": "is not a prime", "3215031751": "is not a prime", "251": "16 to 256 bits", "2^521-1": "16 to 256 bits", "1-2^61": "16 to 256 bits",
		"": "cannot be read", "-65537": "cannot be read", "2^": "cannot be read", "2^1000": "cannot be read", "65537.0": "cannot be read", "3^40": "cannot be read",
		strings.Repeat("9", 1000): "cannot be read",
	} {
		m, err := field.ParsePrime(text)
		if err == nil && m.String() != want || err != nil && (!strings.Contains(err.Error(), want) || want[0] <= '9' && !strings.Contains(want, " ")) {
			t.Errorf("%.20q: got %v and %v, want %s", text, m, err, want)
		}
	}
}
