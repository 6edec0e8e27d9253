package catalanofiore

import (
	"testing"
	"testing/cryptotest"
)

// Ciphertexts differ from key to key whatever the masks are, so this looks at the masks alone.
func TestMasksDifferBetweenKeysAndLabels(t *testing.T) {
	cryptotest.SetGlobalRandom(t, 1)
	each(t, 2, func(t *testing.T, x *fixture) {
		own, other := x.client.masks(x.Labels), must(x.KeyGen()).(*client).masks(x.Labels)
		if own.At(0) == other.At(0) || own.At(0) == own.At(1) {
			t.Errorf("the masks are %v and %v, and under another key the first is %v", own.At(0), own.At(1), other.At(0))
		}
	})
}
