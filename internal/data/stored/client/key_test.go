package client

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
)

func TestKeyFile(t *testing.T) {
	key, path := NewKey(), filepath.Join(t.TempDir(), "my.key")
	if err := key.Write(path); err != nil {
		t.Fatal(err)
	}
	if err := NewKey().Write(path); !errors.Is(err, fs.ErrExist) {
		t.Errorf("writing over a key: %v", err)
	}
	if read, err := ReadKey(path); err != nil || !bytes.Equal(read.Bytes(), key.Bytes()) {
		t.Errorf("the key has changed: %v", err)
	}
	if info, err := os.Stat(path); err != nil || runtime.GOOS != "windows" && info.Mode() != 0o600 {
		t.Errorf("got %v, %v", info.Mode(), err)
	}
	if entries, err := os.ReadDir(filepath.Dir(path)); len(entries) != 1 {
		t.Errorf("left behind: %v, %v", entries, err)
	}
}

func TestDamagedKeyIsRefusedWithoutShowingIt(t *testing.T) {
	text := NewKey().Bytes()
	for i := range len(text) - 1 {
		changed := bytes.Clone(text)
		changed[i] ^= 1
		for _, damaged := range [][]byte{changed, text[:i]} {
			if _, err := ParseKey(bytes.NewReader(damaged)); err == nil || strings.Contains(err.Error(), string(text[20:28])) {
				t.Errorf("byte %d: %v", i, err)
			}
		}
	}
	if _, err := ParseKey(strings.NewReader("dcled-key 2 whatever")); err == nil || !strings.Contains(err.Error(), "has format 2") {
		t.Errorf("got %v", err)
	}
}

func TestKeyPrintsNoSecret(t *testing.T) {
	type holder struct{ key Key }
	for _, verb := range []string{"%v", "%+v", "%#v", "%s", "%x", "%d"} {
		a, b := NewKey(), NewKey()
		if x, y := fmt.Sprintf(verb+verb, a, holder{a}), fmt.Sprintf(verb+verb, b, holder{b}); x != y {
			t.Errorf("%s depends on the key: %s", verb, x)
		}
	}
}
