package benchlog

import (
	"cmp"
	"fmt"
	"io"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// ReadOutput reads whatever a run of benchmarks left behind, from the file that [Resolve]
// finds: a result file, or the output of go test among other text, as it was printed,
// as JSON or as a CI log. It notes what broke, and leaves the values unchecked.
func ReadOutput(path string) (*Log, error) {
	f, err := os.Open(Resolve(path))
	if err != nil {
		return nil, err
	}
	defer f.Close()
	return ParseOutput(f, f.Name())
}

// ParseOutput is [ReadOutput] on a file that is open.
func ParseOutput(r io.Reader, name string) (*Log, error) {
	lines, err := readLines(r, name)
	if err != nil {
		return nil, err
	}
	s := &sifter{log: &Log{Name: name, Better: map[string]string{}}}
	for _, l := range unwrap(lines) {
		s.take(l)
	}
	s.endRun()
	if err := s.log.parse(s.kept); err != nil {
		return nil, err
	}
	s.log.checkCounts()
	return s.log, nil
}

const (
	number   = `[-+]?(?:[\d.]+(?:[eE][-+]?\d+)?|NaN|Inf)`
	measured = `\d+(?:\s+` + number + `\s+\S+)+\s*$` // the iterations, and values with their units
)

var (
	// A lower-case letter after "Benchmark" makes it a word of prose, as in "Benchmarking".
	benchmarkName = regexp.MustCompile(`^Benchmark(?:[^\s\p{Ll}]\S*)?`)
	wholeResult   = regexp.MustCompile(`^Benchmark\S*\s+` + measured)
	timeAtTheEnd  = regexp.MustCompile(`(?:^|\s)(\d+\s+` + number + `\s+ns/op(?:\s+` + number + `\s+\S+)*)\s*$`)
	onlyNumbers   = regexp.MustCompile(`^\s*` + measured)
	laterResult   = regexp.MustCompile(`Benchmark\S*\s+\d+\s+` + number + `\s+ns/op`)

	setting  = regexp.MustCompile(`^\p{Ll}[^\s\p{Lu}:]*:(?:\s|$)`)
	unitLine = regexp.MustCompile(`^Unit\s+(\S+)\s(?:.*\s)?better=(higher|lower)(?:\s|$)`)
	testLog  = regexp.MustCompile(`^\s+\S+\.go:\d+: `) // from b.Log

	failure = regexp.MustCompile(`--- FAIL: .*|^FAIL(?:\s.*|$)|\bFAIL\t.*|\[(?:build|setup) failed\]`)
	skip    = regexp.MustCompile(`--- SKIP: (Benchmark\S*)`)
	passed  = regexp.MustCompile(`^PASS\s*$|^ok\s+\S+\s+(?:[\d.]+s\b|\(cached\))`)
	// A benchmark may print these and go on, so they count only if its run does not pass.
	crash = regexp.MustCompile(`\b(?:panic|fatal error|signal): .*|\bSIG[A-Z]+: .*|^exit status \d+|\*\*\* Test killed.*|^(?:Killed|Terminated)\b.*|` +
		`^\S+\.go:\d+:\d+: .*|^##\[error\].*|^make.*\*\*\* .*`)
)

// A sifter picks results and settings out of other text.
type sifter struct {
	log  *Log
	kept []line

	// go test prints a benchmark's name before it runs it, and its numbers afterwards.
	// What the benchmark prints comes between them.
	open    line // the last line with a name, until its numbers come
	certain bool // that line is surely from go test, and not prose
	suspect bool // it was kept as a result, but has no time, so the benchmark may have printed those numbers

	logIndent int // of the line before, if it came from b.Log
	crashes   []string
	running   bool // between the header of a package and its PASS or FAIL
}

func (s *sifter) at(l line, format string, args ...any) string {
	return fmt.Sprintf("%s:%d: ", s.log.Name, l.number) + fmt.Sprintf(format, args...)
}

func (s *sifter) take(l line) {
	text := strings.TrimLeft(l.text, " \t")
	indent := len(l.text) - len(text)
	if s.logIndent > 0 && indent > s.logIndent { // a further line of one call of b.Log
		return
	}
	s.logIndent = 0
	if testLog.MatchString(l.text) {
		s.logIndent = indent
		return
	}
	l.text = text
	if s.takeOutcome(l) || s.takeResult(l) {
		return
	}
	if unit := unitLine.FindStringSubmatch(l.text); unit != nil {
		s.log.Better[unit[1]] = unit[2]
	} else if setting.MatchString(l.text) {
		if strings.HasPrefix(l.text, "goos:") && s.running {
			s.endRun()
		}
		s.kept = append(s.kept, l)
		s.running = s.running || strings.HasPrefix(l.text, "pkg:")
	}
}

// takeOutcome reports whether a line says how a benchmark or a run ended.
func (s *sifter) takeOutcome(l line) bool {
	if wholeResult.MatchString(l.text) {
		return false
	}
	switch skipped, crashed := skip.FindStringSubmatch(l.text), crash.FindString(l.text); {
	case failure.MatchString(l.text):
		s.log.Failures = append(append(s.log.Failures, s.crashes...), s.at(l, "%.200q", strings.Join(strings.Fields(failure.FindString(l.text)), " ")))
		s.crashes = nil
		s.running = false
		s.closeOpen()
	case skipped != nil:
		s.log.Skipped = append(s.log.Skipped, skipped[1])
		s.closeOpen()
	case passed.MatchString(l.text):
		s.crashes = nil
		s.running = false
		s.dropOpen()
	default:
		if name := benchmarkName.FindString(cmp.Or(benchmarkName.FindString(l.text), s.open.text)); crashed != "" && name != "" {
			s.crashes = append(s.crashes, s.at(l, "%.200q, in %.200s", crashed, name))
		} else if crashed != "" {
			s.crashes = append(s.crashes, s.at(l, "%.200q", crashed))
		}
		return false
	}
	return true
}

// takeResult reports whether a line is a result, or one half of it.
func (s *sifter) takeResult(l line) bool {
	if at := laterResult.FindStringIndex(l.text); at != nil && !strings.HasPrefix(l.text, "Benchmark") {
		l.text = l.text[at[0]:] // behind a stamp of an unknown kind, or printed text without a newline
	}
	name := benchmarkName.FindString(l.text)
	time := timeAtTheEnd.FindStringSubmatch(l.text)
	rest := l.text[len(name):]
	switch named := name != "" && (rest == "" || rest[0] == ' ' || rest[0] == '\t'); {
	case s.certain && named && time == nil && !strings.Contains(rest, "\t"): // the running benchmark printed it
	case wholeResult.MatchString(l.text):
		s.dropOpen()
		s.kept = append(s.kept, l)
		if !strings.Contains(l.text, "ns/op") {
			s.open = l
			s.certain = false
			s.suspect = true
		}
	case named && time != nil:
		s.dropOpen()
		s.kept = append(s.kept, line{name + " " + time[1], l.number})
	case named:
		s.dropOpen()
		s.open = l
		s.certain = strings.HasPrefix(strings.TrimLeft(rest, " "), "\t") || strings.Contains(rest, "ns/op")
	case s.open.text != "" && (time != nil || onlyNumbers.MatchString(l.text) && strings.Contains(l.text, "\t")):
		if s.suspect {
			s.kept = slices.DeleteFunc(s.kept, func(k line) bool { return k == s.open })
		}
		if time != nil {
			l.text = time[1]
		}
		s.kept = append(s.kept, line{strings.Fields(s.open.text)[0] + " " + l.text, l.number})
		s.closeOpen()
	case time != nil && onlyNumbers.MatchString(l.text):
		s.log.Failures = append(s.log.Failures, s.at(l, "numbers without the name of a benchmark: %.200q", l.text))
	default:
		return false
	}
	return true
}

// dropOpen gives up waiting for the numbers of the last name.
func (s *sifter) dropOpen() {
	switch {
	case s.open.text == "" || !s.certain:
	case strings.Contains(s.open.text, "ns/op"):
		s.log.Failures = append(s.log.Failures, s.at(s.open, "malformed line: %.200q", s.open.text))
	default:
		s.log.Failures = append(s.log.Failures, s.at(s.open, "%.200s started and gave no result", strings.Fields(s.open.text)[0]))
	}
	s.closeOpen()
}

func (s *sifter) closeOpen() {
	s.open = line{}
	s.certain = false
	s.suspect = false
}

func (s *sifter) endRun() {
	s.log.Failures = append(s.log.Failures, s.crashes...)
	s.crashes = nil
	s.dropOpen()
	s.log.Unclosed = s.log.Unclosed || s.running
	s.running = false
}

var countFlag = regexp.MustCompile(`^dcled (?:bench|wait) .*--count (\d+)`)

// shortCell returns the first record of a cell with fewer samples than a run of dcled bench or
// dcled wait asked for, with both numbers. Only a run that was interrupted, or that met a wrong
// result, has one. Otherwise want is 0.
func (l *Log) shortCell() (first Record, have, want int) {
	flag := countFlag.FindStringSubmatch(Lookup(l.Config, "command"))
	if flag == nil {
		return Record{}, 0, 0
	}
	want, _ = strconv.Atoi(flag[1]) // the largest int if it overflows
	counts := map[string]int{}
	for _, r := range l.Records {
		counts[r.Name]++
	}
	for _, r := range l.Records {
		if counts[r.Name] < want {
			return r, counts[r.Name], want
		}
	}
	return Record{}, 0, 0
}

// LacksSamples reports whether a run of dcled bench or dcled wait stopped early.
func (l *Log) LacksSamples() bool {
	_, have, want := l.shortCell()
	return have < want
}

func (l *Log) checkCounts() {
	if r, have, want := l.shortCell(); have < want {
		l.Failures = append(l.Failures, fmt.Sprintf("%s:%d: the run stopped early: %.200s has %d of its %d samples", l.Name, r.Line, r.Name, have, want))
	}
}
