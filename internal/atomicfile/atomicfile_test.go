package atomicfile

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"testing"
)

func expect(t *testing.T, path, want string) {
	t.Helper()
	if got, err := os.ReadFile(path); err != nil || string(got) != want {
		t.Errorf("%s holds %q (%v), want %q", path, got, err, want)
	}
}

func TestAFailureChangesNothing(t *testing.T) {
	dir := t.TempDir()
	first, folder := filepath.Join(dir, "first"), filepath.Join(dir, "folder")
	if err := errors.Join(Write(first, []byte("old")), os.Mkdir(folder, 0o777)); err != nil {
		t.Fatal(err)
	}
	for _, second := range []string{folder, filepath.Join(first, "below a file")} {
		if WriteAll(File{first, []byte("new")}, File{second, nil}) == nil {
			t.Errorf("%s was written", second)
		}
		expect(t, first, "old")
		if entries, _ := os.ReadDir(dir); len(entries) != 2 {
			t.Errorf("a draft is left among %v", entries)
		}
	}
}

func TestPermissionsAndLinksStay(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("needs Unix permissions and links")
	}
	target, link := filepath.Join(t.TempDir(), "target"), filepath.Join(t.TempDir(), "link")
	if err := errors.Join(os.WriteFile(target, []byte("old"), 0o600), os.Symlink(target, link), Write(link, []byte("new"))); err != nil {
		t.Fatal(err)
	}
	expect(t, target, "new")
	if info, err := os.Stat(link); err != nil || info.Mode().Perm() != 0o600 {
		t.Errorf("the file is %v (%v), want permissions 0600", info, err)
	}
}

func TestADraftOfAStreamIsPrivate(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("needs Unix permissions")
	}
	path := filepath.Join(t.TempDir(), "table")
	for _, mode := range []os.FileMode{0o600, 0o644} { // first a new file, and then one that others may read
		err := Stream(path, func(io.Writer) error {
			drafts, _ := filepath.Glob(filepath.Join(filepath.Dir(path), ".table.*"))
			if info, err := os.Stat(drafts[0]); err != nil || info.Mode() != 0o600 {
				t.Errorf("the draft is %v (%v)", info, err)
			}
			return nil
		})
		if info, _ := os.Stat(path); err != nil || info.Mode() != mode {
			t.Fatalf("the file is %v (%v), want %v", info, err, mode)
		}
		if err := os.Chmod(path, 0o644); err != nil {
			t.Fatal(err)
		}
	}
}
