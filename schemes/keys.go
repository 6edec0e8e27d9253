package schemes

import (
	"errors"
	"fmt"
)

// A KeyEncoder is a [Client] whose key can be stored; see [EncodeKey]. The clients of the
// built-in schemes that need no public-key or lattice encryption implement it.
type KeyEncoder interface {
	EncodeKey() ([]byte, error)
}

// A KeyDecoder is a [Scheme] whose clients are [KeyEncoder]s.
type KeyDecoder interface {
	DecodeKey(data []byte) (Client, error)
}

// EncodeKey returns the secret key of c, with the version of its format and the scheme and
// field that it belongs to. Whoever has these bytes and one server's shares can read the messages.
func EncodeKey(c Client) ([]byte, error) {
	if e, ok := unguarded(c).(KeyEncoder); ok {
		return e.EncodeKey()
	}
	return nil, fmt.Errorf("%w: this client's key cannot be encoded", errors.ErrUnsupported)
}

// DecodeKey is the inverse of [EncodeKey]. The scheme may run on any back end with the same modulus.
//
// The client decrypts all that the key has encrypted. But it cannot know which labels the key has
// used, so it encrypts only under labels from [FreshLabels].
func DecodeKey(s Scheme, data []byte) (Client, error) {
	d, ok := s.(KeyDecoder)
	if !ok {
		return nil, fmt.Errorf("%w: this scheme's keys cannot be decoded", errors.ErrUnsupported)
	}
	c, err := d.DecodeKey(data)
	if err != nil {
		return nil, err
	}
	c = GuardLabels(c)
	c.(selfGuarding).record().Unknown = true
	return c, nil
}
