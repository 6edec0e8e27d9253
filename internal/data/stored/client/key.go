package client

import (
	"crypto/aes"
	"crypto/cipher"
	"crypto/hmac"
	"crypto/rand"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"os"
	"slices"
	"strconv"
	"strings"

	"example.com/dcled/internal/atomicfile"
	"example.com/dcled/internal/textfile"
)

const (
	keyWord   = "dcled-key"
	keyFormat = 1
	keySize   = 32
)

// A Key is all that a client keeps. Everything else is derived from it, or is stored at the
// servers, encrypted under it. The zero value is no key.
type Key struct {
	secret func() []byte // a function, so that no way of printing a Key reaches it
}

// NewKey returns a key from crypto/rand.
func NewKey() Key {
	secret := make([]byte, keySize)
	_, _ = rand.Read(secret) // documented never to fail
	return Key{func() []byte { return secret }}
}

// Format keeps the key out of logs, whatever the verb.
func (Key) Format(w fmt.State, _ rune) { fmt.Fprint(w, "dcled key (hidden)") }

// Bytes returns the content of a key file, or nil for no key.
func (k Key) Bytes() []byte {
	if k.secret == nil {
		return nil
	}
	return fmt.Appendf(nil, "%s %d %x %08x\n", keyWord, keyFormat, k.secret(), crc32.ChecksumIEEE(k.secret()))
}

// ParseKey is the inverse of [Key.Bytes]. Its errors show nothing of the text.
func ParseKey(r io.Reader) (Key, error) {
	text, err := textfile.ReadAll(r, 4<<10)
	words := strings.Fields(string(text))
	if err != nil || len(words) < 2 || words[0] != keyWord {
		return Key{}, errors.Join(errors.New("not a key file of dcled keygen"), err)
	}
	if format, err := strconv.ParseUint(words[1], 10, 16); err == nil && format > keyFormat {
		return Key{}, fmt.Errorf("the key has format %d, and this dcled reads format %d", format, keyFormat)
	}
	if len(words) == 4 && words[1] == strconv.Itoa(keyFormat) {
		secret, err := hex.DecodeString(words[2])
		if err == nil && len(secret) == keySize && strings.EqualFold(words[3], fmt.Sprintf("%08x", crc32.ChecksumIEEE(secret))) {
			return Key{func() []byte { return secret }}, nil
		}
	}
	return Key{}, errors.New("the key file is damaged: its check digits do not match")
}

// ReadKey reads a key file.
func ReadKey(path string) (Key, error) {
	f, err := os.Open(path)
	if err != nil {
		return Key{}, err
	}
	defer f.Close()
	k, err := ParseKey(f)
	if err != nil {
		return k, fmt.Errorf("%s: %w", path, err)
	}
	return k, nil
}

// Write makes a key file that only its owner can read. It never replaces a file.
func (k Key) Write(path string) error {
	if k.secret == nil {
		return errNoKey
	}
	return atomicfile.Create(path, k.Bytes())
}

var errNoKey = errors.New("no key given")

// derive returns 32 bytes for one purpose. Those for different arguments are independent.
func (k Key) derive(purpose string, about []byte) []byte {
	mac := hmac.New(sha256.New, k.secret())
	mac.Write(append([]byte("dcled tables 1 "+purpose+"\x00"), about...))
	return mac.Sum(nil)
}

func (k Key) sealer() cipher.AEAD {
	block, _ := aes.NewCipher(k.derive("seal", nil)) // only a key's length can be wrong
	sealer, _ := cipher.NewGCMWithRandomNonce(block)
	return sealer
}

// seal encrypts and authenticates text. It can be unsealed only with the same place, so a server
// cannot return one sealed item for another.
func (k Key) seal(text []byte, place ...[]byte) []byte {
	return k.sealer().Seal(nil, nil, text, slices.Concat(place...))
}

var errSeal = errors.New("rejected: what it holds about the table was not sealed under this key, or has been changed")

func (k Key) unseal(sealed []byte, place ...[]byte) ([]byte, error) {
	text, err := k.sealer().Open(nil, nil, sealed, slices.Concat(place...))
	if err != nil {
		return nil, errSeal
	}
	return text, nil
}
