package benchlog

import (
	"cmp"
	"encoding/json"
	"regexp"
	"strings"
)

var (
	// Colours, and the escapes in which some runners hide a time. ansi.Strip would take the
	// rest of the line for part of Buildkite's, which ends in a bell.
	escapes = regexp.MustCompile(`\x1b\[[0-9;?]*[a-zA-Z]|\x1b[_\]][^\x07]*\x07`)

	// stamp is what CI systems put before each line. One line may have several.
	stamp = regexp.MustCompile(`^(?:` + strings.Join([]string{
		`(?:[^\t]*\t[^\t]*\t)?\[?\d{4}[-/]\d\d[-/]\d\d[T ]\d\d:\d\d:\d\d[.,\d]*(?:Z|[+-]\d\d:?\d\d)?\]?(?: \d\d[OE]\+?)?`, // GitHub, GitLab, Jenkins
		`\[?\d\d:\d\d:\d\d[.\d]*\]?`,
		`#\d+ \d+\.\d+`,     // docker build
		`[\w.-]+ +\|`,       // docker compose
		`\[[^\]\t]{1,80}\]`, // the name of a job
	}, "|") + `):?(?: |$)`)
)

// An event is a line of go test -json.
type event struct{ Action, Package, ImportPath, Test, Output string }

// unwrap returns the lines that go test printed, from any form in which CI keeps them.
func unwrap(lines []line) []line {
	// Events of different packages may alternate, and one line may take several events.
	type stream struct {
		lines []line
		open  line
	}
	streams := map[string]*stream{}
	names := []string{}
	for _, l := range lines {
		e := event{Output: unstamp(l.text) + "\n"}
		if strings.HasPrefix(e.Output, "{") {
			if parsed := (event{}); json.Unmarshal([]byte(e.Output), &parsed) == nil && parsed.Action != "" {
				e = parsed
			}
		}
		if e.Action == "fail" || e.Action == "build-fail" { // in case the output itself was not kept
			e.Output = "\nFAIL\t" + cmp.Or(e.Test, e.Package, e.ImportPath) + "\n"
		}
		s := streams[e.Package]
		if s == nil {
			s = new(stream)
			streams[e.Package] = s
			names = append(names, e.Package)
		}
		for piece := range strings.Lines(e.Output) {
			// Text past the limit is refused anyway, and must not pile up.
			s.open = line{s.open.text[:min(len(s.open.text), MaxLine+1)] + strings.TrimRight(piece, "\r\n"), l.number}
			if strings.HasSuffix(piece, "\n") {
				s.lines = append(s.lines, s.open)
				s.open = line{}
			}
		}
	}
	var all []line
	for _, name := range names {
		all = append(append(all, streams[name].lines...), streams[name].open)
	}
	return all
}

func unstamp(text string) string {
	if strings.Contains(text, "\x1b") {
		text = escapes.ReplaceAllString(text, "")
	}
	for range 4 {
		at := stamp.FindStringIndex(text[:min(len(text), 400)])
		if at == nil {
			break
		}
		text = text[at[1]:]
	}
	return text
}
