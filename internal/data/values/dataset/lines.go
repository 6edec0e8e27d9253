package dataset

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"

	"example.com/dcled/internal/textfile"
)

// The layout is worked out from this much of the start of a file.
const (
	sampleLines = 1000
	sampleBytes = 2 * MaxLine
)

// lines yields the lines of a file, without their ends and without the footer.
type lines struct {
	scanner *bufio.Scanner // nil in a replay of the sample
	number  int            // of the last line yielded
	ahead   [][]byte       // scanned but not yet yielded
	written int            // lines ahead that are not blank
	texts   int            // lines yielded that were not blank
	footer  int
}

func newLines(r io.Reader, o Options) (*lines, error) {
	if err := o.check(); err != nil {
		return nil, err
	}
	text, err := textfile.NewReader(r, o.Encoding)
	if err != nil {
		return nil, err
	}
	in := &lines{scanner: bufio.NewScanner(text)}
	in.scanner.Buffer(make([]byte, 64<<10), MaxLine)
	in.scanner.Split(scanLine)
	for in.number < o.Skip {
		if _, err := in.next(); errors.Is(err, io.EOF) {
			return nil, fmt.Errorf("--skip %d, but the file has %d lines", o.Skip, in.number)
		} else if err != nil {
			return nil, err
		}
	}
	if o.Footer != nil {
		in.footer = *o.Footer
	}
	return in, nil
}

// scanLine is a [bufio.SplitFunc] for lines that end in LF, CR LF or CR.
func scanLine(data []byte, atEOF bool) (advance int, line []byte, err error) {
	for i, c := range data {
		switch {
		case c > '\r':
		case c == '\r' && i+1 == len(data) && !atEOF:
			return 0, nil, nil // an LF may follow
		case c == '\r' && i+1 < len(data) && data[i+1] == '\n':
			return i + 2, data[:i], nil
		case c == '\r' || c == '\n':
			return i + 1, data[:i], nil
		}
	}
	if atEOF && len(data) > 0 {
		return len(data), bytes.TrimSuffix(data, []byte{0x1a}), nil // DOS ends a file with Ctrl-Z
	}
	return 0, nil, nil
}

// next returns a line, which is valid until the next call, or [io.EOF].
func (in *lines) next() ([]byte, error) {
	if len(in.ahead) == 0 && in.footer == 0 {
		line, err := in.scan()
		if err == nil {
			in.count(line)
		}
		return line, err
	}
	for in.footer > 0 && in.written <= in.footer {
		if _, err := in.lookAhead(); err != nil {
			return nil, err
		}
	}
	line := in.ahead[0]
	in.ahead = in.ahead[1:]
	in.count(line)
	if !isBlank(line) {
		in.written--
	}
	return line, nil
}

func (in *lines) count(line []byte) {
	in.number++
	if !isBlank(line) {
		in.texts++
	}
}

func (in *lines) scan() ([]byte, error) {
	switch {
	case in.scanner == nil:
		return nil, io.EOF
	case in.number == math.MaxInt32:
		return nil, fmt.Errorf("past the limit of %d lines", math.MaxInt32)
	case in.scanner.Err() == nil && in.scanner.Scan():
		line := bytes.TrimPrefix(in.scanner.Bytes(), []byte("\ufeff")) // files that were joined keep their byte-order marks
		if err := checkZeros(line, in.number+len(in.ahead)+1); err != nil {
			return nil, err
		}
		return withoutBorders(line), nil
	case errors.Is(in.scanner.Err(), bufio.ErrTooLong):
		return nil, fmt.Errorf("line %d is past the limit of %d bytes", in.number+len(in.ahead)+1, MaxLine)
	case in.scanner.Err() != nil:
		return nil, in.scanner.Err()
	}
	return nil, io.EOF
}

// checkZeros refuses the zero bytes that show a file to be unusable. Any others do no harm in a
// column that is not read, and some databases write one for an empty text.
func checkZeros(line []byte, number int) error {
	start := line[:min(len(line), 3)]
	switch {
	case number == 1 && bytes.IndexByte(line, 0) >= 0:
		return errors.New("line 1 has NUL bytes, so the file is not text in UTF-8; pass --encoding utf-16le or utf-16be if it is UTF-16, " +
			"unpack it if it is an archive, save it as CSV if it is a workbook, or else remove them with tr -d '\\000'")
	case len(start) > 0 && len(bytes.Trim(start, "\x00")) == 0:
		// These are not skipped, since a crash leaves them in place of the data that it lost.
		return fmt.Errorf("line %d has NUL bytes, as a crash or a padded copy leaves them; if nothing is missing there, remove them, "+
			"as with tr -d '\\000', or pass --encoding utf-16le if the file is UTF-16", number)
	}
	return nil
}

func (in *lines) lookAhead() (size int, err error) {
	line, err := in.scan()
	if err != nil {
		return 0, err
	}
	in.ahead = append(in.ahead, bytes.Clone(line))
	if !isBlank(line) {
		in.written++
	}
	return len(line) + 1, nil
}

// sample returns the next lines without using them up. Each copy of the result
// yields them anew.
func (in *lines) sample() (lines, error) {
	for total := 0; in.written < sampleLines+in.footer && total < sampleBytes; {
		size, err := in.lookAhead()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return lines{}, err
		}
		total += size
	}
	replay := *in
	replay.scanner = nil
	return replay, nil
}

// discard drops the lines of the sample up to the given number.
func (in *lines) discard(number int) {
	for in.number < number {
		if _, err := in.next(); err != nil {
			return
		}
	}
}

// skipComments drops lines up to the next that does not start like a comment. It ignores errors,
// since the next read returns them again.
func (in *lines) skipComments(s Separator) {
	for {
		if len(in.ahead) == 0 {
			if _, err := in.lookAhead(); err != nil {
				return
			}
		}
		if !startsLikeComment(in.ahead[0], s) {
			return
		}
		if _, err := in.next(); err != nil {
			return
		}
	}
}

// isBlank reports whether a line has nothing but spaces and separators.
func isBlank(line []byte) bool { return len(bytes.TrimLeft(line, " \t,;")) == 0 }
