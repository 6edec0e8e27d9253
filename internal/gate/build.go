package gate

import (
	"cmp"
	"context"
	"fmt"
	"strings"

	"example.com/dcled/internal/gate/checkout"
	"example.com/dcled/internal/gate/worker"
)

// A Build is one side of a comparison: a commit or the working tree, compiled and ready to start as a worker.
type Build struct {
	Name     string        // how messages refer to it
	Contents string        // its version of Go, tags, workspace and submodules, for the report
	Offer    *worker.Offer // the schemes and back ends that it has

	commit checkout.Commit
	sum    string // the hash of its program
	start  func(ctx context.Context, round int) (process, error)

	// A build that a test simulates lacks these two.
	link    func(ctx context.Context, rounds int) error // makes the programs that so many rounds need
	counter *counter
}

func newBuild(ctx context.Context, c checkout.Commit, programs *checkout.Programs) (Build, error) {
	b := Build{Name: c.String(), Contents: describe(programs), commit: c, sum: string(programs.Sum[:])}
	b.link = programs.Link
	b.counter = newCounter(programs)
	b.start = func(ctx context.Context, round int) (process, error) {
		return startChild(ctx, programs.Paths[round%len(programs.Paths)], heapPadding())
	}
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	p, err := b.start(ctx, 0)
	if err != nil {
		return b, fmt.Errorf("%v: %w", c, err)
	}
	rep, err := p.ask(worker.Request{Offer: true})
	if err := cmp.Or(err, p.close()); err != nil {
		return b, fmt.Errorf("%v does not answer in protocol %d of the gate; its main must call cli.Main of a dcled that has the command gate: %w",
			c, worker.Protocol, err)
	}
	b.Offer = cmp.Or(rep.Offer, new(worker.Offer))
	return b, b.checkProtocol()
}

// checkProtocol refuses a build whose worker might take a request to mean something else.
func (b Build) checkProtocol() error {
	switch theirs := b.Offer.Protocol; {
	case theirs < worker.Protocol:
		return fmt.Errorf("%s speaks protocol %d of the gate, and this dcled speaks %d; choose a later commit, or see CHANGELOG.md of dcled",
			b.Name, theirs, worker.Protocol)
	case theirs > worker.Protocol:
		return fmt.Errorf("%s speaks protocol %d of the gate, and this dcled speaks %d; run the gate with a dcled that is as new as that commit's",
			b.Name, theirs, worker.Protocol)
	}
	return nil
}

func describe(p *checkout.Programs) string {
	var submodules []string
	for _, s := range p.Submodules {
		submodules = append(submodules, s.String())
	}
	return fmt.Sprintf("%s; tags: %s; workspace: %s; submodules: %s",
		p.GoVersion, cmp.Or(p.Tags(), "none"), cmp.Or(p.Workspace, "none"), cmp.Or(strings.Join(submodules, ", "), "none"))
}
