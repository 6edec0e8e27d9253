package cli

import (
	"os"
	"regexp"
	"strings"
	"testing"

	"example.com/dcled/catalog"
)

// Every command of the manual that uses the shipped examples works as it is written.
func TestRunExamples(t *testing.T) {
	manual, err := os.ReadFile("../docs/your-data.md")
	if err != nil {
		t.Fatal(err)
	}
	commands := regexp.MustCompile(`(?m)^ *dcled (run \w+ examples/.*)$`).FindAllStringSubmatch(string(manual), -1)
	if len(commands) < 5 {
		t.Fatalf("found %d commands, want one for each application and model", len(commands))
	}
	for _, command := range commands {
		var out, errs strings.Builder
		args := strings.Fields(strings.ReplaceAll(command[1], "examples/", "../examples/"))
		if status := run(args, &env{catalog: catalog.Builtin(), ctx: t.Context(), stdout: &out, stderr: &errs}); status != 0 || !strings.Contains(out.String(), "verified") {
			t.Errorf("%s: status %d\n%s%s", command[0], status, &out, &errs)
		}
	}
}
