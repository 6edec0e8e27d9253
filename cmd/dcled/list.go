package main

import (
	"fmt"
	"text/tabwriter"

	"example.com/dcled/internal/experiments/catalog"
)

type listCmd struct{}

func (listCmd) Help() string { return "Example:\n\n  dcled list" }

func (listCmd) Run(e *env) error {
	w := tabwriter.NewWriter(e.stdout, 0, 0, 2, ' ', 0)
	for _, entry := range catalog.Schemes() {
		fmt.Fprintf(w, "%s\t%s\n", entry.Name, entry.Summary)
	}
	return w.Flush()
}
