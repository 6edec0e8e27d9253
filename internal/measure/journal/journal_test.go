package journal

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"example.com/dcled/internal/measure/schedule"
	"example.com/dcled/results"
)

const header = "key: value\n\n"

var samples = []string{"Eval 3\nEval1 1\nEval2 2\n", "Dec 4\n"}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func read(t *testing.T, path ...string) string {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(path...))
	check(t, err)
	return string(data)
}

func write(t *testing.T, dir, name, text string) {
	t.Helper()
	check(t, os.WriteFile(filepath.Join(dir, name), []byte(text), 0o666))
}

// attempt opens a run and appends the samples that it lacks.
func attempt(t *testing.T, dir, identity string) *Journal {
	t.Helper()
	j, err := Open(dir, identity, []byte(header), nil, []string{
		filepath.Join(dir, "table1.md"), filepath.Join(dir, "plots", "waiting.svg"), filepath.Join(dir, "latex", "table-a.tex"),
	})
	check(t, err)
	for i := len(j.Past); i < len(samples); i++ {
		check(t, j.Append(schedule.Step{Stage: 1, Cell: i, Cost: 5, Elapsed: 7, Estimated: true}, []byte(samples[i])))
	}
	return j
}

// A run can end after any byte of what it writes, in the order that it writes.
func TestResumeAfterEveryByte(t *testing.T) {
	dir := t.TempDir()
	attempt(t, dir, "a").Close()
	bench, checkpoint := read(t, dir, results.FileName), read(t, dir, CheckpointName)
	entries := slices.Collect(strings.Lines(checkpoint))
	var files [2]string
	for i, text := range []string{entries[0], header, entries[1], samples[0], entries[2], samples[1]} {
		for _, c := range text {
			files[i%2] += string(c)
			write(t, dir, CheckpointName, files[0])
			write(t, dir, results.FileName, files[1])
			j := attempt(t, dir, "a")
			j.Close()
			whole := strings.Count(files[1], "Eval2 2\n") + strings.Count(files[1], "Dec 4\n")
			if j.Earlier != nil || len(j.Past) != whole || read(t, dir, results.FileName) != bench || read(t, dir, CheckpointName) != checkpoint {
				t.Fatalf("from %q: kept %d samples, want %d; moved %v; now %q", files, len(j.Past), whole, j.Earlier, read(t, dir, results.FileName))
			}
		}
	}
}

func TestOtherRunsAreMovedAsideWhole(t *testing.T) {
	text := header + strings.Join(samples, "")
	for name, c := range map[string]struct {
		identity, bench string
		finished        bool
	}{
		"finished":     {"a", text, true},
		"another plan": {"b", text, false},
		"edited":       {"a", strings.Replace(text, "Dec 4", "Dec 5", 1), false},
		"added to":     {"a", text + "Enc 9\n", false},
		"replaced":     {"a", "notes", false},
	} {
		dir := t.TempDir()
		first := attempt(t, dir, "a")
		if c.finished {
			check(t, first.Finish())
		}
		first.Close()
		check(t, os.MkdirAll(filepath.Join(dir, "plots", "earlier", "1"), 0o777))
		check(t, os.MkdirAll(filepath.Join(dir, "latex"), 0o777))
		write(t, dir, "latex/table-a.tex", "fragment")
		for file, content := range map[string]string{results.FileName: c.bench, "table1.md": "table", "plots/waiting.svg": "figure", "mine.md": "mine"} {
			write(t, dir, file, content)
		}
		j := attempt(t, dir, c.identity)
		j.Close()
		aside := filepath.Join(dir, "earlier", "2")
		if j.Earlier == nil || *j.Earlier != (Earlier{aside, !c.finished}) || len(j.Past) > 0 {
			t.Fatalf("%s: moved %v, kept %d samples", name, j.Earlier, len(j.Past))
		}
		got := []string{
			read(t, aside, results.FileName), read(t, aside, "table1.md"), read(t, dir, "plots/earlier/2/waiting.svg"),
			read(t, dir, "mine.md"), read(t, dir, results.FileName), read(t, aside, "latex/table-a.tex"),
		}
		if want := []string{c.bench, "table", "figure", "mine", text, "fragment"}; !slices.Equal(got, want) {
			t.Errorf("%s: %q, want %q", name, got, want)
		}
	}
}

func TestARunThatWasMovedAsideResumesThere(t *testing.T) {
	dir := t.TempDir()
	attempt(t, dir, "a").Close()
	other := attempt(t, dir, "b")
	other.Close()
	j := attempt(t, other.Earlier.Dir, "a")
	defer j.Close()
	if len(j.Past) != len(samples) {
		t.Errorf("kept %d samples", len(j.Past))
	}
	for i, step := range j.Past {
		if step.Saved != samples[i] {
			t.Errorf("step %d has the lines %q, want %q", i, step.Saved, samples[i])
		}
	}
}

func TestOneRunAFolder(t *testing.T) {
	dir := t.TempDir()
	j := attempt(t, dir, "a")
	defer j.Close()
	before := read(t, dir, results.FileName)
	if _, err := Open(dir, "b", nil, nil, nil); !errors.Is(err, errLocked) || read(t, dir, results.FileName) != before {
		t.Errorf("error %v", err)
	}
}
