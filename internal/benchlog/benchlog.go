// Package benchlog reads any file in Go's benchmark format: our result files, and
// the output of go test -bench.
package benchlog

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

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

// A Log is any file in Go's benchmark format, such as the output of go test.
type Log struct {
	Name    string
	Config  []Setting // as it stands at the end of the file
	Records []Record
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

// ReadFile is [Read] on the file that [Resolve] finds.
func ReadFile(path string) (*Log, error) {
	f, err := os.Open(Resolve(path))
	if err != nil {
		return nil, err
	}
	defer f.Close()
	return Read(f, f.Name())
}

// Read reads UTF-8 or UTF-16 text with any line ending. A malformed result
// line, a value that is negative or not finite, and a format newer than
// [Format] are errors, which start with name and the line.
func Read(r io.Reader, name string) (*Log, error) {
	text, err := readText(r)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	if err := checkFormat(text, name); err != nil {
		return nil, err
	}
	// benchfmt shows configuration only with a result, so a last one is added.
	reader := benchfmt.NewReader(strings.NewReader(text+"\nBenchmarkEnd 1 0 end\n"), name)
	log := &Log{Name: name}
	for reader.Scan() {
		switch rec := reader.Result().(type) {
		case *benchfmt.SyntaxError:
			return nil, fmt.Errorf("%s:%d: malformed line: %s", name, rec.Line, rec.Msg)
		case *benchfmt.Result:
			if err := log.add(rec); err != nil {
				_, line := rec.Pos()
				return nil, fmt.Errorf("%s:%d: %w", name, line, err)
			}
		}
	}
	if err := reader.Err(); err != nil {
		return nil, err
	}
	log.Records = log.Records[:len(log.Records)-1]
	return log, nil
}

func (l *Log) add(res *benchfmt.Result) error {
	config := make([]Setting, len(res.Config))
	for i, c := range res.Config {
		config[i] = Setting{c.Key, unescape(string(c.Value))}
	}
	if !slices.Equal(config, l.Config) {
		l.Config = config
	}
	values := map[string]float64{}
	for _, v := range res.Values {
		if v.OrigUnit != "" {
			v.Value, v.Unit = v.OrigValue, v.OrigUnit
		}
		if _, twice := values[v.Unit]; twice {
			return fmt.Errorf("malformed line: two values in %s", v.Unit)
		}
		if err := CheckValue(v.Value, v.Unit); err != nil {
			return err
		}
		values[v.Unit] = v.Value
	}
	_, line := res.Pos()
	l.Records = append(l.Records, Record{string(res.Name), line, res.Iters, values, l.Config})
	return nil
}

// readText returns UTF-8 with no byte-order marks and with lines ending in LF.
func readText(r io.Reader) (string, error) {
	text, err := textfile.ReadAll(r, MaxFileSize)
	if err != nil {
		return "", err
	}
	if bytes.IndexByte(text, 0) >= 0 {
		return "", errors.New("not a text file")
	}
	return strings.NewReplacer("\r\n", "\n", "\r", "\n", "\uFEFF", "").Replace(strings.ToValidUTF8(string(text), "\uFFFD")), nil
}

// checkFormat runs before parsing, since a newer format may not parse at all.
func checkFormat(text, name string) error {
	number := 0
	for line := range strings.Lines(text) {
		number++
		value, ok := strings.CutPrefix(line, FormatKey+":")
		if !ok {
			continue
		}
		value = strings.TrimSpace(value)
		switch version, err := strconv.Atoi(value); {
		case err != nil || version < 1:
			return fmt.Errorf("%s:%d: %q is not a format version", name, number, value)
		case version > Format:
			return fmt.Errorf("%s:%d: format %d is newer than this dcled, which reads format %d", name, number, version, Format)
		}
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
