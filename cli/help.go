package cli

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/alecthomas/kong"

	"example.com/dcled/internal/measure/machine"
	"example.com/dcled/internal/render/table"
)

type helpCmd struct {
	Command []string `arg:"" optional:"" help:"The command, such as bench or gate check."`
}

func (*helpCmd) Help() string { return "Example:\n\n  dcled help gate check" }

func (c *helpCmd) Run(e *env) error { return dispatch(append(c.Command, "--help"), e) }

type versionCmd struct{}

func (versionCmd) Help() string { return "Example:\n\n  dcled version" }

func (versionCmd) Run(e *env) error {
	_, err := fmt.Fprintln(e.stdout, machine.Version())
	return err
}

// helpFirst turns "gate help check" into "help gate check". After a command that
// takes arguments the word stays, since it may name a file or a table.
func helpFirst(node *kong.Node, args []string) []string {
	for i, arg := range args {
		if arg == "help" && len(node.Positional) == 0 {
			return slices.Concat([]string{arg}, args[:i], args[i+1:])
		}
		child := slices.IndexFunc(node.Children, func(n *kong.Node) bool { return n.Name == arg })
		if child < 0 {
			break
		}
		node = node.Children[child]
	}
	return args
}

// seeHelp adds to an error where to find the help of the command, as far as that was understood.
func seeHelp(err error, ctx *kong.Context) error {
	command := "dcled"
	if ctx != nil && ctx.Selected() != nil {
		command = ctx.Selected().FullPath()
	}
	return fmt.Errorf("%w (see %s --help)", err, command)
}

func aboutFlag(err error) bool {
	_, marked := errors.AsType[flagError](err)
	return marked || err != nil && strings.HasPrefix(err.Error(), "--")
}

// printHelp also fits the usage line and the examples to the screen, which kong leaves long.
func printHelp(options kong.HelpOptions, ctx *kong.Context) error {
	if screen, node := screenOf(ctx.Stdout), ctx.Selected(); screen != table.Pipe && node != nil {
		options.NoAppSummary = true
		node.Detail = foldExamples(node.Detail, screen)
		if _, err := fmt.Fprintln(ctx.Stdout, strings.Join(screen.Wrap("Usage: dcled "+node.Summary(), "    "), "\n")); err != nil {
			return err
		}
	}
	return kong.DefaultHelpPrinter(options, ctx)
}

// foldExamples continues the indented lines of a help text as a shell does, so
// that they can still be pasted.
func foldExamples(help string, screen table.Screen) string {
	const margin = len(`    ` + ` \`) // kong's indent and the backslash
	lines := strings.Split(help, "\n")
	for i, line := range lines {
		if strings.HasPrefix(line, "  ") {
			lines[i] = "  " + strings.Join(max(screen-table.Screen(margin), 1).Wrap(line, "  "), " \\\n  ")
		}
	}
	return strings.Join(lines, "\n")
}
