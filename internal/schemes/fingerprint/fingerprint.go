// Package fingerprint lets a scheme notice shares and answers that have been mixed up. Each ends
// with a short note of its server, its key, and its labels or program, which the receiver compares
// with what it expects.
//
// That stops mistakes and not forgers, who can simply copy a fingerprint. So the hashes here are
// chosen to be fast, and none of them depends on a message or a share.
package fingerprint

import (
	"crypto/rand"
	"encoding/binary"
	"errors"
	"fmt"

	"example.com/dcled/field"
	"example.com/dcled/internal/schemes/labelrun"
)

// marker starts a fingerprint. It tells one from the last bytes of shares in format 1, which have none.
const marker = "dcled/2"

// Size is the length of an encoded fingerprint in bytes.
const Size = len(marker) + 1 + 8 + 8

// A Fingerprint says what some shares or an answer belong to.
type Fingerprint struct {
	Server  int
	Key     Key
	Subject uint64 // the hash of the scheme, plus that of the shares' labels or of the answer's program
}

// A Key stands for a client's key, and tells nothing about it.
type Key uint64

// UnknownKey is the key of shares that came without a fingerprint. It matches every key.
const UnknownKey Key = 0

// Several is a bit that is set in a Key which stands for the keys of several clients together.
const Several Key = 1 << 63

// KeyFrom makes one client's Key of the first bytes of a hash.
func KeyFrom(hash []byte) Key { return Key(binary.BigEndian.Uint64(hash)) &^ Several }

// NewKey returns a random Key, for a client that cannot be stored.
func NewKey() Key {
	var b [8]byte
	_, _ = rand.Read(b[:]) // documented never to fail
	return KeyFrom(b[:])
}

// Matches reports whether k and other may be the same key.
func (k Key) Matches(other Key) bool { return k == other || k == UnknownKey || other == UnknownKey }

// Append appends the encoding of f.
func (f Fingerprint) Append(data []byte) []byte {
	data = append(data, marker...)
	data = append(data, byte(f.Server))
	data = binary.BigEndian.AppendUint64(data, uint64(f.Key))
	return binary.BigEndian.AppendUint64(data, f.Subject)
}

// Cut takes the fingerprint off the end of data. If there is none, rest is all of data.
func Cut(data []byte) (rest []byte, f Fingerprint, found bool) {
	end := len(data) - Size
	if end < 0 || string(data[end:][:len(marker)]) != marker {
		return data, Fingerprint{}, false
	}
	fields := data[end+len(marker):]
	f.Server = int(fields[0])
	f.Key = Key(binary.BigEndian.Uint64(fields[1:]))
	f.Subject = binary.BigEndian.Uint64(fields[9:])
	return data[:end], f, true
}

// SealShares appends the fingerprint to encoded shares, given the hash of their scheme. Shares that
// were decoded from format 1 stay in it, since nothing has confirmed their server and labels.
func SealShares(data []byte, server int, key Key, scheme uint64, labels labelrun.Labels) []byte {
	if key == UnknownKey {
		return data
	}
	return Fingerprint{server, key, scheme + Labels(labels)}.Append(data)
}

// OpenShares checks the fingerprint of encoded shares, if they have one. It returns the shares
// without it, and their key.
func OpenShares(data []byte, server int, scheme uint64, labels labelrun.Labels) ([]byte, Key, error) {
	rest, got, found := Cut(data)
	switch {
	case found && got.Server != server:
		return nil, UnknownKey, fmt.Errorf("%w: they were made for server %d", field.ErrEncoding, got.Server)
	case found && got.Subject != scheme+Labels(labels):
		return nil, UnknownKey, fmt.Errorf("%w: they were made for other labels, or by another scheme", field.ErrEncoding)
	}
	return rest, got.Key, nil
}

// Differs says in which way the fingerprint of an answer is not the expected one. It is nil if they match.
func (f Fingerprint) Differs(want Fingerprint) error {
	switch {
	case f.Server != want.Server:
		return fmt.Errorf("it is the answer of server %d", f.Server)
	case f.Subject != want.Subject:
		return errors.New("it answers another program, or is for other labels or another scheme")
	case !f.Key.Matches(want.Key):
		return errors.New("it comes from shares under another key")
	}
	return nil
}
