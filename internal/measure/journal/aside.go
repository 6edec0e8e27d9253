package journal

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"

	"example.com/dcled/results"
)

// Earlier is a run that was moved aside.
type Earlier struct {
	Dir        string
	Unfinished bool
}

// moveAside moves each file of the run in dir, and each of its outputs, into a folder earlier/N beside that
// file. N is the first number that is free in all those places. If the experiment file is not the run's own, or
// has been edited since, it is renamed to say so.
func moveAside(dir string, unfinished, ownExperiment bool, outputs []string) (*Earlier, error) {
	// bench.txt moves after its outputs, so that the next run completes a move that was interrupted.
	paths := slices.Concat(outputs, []string{filepath.Join(dir, ExperimentName), filepath.Join(dir, results.FileName), filepath.Join(dir, CheckpointName)})
	number := 1
	folder := func(path string) string {
		if filepath.Ext(path) == ".tex" { // a document finds its tables by their paths from dir
			below, _ := filepath.Rel(dir, filepath.Dir(path))
			return filepath.Join(dir, "earlier", strconv.Itoa(number), below)
		}
		return filepath.Join(filepath.Dir(path), "earlier", strconv.Itoa(number))
	}
	for slices.ContainsFunc(paths, func(path string) bool { return exists(folder(path)) }) {
		number++
	}
	for _, path := range paths {
		if _, err := os.Lstat(path); errors.Is(err, fs.ErrNotExist) {
			continue
		}
		if err := os.MkdirAll(folder(path), 0o777); err != nil {
			return nil, err
		}
		name := filepath.Base(path)
		if name == ExperimentName && !ownExperiment {
			name = "other-" + name
		}
		if err := os.Rename(path, filepath.Join(folder(path), name)); err != nil {
			return nil, err
		}
	}
	return &Earlier{folder(paths[len(paths)-1]), unfinished}, nil
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}
