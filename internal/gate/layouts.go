package gate

import (
	"context"
	"fmt"
	"math/rand/v2"
	"os"
	"runtime"
	"strings"

	"golang.org/x/sync/errgroup"

	"example.com/dcled/internal/gate/checkout"
)

// Where its code and its data happen to lie makes a process a few percent faster or slower. The
// statistics take the rounds for independent, so whatever is the same in all rounds of one side passes
// for a property of its source, and more rounds only narrow the interval around that error. So no
// placement is used for long: the functions are linked anew every few rounds, and each worker starts
// with another heap.

// MaxLayouts bounds the layouts of one batch.
const MaxLayouts = 64

// roundsPerBatch is for how long a batch is used, unless it has more layouts than that. Linking takes as
// long as several rounds of a few cells.
const roundsPerBatch = 18

// layouts holds one batch of a side's programs, which differ in the order of their functions.
type layouts struct {
	programs *checkout.Programs
	count    int // of a batch
	batch    int
	paths    []string
}

func (l *layouts) link(ctx context.Context, round int) error {
	batch := round / max(roundsPerBatch, l.count)
	if batch == l.batch {
		return nil
	}
	// The first batch stays, since a base is compared again and again.
	for _, path := range l.paths {
		if l.batch > 0 {
			os.Remove(path)
		}
	}
	l.batch = -1 // until all are linked
	l.paths = make([]string, l.count)
	var all errgroup.Group
	all.SetLimit(runtime.GOMAXPROCS(0))
	for i := range l.paths {
		all.Go(func() (err error) {
			l.paths[i], err = l.programs.Link(ctx, batch*l.count+i)
			return err
		})
	}
	if batch > 0 {
		all.Go(func() error { return l.programs.CheckUnchanged(ctx) })
	}
	if err := all.Wait(); err != nil {
		return err
	}
	l.batch = batch
	return nil
}

func (l *layouts) start(ctx context.Context, round int) (process, error) {
	return startChild(ctx, l.paths[round%len(l.paths)], l.programs.Args, heapPadding())
}

// heapPadding returns variables of random number and lengths. Go copies the environment to its heap when
// it starts, so they move all later objects, even in the worker of an old commit. The system puts them
// on the stack, which moves that too.
func heapPadding() (env []string) {
	for i := range rand.IntN(400) {
		length := 1 << rand.IntN(9)
		env = append(env, fmt.Sprintf("DCLED%d=%s", i, strings.Repeat("x", length+rand.IntN(length)-1)))
	}
	return env
}
