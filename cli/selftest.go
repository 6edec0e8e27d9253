package cli

import "example.com/dcled/cli/internal/selftest"

type selftestCmd struct {
	Only    string `placeholder:"NAME" help:"Check only this scheme or back end from dcled list, and by its whole conformance suite."`
	Vectors string `placeholder:"FILE" help:"A JSON file of test vectors (inputs with their known answers) to use instead of the built-in ones."`
}

func (*selftestCmd) Help() string {
	return "Schemes and back ends from your own module also go through the conformance suites. The exit status is 1 if any check fails.\n\nExample:\n\n  dcled selftest"
}

func (c *selftestCmd) Run(e *env) error {
	vectors, err := selftest.BuiltIn()
	if c.Vectors != "" {
		vectors, err = selftest.ReadFile(c.Vectors)
	}
	if err != nil {
		return err
	}
	return selftest.Run(prose(e.stdout), e.catalog, vectors, c.Only)
}
