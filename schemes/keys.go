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
//
// The rule that no label is used twice holds for a key over its whole life, in all the
// processes that decode it.
func EncodeKey(c Client) ([]byte, error) {
	if e, ok := unguarded(c).(KeyEncoder); ok {
		return e.EncodeKey()
	}
	return nil, fmt.Errorf("%w: this client's key cannot be encoded", errors.ErrUnsupported)
}

// DecodeKey is the inverse of [EncodeKey]. The scheme may run on any back end with the same modulus.
func DecodeKey(s Scheme, data []byte) (Client, error) {
	if d, ok := s.(KeyDecoder); ok {
		return d.DecodeKey(data)
	}
	return nil, fmt.Errorf("%w: this scheme's keys cannot be decoded", errors.ErrUnsupported)
}
