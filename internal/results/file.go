package results

import (
	"fmt"
	"io"
	"slices"
)

// FileName is the name of the result file in a results folder.
const FileName = "bench.txt"

// A File is a parsed result file.
type File struct {
	Header  Header
	Samples []Sample // in file order, with canonical keys
}

// Read reads a result file, which may hold no samples yet. It refuses what
// [ReadLog] refuses, the files of other programs, and a file that joins runs
// with different headers.
func Read(r io.Reader, name string) (*File, error) {
	log, err := ReadLog(r, name)
	if err != nil {
		return nil, err
	}
	return log.file()
}

// ReadFile is [Read] on a named file.
func ReadFile(path string) (*File, error) {
	log, err := ReadLogFile(path)
	if err != nil {
		return nil, err
	}
	return log.file()
}

func (l *Log) file() (*File, error) {
	if Lookup(l.Config, formatKey) == "" {
		return nil, fmt.Errorf("%s: not a dcled result file: it has no %q line", l.Name, formatKey)
	}
	f := new(File)
	for _, c := range l.Config {
		if err := f.Header.set(c); err != nil {
			return nil, fmt.Errorf("%s: bad header line %s: %w", l.Name, c.Key, err)
		}
	}
	for _, rec := range l.Records {
		key, err := ParseKey(rec.Name)
		s := Sample{key, rec.Iterations, rec.Values}
		if err == nil {
			err = s.check()
		}
		if err != nil {
			return nil, fmt.Errorf("%s:%d: malformed line: %w", l.Name, rec.Line, err)
		}
		if !slices.Equal(rec.Config, l.Config) {
			return nil, fmt.Errorf("%s:%d: the header changes after this line: the file mixes different runs", l.Name, rec.Line)
		}
		f.Samples = append(f.Samples, s)
	}
	return f, nil
}
