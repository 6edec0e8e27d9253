// Package journal keeps a run in its results folder, so that the run can be resumed however it ended. It never
// overwrites the files of an earlier run.
//
// [Open] locks the folder. It resumes the run that it finds there if that is the same run and is unfinished,
// and otherwise moves it aside. [Journal.Append] adds each sample to bench.txt, and [Journal.Finish] marks the
// run as complete.
//
// While a run is unfinished, a checkpoint file lies beside bench.txt. Its first line identifies the run. Each
// further line is written just before a sample, and holds the length and checksum that bench.txt has once that
// sample is in it. From those, Open can tell which samples were written whole.
package journal

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"time"

	"github.com/gofrs/flock"

	"example.com/dcled/internal/atomicfile"
	"example.com/dcled/internal/measure/schedule"
	"example.com/dcled/results"
)

// CheckpointName is the file that marks a run as unfinished.
const CheckpointName = "bench.checkpoint"

// Unfinished reports whether the run in a folder was interrupted, or is still going on.
func Unfinished(dir string) bool { return exists(filepath.Join(dir, CheckpointName)) }

// ExperimentName is the copy that a run keeps of its experiment file.
const ExperimentName = "experiment.toml"

// ExperimentHash returns the hash by which a run's header identifies its experiment file.
func ExperimentHash(text []byte) string { return fmt.Sprintf("%.8x", sha256.Sum256(text)) }

const entryLayout = "stage=%d cell=%d cost=%d elapsed=%d estimated=%t length=%d crc=%x\n"

var errLocked = errors.New("another run is using this folder")

// A Journal is a results folder that one run has to itself.
type Journal struct {
	// Past and Kept are the steps and the text of bench.txt so far, as Open found them.
	Past []schedule.Step
	Kept []byte

	// Earlier describes the run that was moved aside, if any.
	Earlier *Earlier

	lock              *flock.Flock
	bench, checkpoint *os.File
	length            int
	crc               uint32
}

// Open resumes the unfinished run in dir if that has the same identity, which is one line of text. Otherwise it
// starts a new run. It then first moves any other run aside, together with the files at the paths in outputs.
// If experiment is not nil, a copy of it is kept in the folder.
func Open(dir, identity string, header, experiment []byte, outputs []string) (*Journal, error) {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return nil, err
	}
	j := &Journal{lock: folderLock(dir)}
	if locked, err := j.lock.TryLock(); !locked {
		return nil, fmt.Errorf("%s: %w", dir, cmp.Or(err, errLocked))
	}
	if err := j.open(dir, identity+"\n", header, experiment, outputs); err != nil {
		j.Close()
		return nil, err
	}
	return j, nil
}

// folderLock returns a lock that ends with the process. It is on the folder itself, so that it leaves
// no file behind. Windows can lock only files.
func folderLock(dir string) *flock.Flock {
	if runtime.GOOS == "windows" {
		return flock.New(filepath.Join(dir, "bench.lock"))
	}
	return flock.New(dir, flock.SetFlag(os.O_RDONLY))
}

func (j *Journal) open(dir, identity string, header, experiment []byte, outputs []string) error {
	benchPath := filepath.Join(dir, results.FileName)
	checkpointPath := filepath.Join(dir, CheckpointName)
	bench, err := readIfThere(benchPath)
	if err != nil {
		return err
	}
	checkpoint, err := readIfThere(checkpointPath)
	if err != nil {
		return err
	}
	experimentPath := filepath.Join(dir, ExperimentName)
	copied, err := readIfThere(experimentPath)
	if err != nil {
		return err
	}
	entries, same := strings.CutPrefix(string(checkpoint), identity)
	if same {
		entries, same = j.replay(bench, header, entries)
	}
	// A different file with the name of the copy belongs to the user, and must not be overwritten.
	inTheWay := experiment != nil && len(copied) > 0 && !bytes.Equal(copied, experiment)
	if !same || inTheWay {
		if inTheWay || !bytes.HasPrefix(header, bench) { // a bench.txt with only the start of this header is not worth keeping
			if j.Earlier, err = moveAside(dir, len(checkpoint) > 0, bytes.Contains(bench, []byte(ExperimentHash(copied))), outputs); err != nil {
				return fmt.Errorf("moving the earlier run aside: %w", err)
			}
		}
		j.Past = nil
		j.Kept = header
		entries = ""
		bench = nil
		checkpoint = nil
	}
	if experiment != nil {
		if err := atomicfile.Write(experimentPath, experiment); err != nil {
			return err
		}
	}
	j.length = len(j.Kept)
	j.crc = crc32.ChecksumIEEE(j.Kept)
	if j.checkpoint, err = reopen(checkpointPath, len(checkpoint), []byte(identity+entries)); err != nil {
		return err
	}
	j.bench, err = reopen(benchPath, len(bench), j.Kept)
	return err
}

// replay sets Past and Kept from the samples that were written whole to bench, the text of bench.txt. It
// returns the checkpoint's entries for those samples. It fails if bench has lines that the checkpoint does not
// explain, since cutting those off would lose what someone else has put there.
func (j *Journal) replay(bench, header []byte, entries string) (kept string, ok bool) {
	if !bytes.HasPrefix(bench, header) {
		return "", false
	}
	end := len(header)
	crc := crc32.ChecksumIEEE(header)
	used := 0
	for line := range strings.Lines(entries) {
		var (
			step   schedule.Step
			length int
			want   uint32
		)
		_, err := fmt.Sscanf(line, entryLayout, &step.Stage, &step.Cell, &step.Cost, &step.Elapsed, &step.Estimated, &length, &want)
		if err != nil || !strings.HasSuffix(line, "\n") || length < end {
			break
		}
		if length > len(bench) { // the run ended within this sample
			j.Kept = bench[:end]
			return entries[:used], true
		}
		crc = crc32.Update(crc, crc32.IEEETable, bench[end:length])
		if crc != want {
			return "", false
		}
		step.Saved = string(bench[end:length])
		j.Past = append(j.Past, step)
		end = length
		used += len(line)
	}
	j.Kept = bench[:end]
	return entries[:used], !bytes.ContainsRune(bench[end:], '\n')
}

func readIfThere(path string) ([]byte, error) {
	data, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	return data, err
}

// reopen opens a file for appending and makes text its content. The file already starts with the
// first have bytes of text. They are never rewritten, so the process can be killed at any point.
func reopen(path string, have int, text []byte) (*os.File, error) {
	f, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE, 0o666)
	if err != nil {
		return nil, err
	}
	have = min(have, len(text))
	if err = f.Truncate(int64(have)); err == nil {
		_, err = f.Seek(0, io.SeekEnd)
	}
	if err == nil {
		_, err = f.Write(text[have:])
	}
	return f, err
}

// Append adds the lines of one sample.
func (j *Journal) Append(step schedule.Step, lines []byte) error {
	j.length += len(lines)
	j.crc = crc32.Update(j.crc, crc32.IEEETable, lines)
	if _, err := fmt.Fprintf(j.checkpoint, entryLayout, step.Stage, step.Cell, step.Cost, step.Elapsed, step.Estimated, j.length, j.crc); err != nil {
		return err
	}
	if _, err := j.bench.Write(lines); err != nil {
		return err
	}
	if step.Cost < time.Second { // a quick sample is not worth a sync against a power cut
		return nil
	}
	return errors.Join(j.checkpoint.Sync(), j.bench.Sync())
}

// Finish marks the run as complete. The same command then starts a new one.
func (j *Journal) Finish() error {
	if err := errors.Join(j.bench.Sync(), j.checkpoint.Close()); err != nil {
		return err
	}
	return os.Remove(j.checkpoint.Name())
}

// Close gives the folder up. All that was appended has been written already.
func (j *Journal) Close() {
	j.bench.Close()
	j.checkpoint.Close()
	j.lock.Close()
}
