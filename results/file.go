package results

import (
	"fmt"
	"io"
	"os"
	"slices"

	"example.com/dcled/internal/benchlog"
)

// FileName is the name of the result file in a results folder.
const FileName = benchlog.FileName

// A File is a parsed result file.
type File struct {
	Header  Header
	Samples []Sample // in file order, with canonical keys
}

// Read reads a result file, which may hold no samples yet. The text may be UTF-8, or UTF-16
// with a byte-order mark, and may have any line ending. A malformed line, a newer format, the
// output of another program and a mix of two runs are errors, which start with name.
func Read(r io.Reader, name string) (*File, error) {
	log, err := benchlog.Read(r, name)
	if err != nil {
		return nil, err
	}
	if benchlog.Lookup(log.Config, benchlog.FormatKey) == "" {
		return nil, fmt.Errorf("%s: not a dcled result file: it has no %q line", name, benchlog.FormatKey)
	}
	f := new(File)
	for _, c := range log.Config {
		if err := f.Header.set(Setting(c)); err != nil {
			return nil, fmt.Errorf("%s: bad header line %s: %w", name, c.Key, err)
		}
	}
	for _, rec := range log.Records {
		s, err := newSample(rec)
		if err != nil {
			return nil, fmt.Errorf("%s:%d: malformed line: %w", name, rec.Line, err)
		}
		if !slices.Equal(rec.Config, log.Config) {
			return nil, fmt.Errorf("%s:%d: the header changes after this line: the file mixes different runs", name, rec.Line)
		}
		f.Samples = append(f.Samples, s)
	}
	return f, nil
}

// ReadFile is [Read] on a result file, or on the [FileName] in a folder.
func ReadFile(path string) (*File, error) {
	f, err := os.Open(benchlog.Resolve(path))
	if err != nil {
		return nil, err
	}
	defer f.Close()
	return Read(f, f.Name())
}

func newSample(rec benchlog.Record) (Sample, error) {
	key, err := ParseKey(rec.Name)
	if err != nil {
		return Sample{}, err
	}
	if rec.Iterations < 1 {
		return Sample{}, fmt.Errorf("%d iterations", rec.Iterations)
	}
	s := Sample{key, rec.Iterations, Values{}}
	for unit, x := range rec.Values {
		s.Values[Unit(unit)] = x
	}
	if _, timed := s.Values[NsPerOp]; !timed {
		return Sample{}, fmt.Errorf("no %s value", NsPerOp)
	}
	return s, nil
}

// Keys lists each cell once, in the order of its first sample. An estimate is a
// cell of its own.
func (f *File) Keys() []Key {
	var keys []Key
	seen := map[Key]bool{}
	for _, s := range f.Samples {
		if !seen[s.Key] {
			seen[s.Key] = true
			keys = append(keys, s.Key)
		}
	}
	return keys
}

// Summary summarises a cell's samples in one unit. Its Count is 0 if there are none.
// Its interval is that of these samples alone, which reports widen by 2%.
func (f *File) Summary(k Key, unit Unit) Summary {
	var values []float64
	k = k.Canonical()
	for _, s := range f.Samples {
		if x, ok := s.Values[unit]; ok && s.Key == k {
			values = append(values, x)
		}
	}
	return Summarize(values)
}
