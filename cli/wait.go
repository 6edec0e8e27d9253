package cli

import (
	"fmt"
	"time"

	"example.com/dcled/internal/measure/plan"
)

type waitCmd struct {
	Subjects  subjectFlags   `embed:"" set:"n=${wait_n}"`
	Requests  []int          `default:"${requests}" placeholder:"T" help:"Requests in a burst or, with --rate, in a load (default ${default})."`
	Rate      []float64      `placeholder:"R" help:"Send at random, at this mean rate a second, instead of all at once."`
	Limit     time.Duration  `default:"${wait_limit}" help:"Extrapolate a burst that would take longer."`
	Full      bool           `help:"Extrapolate nothing, however long it takes."`
	Transport transportFlags `embed:""`
}

func (*waitCmd) Help() string {
	return "A request waits from its arrival until the client holds its result. " +
		"Prints one line a sample in Go's benchmark format, and a summary on standard error.\n\n" +
		"Example:\n\n  dcled wait --scheme dcled,vdcled --n 500 --requests 10,100\n" +
		"  dcled wait --scheme dcled --transport grpc --rate 500,1000 --requests 500"
}

func (c *waitCmd) Run(e *env) error {
	options, err := c.Transport.options()
	if err != nil {
		return flagError{err}
	}
	waits := plan.Waits{Subjects: c.Subjects.subjects(), Cluster: options, Requests: c.Requests, Rates: c.Rate}
	command := "dcled wait" + c.Subjects.String() + listFlag("requests", c.Requests) + listFlag("rate", c.Rate) +
		fmt.Sprintf(" --workers %d --transport %s", options.Workers, options.Transport)
	if len(options.Servers) > 0 {
		command += " --servers ADDRESSES" // a result file names no host
	}
	if waits.Limit, command, err = limitFlags(c.Limit, c.Full, command); err != nil {
		return err
	}
	m, err := c.Subjects.measurement(e, plan.Stage{Name: "wait", Waits: []plan.Waits{waits}}, command)
	if err != nil {
		return err
	}
	m.Servers = options.Servers
	return m.stream(e)
}
