package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"syscall"

	"example.com/dcled/internal/atomicfile"
	"example.com/dcled/internal/data/stored/client"
)

type downloadCmd struct {
	Name    string     `arg:"" help:"The table's name."`
	Out     string     `default:"-" placeholder:"FILE" help:"Where to write the table (default: standard output). A file is replaced only by a whole table that every server knows."`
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
	ctx := e.ctx
	if !signal.Ignored(syscall.SIGHUP) { // a closed terminal must not leave half a table behind
		var stop context.CancelFunc
		ctx, stop = signal.NotifyContext(ctx, syscall.SIGHUP)
		defer stop()
	}
	var d *client.Download
	write := func(w io.Writer) (err error) {
		if d, err = owner.Download(ctx, c.Name, c.Columns, w); err != nil {
			return err
		}
		for _, note := range d.Notes {
			e.note(note)
		}
		if _, err := os.Stat(c.Out); err == nil && c.Out != "-" && !d.Vouched {
			return errors.Join(fmt.Errorf("%s was left as it is, since it may be newer than what the servers still have; give --out another name", c.Out), d.Unasked)
		}
		return nil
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
	if err := errors.Join(d.Rejected, d.Unasked); err != nil {
		return fmt.Errorf("the download is whole and verified, but some servers have a fault:\n%w", err)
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
