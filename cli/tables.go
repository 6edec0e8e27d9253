package cli

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"strconv"
	"strings"
	"time"

	"example.com/dcled/internal/data/stored/client"
	"example.com/dcled/internal/data/values/dataset"
	"example.com/dcled/internal/render/table"
)

const ownerExample = " --key my.key --servers 127.0.0.1:7411,127.0.0.1:7412"

const noTables = "These servers hold no table under this key."

// ownerFlags gives the key that owns the tables, and the servers that store them.
type ownerFlags struct {
	KeyFile string        `name:"key" required:"" placeholder:"FILE" help:"The key file that dcled keygen made."`
	Servers []string      `required:"" placeholder:"HOST:PORT" help:"The servers' addresses, always in the same order."`
	Timeout time.Duration `default:"10s" help:"Give up on a server that does not respond for this long. A long computation does not count."`
	TLS     tlsFlags      `embed:""`
}

func (f *ownerFlags) client(e *env) (*client.Client, error) {
	key, err := client.ReadKey(f.KeyFile)
	if err != nil {
		return nil, err
	}
	o, err := (&transportFlags{Workers: 1, Servers: serverFlags{f.Servers, f.Timeout, f.TLS}}).options()
	if err != nil {
		return nil, flagError{err}
	}
	c, err := client.New(key, e.catalog, o)
	if err == nil {
		c.Note = e.note
	}
	return c, err
}

type keygenCmd struct {
	File string `arg:"" help:"Where to write the key. It must not exist yet."`
}

func (*keygenCmd) Help() string {
	return "The key is the only thing that you need to keep. Whoever has it can read and delete your tables, and without it nobody can.\n\n" +
		"Example:\n\n  dcled keygen my.key"
}

func (c *keygenCmd) Run(e *env) error {
	err := client.NewKey().Write(c.File)
	if errors.Is(err, fs.ErrExist) {
		return fmt.Errorf("%s exists, and may be the only way to some tables; choose another name", c.File)
	}
	if err == nil {
		fmt.Fprintf(prose(e.stderr), "Wrote %s. Keep a copy: tables cannot be read without it.\n", c.File)
	}
	return err
}

type uploadCmd struct {
	File    string     `arg:"" help:"The table, as CSV or similar text; - for standard input."`
	Name    string     `required:"" help:"The name to store the table under. Any text will do."`
	Append  bool       `help:"Add the rows to the existing table of that name."`
	Again   bool       `help:"With --append, add even rows that the table has been given before."`
	Degree  int        `placeholder:"D" help:"The highest degree that queries may have. It takes as many servers. A summary or a linear regression needs 2, and kurtosis needs 4 (default 2)."`
	Columns []string   `placeholder:"NAME|NUMBER" help:"Only these columns (default: all that hold numbers)."`
	Backend string     `placeholder:"B" help:"A back end from dcled list. It limits how large results can be (default: the fastest, or bn254 if the first rows are too large for that)."`
	Owner   ownerFlags `embed:""`
	Table   tableFlags `embed:"" group:"Reading the table"`
}

func (*uploadCmd) Help() string {
	return "The servers must have been started with dcled serve --data. If the upload is interrupted, run it again; no row is stored twice.\n\n" +
		"Example:\n\n  dcled upload examples/synthetic.csv --name patients" + ownerExample
}

func (c *uploadCmd) Run(e *env) error {
	owner, err := c.Owner.client(e)
	if err != nil {
		return err
	}
	o := client.UploadOptions{Append: c.Append, Again: c.Again, Degree: c.Degree, Backend: c.Backend, Columns: c.Columns, Format: c.Table.options()}
	var otherErr error // not about the file, so readFile must not put the file's name before it
	o.Announce = func(u *client.Upload) error {
		for _, note := range u.Notes {
			e.note(note)
		}
		_, err := fmt.Fprintf(prose(e.stdout), "Rows added: %d. Table %q has %d, in the columns %s, at %d servers.\n", u.Added, u.Name, u.Rows, dataset.List(u.Columns), u.Degree)
		return err
	}
	_, err = readFile(e, c.File, func(r io.Reader) (*client.Upload, error) {
		u, err := owner.Upload(e.ctx, c.Name, r, o)
		if _, input := errors.AsType[*client.InputError](err); err != nil && !input {
			otherErr = err
			err = nil
		}
		return u, err
	})
	if err != nil {
		return err
	}
	return otherErr
}

type tablesCmd struct {
	JSON  bool       `name:"json" help:"Print JSON."`
	Owner ownerFlags `embed:""`
}

func (*tablesCmd) Help() string { return "Example:\n\n  dcled tables" + ownerExample }

func (c *tablesCmd) Run(e *env) error {
	owner, err := c.Owner.client(e)
	if err != nil {
		return err
	}
	all, faults := owner.List(e.ctx)
	switch {
	case len(all) == 0 && faults != nil:
	case c.JSON:
		err = writeJSON(e.stdout, append([]client.Info{}, all...))
	case len(all) == 0:
		fmt.Fprintln(prose(e.stderr), noTables)
	default:
		t := table.Table{Columns: []table.Column{
			table.Label("name"), {Name: "rows", Label: true}, {Name: "degree", Label: true}, table.Label("back end"), table.Label("columns"),
		}}
		for _, info := range all {
			t.AddPlain(info.Name, strconv.Itoa(info.Rows), strconv.Itoa(info.Degree), info.Backend, strings.Join(info.Columns, ", "))
		}
		_, err = io.WriteString(e.stdout, screenOf(e.stdout).Table(t))
	}
	return cmp.Or(faults, err)
}

type deleteCmd struct {
	Name  string     `arg:"" help:"The table's name."`
	Force bool       `help:"Delete it even if the servers disagree about it. Check the addresses first."`
	Owner ownerFlags `embed:""`
}

func (*deleteCmd) Help() string { return "Example:\n\n  dcled delete patients" + ownerExample }

func (c *deleteCmd) Run(e *env) error {
	owner, err := c.Owner.client(e)
	if err != nil {
		return err
	}
	if c.Force {
		return owner.ForceDelete(e.ctx, c.Name)
	}
	return owner.Delete(e.ctx, c.Name)
}
