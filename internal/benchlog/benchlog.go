// Package benchlog reads any file in Go's benchmark format: dcled's result files, and
// the output of go test -bench.
package benchlog

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"maps"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"golang.org/x/perf/benchfmt"

	"example.com/dcled/internal/textfile"
)

// What marks a dcled result file.
const (
	FileName  = "bench.txt"    // in the folder of a run
	FormatKey = "dcled-format" // the configuration key of its version
	Format    = 1              // the newest version
)

// A Setting is one configuration line.
type Setting struct{ Key, Value string }

// MaxFileSize is the size of the largest file that is read, in bytes.
const MaxFileSize = 64 << 20

// MaxLine is the length of the longest line that is read, in bytes.
const MaxLine = 64<<10 - 1

// A Log is any file in Go's benchmark format, such as the output of go test.
type Log struct {
	Name    string
	Config  []Setting // as it stands at the end of the file
	Records []Record

	// The rest is set by [ReadOutput] alone.

	Better   map[string]string // "higher" or "lower", for each unit whose line says so
	Failures []string          // each names its line, and what broke there
	Skipped  []string          // benchmarks that skipped themselves
	// Unclosed means that go test began a run and did not end it. It may have been
	// killed, or someone may have filtered its output.
	Unclosed bool
}

// A Record is one result line of a [Log].
type Record struct {
	Name       string // without the prefix "Benchmark"
	Line       int
	Iterations int
	Values     map[string]float64 // by unit
	Config     []Setting          // in force at this line; shared between records
}

// Lookup returns the value of a configuration key, or "".
func Lookup(config []Setting, key string) string {
	if i := slices.IndexFunc(config, func(c Setting) bool { return c.Key == key }); i >= 0 {
		return config[i].Value
	}
	return ""
}

// Resolve returns the result file that a path stands for: itself, or for a
// folder the file in it.
func Resolve(path string) string {
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		return filepath.Join(path, FileName)
	}
	return path
}

// Read reads a result file: UTF-8, or UTF-16 with a byte-order mark, with any line ending.
// A malformed result line, a value that is negative or not finite, and a format newer than
// [Format] are errors, which start with name and the line.
func Read(r io.Reader, name string) (*Log, error) {
	lines, err := readLines(r, name)
	if err != nil {
		return nil, err
	}
	log := &Log{Name: name}
	if err := log.parse(lines); err != nil {
		return nil, err
	}
	for _, rec := range log.Records {
		for _, unit := range slices.Sorted(maps.Keys(rec.Values)) {
			if err := CheckValue(rec.Values[unit], unit); err != nil {
				return nil, fmt.Errorf("%s:%d: %w", name, rec.Line, err)
			}
		}
	}
	return log, nil
}

// A line is some text, and the line of the file that it came from.
type line struct {
	text   string
	number int
}

func (l *Log) parse(lines []line) error {
	var text strings.Builder
	for _, line := range lines {
		if err := cmp.Or(checkLength(line), checkFormat(line.text)); err != nil {
			return fmt.Errorf("%s:%d: %w", l.Name, line.number, err)
		}
		text.WriteString(line.text + "\n")
	}
	// benchfmt shows configuration only with a result, so a last one is added.
	lines = append(slices.Clip(lines), line{})
	reader := benchfmt.NewReader(strings.NewReader(text.String()+"BenchmarkEnd 1 0 end\n"), l.Name)
	for reader.Scan() {
		_, at := reader.Result().Pos()
		switch rec := reader.Result().(type) {
		case *benchfmt.SyntaxError:
			return fmt.Errorf("%s:%d: malformed line: %s", l.Name, lines[at-1].number, rec.Msg)
		case *benchfmt.Result:
			if err := l.add(rec, lines[at-1].number); err != nil {
				return fmt.Errorf("%s:%d: %w", l.Name, lines[at-1].number, err)
			}
		}
	}
	if err := reader.Err(); err != nil {
		return err
	}
	l.Records = l.Records[:len(l.Records)-1]
	return nil
}

func (l *Log) add(res *benchfmt.Result, number int) error {
	config := make([]Setting, len(res.Config))
	for i, c := range res.Config {
		config[i] = Setting{c.Key, unescape(strings.ToValidUTF8(string(c.Value), "\uFFFD"))}
	}
	if !slices.Equal(config, l.Config) {
		l.Config = config
	}
	values := map[string]float64{}
	for _, v := range res.Values {
		if v.OrigUnit != "" {
			v.Value = v.OrigValue
			v.Unit = v.OrigUnit
		}
		if !utf8.Valid(res.Name) || !utf8.ValidString(v.Unit) {
			return textfile.ErrNotUTF8
		}
		if _, twice := values[v.Unit]; twice {
			return fmt.Errorf("malformed line: two values in %s", v.Unit)
		}
		values[v.Unit] = v.Value
	}
	l.Records = append(l.Records, Record{string(res.Name), number, res.Iters, values, l.Config})
	return nil
}

// readLines returns the text without byte-order marks and line endings. It need not be valid
// UTF-8, since a benchmark may print anything.
func readLines(r io.Reader, name string) (lines []line, err error) {
	data, err := textfile.ReadAll(r, MaxFileSize)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	text := strings.NewReplacer("\r\n", "\n", "\r", "\n", "\uFEFF", "").Replace(string(data))
	number := 0
	for text := range strings.SplitSeq(text, "\n") {
		number++
		if text == "" {
			continue
		}
		lines = append(lines, line{text, number})
		if err := checkLength(lines[len(lines)-1]); err != nil {
			return nil, fmt.Errorf("%s:%d: %w", name, number, err)
		}
	}
	return lines, nil
}

func checkLength(l line) error {
	if len(l.text) > MaxLine {
		return errors.New("the line is past the limit of 64 KiB")
	}
	return nil
}

// checkFormat runs before parsing, since a newer format may not parse at all.
func checkFormat(text string) error {
	value, ok := strings.CutPrefix(text, FormatKey+":")
	if !ok {
		return nil
	}
	value = strings.TrimSpace(value)
	switch version, err := strconv.Atoi(value); {
	case err != nil || version < 1:
		return fmt.Errorf("%q is not a format version", value)
	case version > Format:
		return fmt.Errorf("format %d is newer than this dcled, which reads format %d", version, Format)
	}
	return nil
}

// CheckValue refuses the values that no measurement gives.
func CheckValue(x float64, unit string) error {
	if x < 0 || math.IsNaN(x) || math.IsInf(x, 0) {
		return fmt.Errorf("%v %s is not a finite, non-negative value", x, unit)
	}
	return nil
}
