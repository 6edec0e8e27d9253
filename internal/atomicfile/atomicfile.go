// Package atomicfile replaces files so that a full disk or a crash leaves each
// either as it was or complete. google/renameio does this too, but not on Windows.
package atomicfile

import (
	"cmp"
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
)

// A File is a path with its new content.
type File struct {
	Path    string
	Content []byte
}

// Write replaces one file, and makes its folder if need be.
func Write(path string, content []byte) error { return WriteAll(File{path, content}) }

// WriteAll replaces several files. It writes all of them under temporary names
// before it renames any, so running out of space changes none.
func WriteAll(files ...File) error {
	var drafts []string
	defer func() {
		for _, draft := range drafts {
			os.Remove(draft) // gone already if all went well
		}
	}()
	for _, f := range files {
		draft := filepath.Join(filepath.Dir(f.Path), "."+filepath.Base(f.Path)+"."+rand.Text()[:8])
		drafts = append(drafts, draft)
		if err := writeNew(draft, f.Content); err != nil {
			return about(f.Path, err)
		}
	}
	for i, f := range files {
		if err := os.Rename(drafts[i], f.Path); err != nil {
			return about(f.Path, errors.Unwrap(err))
		}
	}
	return nil
}

func writeNew(path string, content []byte) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	f, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	_, err = f.Write(content)
	return cmp.Or(err, f.Sync(), f.Close())
}

// about names the file that the user knows, in place of its draft.
func about(path string, err error) error {
	if inner, ok := errors.AsType[*fs.PathError](err); ok {
		err = inner.Err
	}
	return fmt.Errorf("writing %s: %w", path, err)
}
