package locate

import (
	"cmp"
	"errors"

	"example.com/dcled/internal/schemes/fingerprint"
)

// ErrKeys is the error for batches that no client could decrypt together.
var ErrKeys = errors.New("batches under different keys given together")

// OneKey returns the key of the batches in which the places lie, or [ErrKeys] if they have several.
func OneKey(places []Place, keyOf func(batch int) fingerprint.Key) (key fingerprint.Key, _ error) {
	for i, at := range places {
		if i > 0 && at.Batch == places[i-1].Batch {
			continue
		}
		if !keyOf(at.Batch).Matches(key) {
			return fingerprint.UnknownKey, ErrKeys
		}
		key = cmp.Or(key, keyOf(at.Batch))
	}
	return key, nil
}

// AllKeys is for a scheme that can combine the batches of several clients, because decrypting needs
// no key. Each input's shares must still come from the same client at all servers. So it returns
// a hash of where in the places the client changes, and to which.
func AllKeys(places []Place, keyOf func(batch int) fingerprint.Key) fingerprint.Key {
	last := keyOf(places[0].Batch)
	all := uint64(last)
	for i, at := range places {
		if key := keyOf(at.Batch); key != last {
			all = fingerprint.Mix(fingerprint.Mix(all, uint64(i)), uint64(key)) | uint64(fingerprint.Several)
			last = key
		}
	}
	return fingerprint.Key(all)
}
