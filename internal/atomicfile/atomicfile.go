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
// before it renames any, so running out of space changes none. As with
// [os.WriteFile], a file keeps its permissions, and a link to one is followed.
func WriteAll(files ...File) error {
	var drafts, targets []string
	defer func() {
		for _, draft := range drafts {
			os.Remove(draft) // gone already if all went well
		}
	}()
	for _, f := range files {
		target, old, err := find(f.Path)
		if err != nil {
			return about(f.Path, err)
		}
		draft := filepath.Join(filepath.Dir(target), "."+filepath.Base(target)+"."+rand.Text()[:8])
		drafts, targets = append(drafts, draft), append(targets, target)
		if err := writeNew(draft, f.Content, old); err != nil {
			return about(f.Path, err)
		}
	}
	for i, f := range files {
		if err := os.Rename(drafts[i], targets[i]); err != nil {
			return about(f.Path, errors.Unwrap(err))
		}
	}
	return nil
}

// Create writes a new file that only its owner can read. It never replaces one, and the
// file appears whole or not at all.
func Create(path string, content []byte) error {
	draft, err := os.CreateTemp(filepath.Dir(path), "."+filepath.Base(path)+".") // with mode 0600
	if err != nil {
		return about(path, err)
	}
	defer os.Remove(draft.Name())
	_, err = draft.Write(content)
	if err := cmp.Or(err, draft.Sync(), draft.Close()); err != nil {
		return about(path, err)
	}
	if err := os.Link(draft.Name(), path); err != nil { // unlike a rename, it fails if the name is taken
		return about(path, errors.Unwrap(err))
	}
	SyncFolder(filepath.Dir(path))
	return nil
}

// SyncFolder makes the names in a folder survive a power cut, where the system allows that.
func SyncFolder(dir string) {
	if f, err := os.Open(dir); err == nil {
		_ = f.Sync()
		f.Close()
	}
}

// find follows links to the file that a path names. If there is none, old is nil.
func find(path string) (target string, old fs.FileInfo, err error) {
	old, _ = os.Stat(path)
	if old == nil { // writing will tell what is wrong, if anything
		return path, nil, nil
	}
	if !old.Mode().IsRegular() {
		return "", nil, errors.New("it is not a regular file")
	}
	target, err = filepath.EvalSymlinks(path)
	return target, old, err
}

// writeNew gives a new file the permissions of old, unless that is nil.
func writeNew(path string, content []byte, old fs.FileInfo) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	f, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	if old != nil {
		_ = f.Chmod(old.Mode().Perm()) // some file systems have no permissions to set
	}
	_, err = f.Write(content)
	return cmp.Or(err, f.Sync(), f.Close())
}

// about rewrites an error to name the file that the user asked for, and not the temporary one.
func about(path string, err error) error {
	if inner, ok := errors.AsType[*fs.PathError](err); ok {
		err = inner.Err
	}
	return fmt.Errorf("writing %s: %w", path, err)
}
