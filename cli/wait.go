package cli

import (
	"fmt"
	"time"

	"example.com/dcled/internal/measure/plan"
)

type waitCmd struct {
	Subjects  subjectFlags   `embed:"" set:"n=${wait_n}"`
	Requests  []int          `default:"${requests}" placeholder:"T" help:"How many requests to send: all at once as a burst, unless --rate is given (default ${default})."`
	Rate      []float64      `placeholder:"R" help:"Send the requests at random times, at a mean of this many per second."`
	Limit     time.Duration  `default:"${wait_limit}" help:"Estimate the time of a burst that would take longer than this."`
	Full      bool           `help:"Measure every burst in full, however long it takes."`
	Transport transportFlags `embed:""`
}

func (*waitCmd) Help() string {
	return "The waiting time of a request runs from its arrival until the client has decrypted its result. " +
		"Prints one line per sample in Go's benchmark format, and a summary on standard error.\n\n" +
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
