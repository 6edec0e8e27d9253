// Command pack is the last step of "make dist", in Go so that it needs no tar, zip
// or sha256sum:
//
//	pack DIR FILE...
//
// It replaces each folder in DIR by an archive of that folder's binary and the
// given files and folders, and writes DIR/SHA256SUMS.
package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"log"
	"os"
	"path/filepath"
	"strings"
)

func main() {
	if len(os.Args) < 2 {
		log.Fatal("usage: pack DIR FILE...")
	}
	if err := packAll(os.Args[1], os.Args[2:]); err != nil {
		log.Fatal(err)
	}
}

func packAll(dir string, extras []string) error {
	folders, err := os.ReadDir(dir)
	if err != nil {
		return err
	}
	var sums bytes.Buffer
	for _, folder := range folders {
		name := folder.Name() + ".tar.gz"
		archive := tarGz
		if strings.Contains(name, "windows") {
			name = folder.Name() + ".zip"
			archive = zipped
		}
		// The archive unpacks into one folder, so that folder goes a level down.
		staging := filepath.Join(dir, "stage")
		top := filepath.Join(staging, folder.Name())
		err := errors.Join(os.Mkdir(staging, 0o777), os.Rename(filepath.Join(dir, folder.Name()), top))
		for _, extra := range extras {
			err = errors.Join(err, copyInto(top, extra))
		}
		var data bytes.Buffer
		if err := errors.Join(err, archive(&data, os.DirFS(staging)), os.RemoveAll(staging)); err != nil {
			return err
		}
		if err := os.WriteFile(filepath.Join(dir, name), data.Bytes(), 0o666); err != nil {
			return err
		}
		fmt.Fprintf(&sums, "%x  %s\n", sha256.Sum256(data.Bytes()), name)
	}
	return os.WriteFile(filepath.Join(dir, "SHA256SUMS"), sums.Bytes(), 0o666)
}

func copyInto(dir, path string) error {
	if data, err := os.ReadFile(path); err == nil {
		target := filepath.Join(dir, path)
		return errors.Join(os.MkdirAll(filepath.Dir(target), 0o777), os.WriteFile(target, data, 0o666))
	}
	return os.CopyFS(filepath.Join(dir, path), os.DirFS(path))
}

func tarGz(out *bytes.Buffer, files fs.FS) error {
	compressed := gzip.NewWriter(out)
	w := tar.NewWriter(compressed)
	return errors.Join(w.AddFS(files), w.Close(), compressed.Close())
}

func zipped(out *bytes.Buffer, files fs.FS) error {
	w := zip.NewWriter(out)
	return errors.Join(w.AddFS(files), w.Close())
}
