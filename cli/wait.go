package cli

import (
	"time"

	"example.com/dcled/internal/measure/plan"
)

type waitCmd struct {
	Grid    gridFlags     `embed:""`
	Limit   time.Duration `default:"${wait_limit}" help:"Estimate the time of a burst that would take longer than this."`
	Full    bool          `help:"Measure every burst in full, however long it takes."`
	Store   bool          `help:"Also measure the wait for encrypting the inputs and uploading their shares."`
	Servers serverFlags   `embed:""`
}

func (*waitCmd) Help() string {
	return "The waiting time of a request runs from its arrival until the client has decrypted its result. " +
		"Prints one line per sample in Go's benchmark format, and a summary on standard error.\n\n" +
		"Example:\n\n  dcled wait --scheme dcled,vdcled --n 500 --requests 10,100\n" +
		"  dcled wait --scheme dcled --transport grpc --rate 500,1000 --requests 500"
}

func (c *waitCmd) Run(e *env) error {
	grid, flags, err := c.Grid.grid()
	if err != nil {
		return err
	}
	options, err := c.Servers.options()
	if err != nil {
		return flagError{err}
	}
	waits := plan.Waits{Group: plan.Group{Grid: grid}, Cluster: options, Store: c.Store}
	command := "dcled wait" + flags
	if c.Store {
		command += " --store"
	}
	if len(options.Servers) > 0 {
		command += " --servers ADDRESSES" // a result file names no host
	}
	if waits.Limit, command, err = limitFlags(c.Limit, c.Full, command); err != nil {
		return err
	}
	m, err := c.Grid.measurement(e, plan.Stage{Name: "wait", Waits: []plan.Waits{waits}}, command)
	if err != nil {
		return err
	}
	m.Servers = options.Servers
	return m.stream(e)
}
