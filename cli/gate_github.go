package cli

import (
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"example.com/dcled/internal/gate"
	"example.com/dcled/internal/render/table"
)

// escapeAnnotation keeps a text on one line, so that no part of it can pass for another workflow command.
var escapeAnnotation = strings.NewReplacer("%", "%25", "\r", "%0D", "\n", "%0A").Replace

// tellGitHub annotates the pull request with the outcome of a check, and adds to the step's summary.
func tellGitHub(w io.Writer, report *gate.Report, outcome error) error {
	var lines []string
	var summary string
	if outcome != nil {
		lines = []string{outcome.Error()}
		summary = "### Performance gate: failed\n\n" + table.EscapeMarkdown(outcome.Error()) + "\n"
	}
	if report != nil {
		lines = append(lines, report.Problems()...)
		summary = report.Markdown()
	}
	level := "error"
	if status(outcome) == 3 {
		level = "warning"
	}
	for _, line := range lines {
		if _, err := fmt.Fprintf(w, "::%s title=Performance gate::%s\n", level, escapeAnnotation(line)); err != nil {
			return err
		}
	}
	path := os.Getenv("GITHUB_STEP_SUMMARY")
	if path == "" {
		return nil
	}
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND|os.O_CREATE, 0o666)
	if err != nil {
		return err
	}
	_, err = file.WriteString(summary)
	return errors.Join(err, file.Close())
}
