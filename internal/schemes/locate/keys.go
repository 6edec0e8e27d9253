package locate

import (
	"bytes"
	"errors"
)

// ErrKeys is the error for batches that no client could decrypt together.
var ErrKeys = errors.New("batches under different keys given together")

// OneKey refuses places in batches that are known to be under different keys. For each
// batch, keyID returns what tells its key from others, or nil if that is unknown.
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
