// Package atomicfile replaces files so that a full disk or a crash leaves each
// either as it was or complete. google/renameio does this too, but not on Windows.
package atomicfile

import (
	"cmp"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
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
	var drafts []*draft
	for _, f := range files {
		d, err := newDraft(f.Path, 0o666)
		if err != nil {
			return err
		}
		defer d.discard()
		drafts = append(drafts, d)
		_, err = d.Write(f.Content)
		if err := cmp.Or(err, d.close()); err != nil {
			return err
		}
	}
	for _, d := range drafts {
		if err := d.rename(); err != nil {
			return err
		}
	}
	return nil
}

// Stream is [Write] for content that does not fit in memory. If write fails, the file stays as it was.
// Only its owner can read a new file.
func Stream(path string, write func(io.Writer) error) error {
	d, err := newDraft(path, 0o600)
	if err != nil {
		return err
	}
	defer d.discard()
	if err := cmp.Or(write(d), d.close()); err != nil {
		return err
	}
	return d.rename()
}

// A draft is the new content of a file, under a temporary name.
type draft struct {
	file         *os.File
	path, target string      // as the user gave it, and with its links followed
	old          fs.FileInfo // of the file that it replaces, if any
}

func newDraft(path string, mode fs.FileMode) (*draft, error) {
	target, old, err := find(path)
	if err == nil {
		err = os.MkdirAll(filepath.Dir(target), 0o777)
	}
	if err != nil {
		return nil, about(path, err)
	}
	if old != nil { // it gets the old permissions only once it is whole
		mode = 0o600
	}
	name := filepath.Join(filepath.Dir(target), "."+filepath.Base(target)+"."+rand.Text()[:8])
	file, err := os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if err != nil {
		return nil, about(path, err)
	}
	return &draft{file, path, target, old}, nil
}

func (d *draft) Write(data []byte) (int, error) {
	n, err := d.file.Write(data)
	return n, about(d.path, err)
}

func (d *draft) close() error { return about(d.path, cmp.Or(d.file.Sync(), d.file.Close())) }

func (d *draft) rename() error {
	if d.old != nil {
		_ = os.Chmod(d.file.Name(), d.old.Mode().Perm()) // some file systems have no permissions to set
	}
	return about(d.path, errors.Unwrap(os.Rename(d.file.Name(), d.target)))
}

// discard does nothing after a rename.
func (d *draft) discard() {
	d.file.Close()
	os.Remove(d.file.Name())
}

// Create writes a new file that only its owner can read. It never replaces one, and leaves none if it fails.
func Create(path string, content []byte) error {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o600)
	if err != nil {
		return about(path, err)
	}
	_, err = file.Write(content)
	if err := cmp.Or(err, file.Sync(), file.Close()); err != nil {
		os.Remove(path)
		return about(path, err)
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

// about rewrites an error to name the file that the user asked for, and not the temporary one.
func about(path string, err error) error {
	if err == nil {
		return nil
	}
	if inner, ok := errors.AsType[*fs.PathError](err); ok {
		err = inner.Err
	}
	return fmt.Errorf("writing %s: %w", path, err)
}
