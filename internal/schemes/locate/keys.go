package locate

import (
	"bytes"
	"errors"
)

// ErrKeys is the error for batches that no client could decrypt together.
var ErrKeys = errors.New("batches under different keys given together")

// OneKey returns [ErrKeys] if the places lie in batches that are known to be under different
// keys. keyID returns bytes that identify a batch's key, or nil if the key is unknown.
func OneKey(places []Place, keyID func(batch int) []byte) error {
	var known []byte
	for i, at := range places {
		if i > 0 && at.Batch == places[i-1].Batch {
			continue
		}
		if own := keyID(at.Batch); known == nil {
			known = own
		} else if own != nil && !bytes.Equal(own, known) {
			return ErrKeys
		}
	}
	return nil
}
