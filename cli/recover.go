package cli

import (
	"cmp"
	"fmt"
	"io"
	"os"

	"example.com/dcled/internal/atomicfile"
	"example.com/dcled/internal/data/stored/client"
)

type downloadCmd struct {
	Name    string     `arg:"" help:"The table's name."`
	Out     string     `default:"-" placeholder:"FILE" help:"Where to write the table (default: standard output). The file is replaced only by a whole table."`
	Columns []string   `placeholder:"NAME|NUMBER" help:"Only these columns (default: all)."`
	Owner   ownerFlags `embed:""`
}

func (*downloadCmd) Help() string {
	return "One whole server is enough, but give all addresses in their order. Every share is verified.\n\n" +
		"Example:\n\n  dcled download patients --out patients.csv" + ownerExample
}

func (c *downloadCmd) Run(e *env) error {
	owner, err := c.Owner.client(e)
	if err != nil {
		return err
	}
	var d *client.Download
	write := func(w io.Writer) (err error) {
		d, err = owner.Download(e.ctx, c.Name, c.Columns, w)
		return err
	}
	switch {
	case c.Out == "-":
		err = write(e.stdout)
	case isSameFile(c.Out, c.Owner.KeyFile):
		err = fmt.Errorf("--out %s would replace the key", c.Out)
	default:
		err = atomicfile.Stream(c.Out, write)
	}
	if err != nil {
		return err
	}
	for _, note := range d.Notes {
		e.note(note)
	}
	if d.Rejected != nil {
		return fmt.Errorf("the download is whole and verified, but not every server is:\n%w", d.Rejected)
	}
	return nil
}

func isSameFile(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(infoA, infoB)
}

type repairCmd struct {
	Name  *string    `arg:"" optional:"" help:"The table's name (default: every table of the key)."`
	Owner ownerFlags `embed:""`
}

func (*repairCmd) Help() string {
	return "It verifies every share, and stores a table anew if a server needs that. In the place of a server that is lost, " +
		"start one on an empty folder. If the repair is interrupted, nothing is lost; run it again.\n\n" +
		"Example:\n\n  dcled repair" + ownerExample
}

func (c *repairCmd) Run(e *env) error {
	owner, err := c.Owner.client(e)
	if err != nil {
		return err
	}
	var names []string
	if c.Name != nil {
		names = []string{*c.Name}
	}
	repairs, failures := owner.Repair(e.ctx, names...)
	if len(repairs) == 0 && failures == nil {
		fmt.Fprintln(prose(e.stderr), noTables)
	}
	for _, r := range repairs {
		if _, err := fmt.Fprintln(prose(e.stdout), r); err != nil {
			return cmp.Or(failures, err)
		}
	}
	return failures
}
