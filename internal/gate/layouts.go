package gate

import (
	"context"
	"fmt"
	"math/rand/v2"
	"runtime"
	"strings"

	"golang.org/x/sync/errgroup"

	"example.com/dcled/internal/gate/checkout"
)

// Where its code and its data happen to lie makes a process a few percent faster or slower. Whatever is
// the same in all rounds of one side passes for a property of its source. So the rounds take turns among
// several orders of the functions, and each worker starts with another heap.

// MaxLayouts bounds the layouts of one side.
const MaxLayouts = 64

// linkLayouts returns the paths of programs that differ in the order of their functions. They are all
// linked before any round, since a link takes as long as many rounds.
func linkLayouts(ctx context.Context, programs *checkout.Programs, count int) ([]string, error) {
	paths := make([]string, count)
	var all errgroup.Group
	all.SetLimit(runtime.GOMAXPROCS(0))
	for i := range paths {
		all.Go(func() (err error) {
			paths[i], err = programs.Link(ctx, i)
			return err
		})
	}
	return paths, all.Wait()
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
