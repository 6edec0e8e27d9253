package gate

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

// A process can be a few percent faster or slower just because of where its code and data lie in memory. If
// that were the same in all rounds of one side, it would look like an effect of the source code. So each side
// is linked several times, with its functions in a different order each time. Such an order is a "layout", and
// the rounds cycle through the layouts. Each worker also starts with a differently padded heap.

// MaxLayouts bounds the layouts of one side.
const MaxLayouts = 64

// heapPadding returns a random number of environment variables of random lengths. Go copies the environment to
// its heap when it starts, so they move all later objects. They also move the main thread's stack, but not a
// goroutine's: [worker.Request.Shift] does that.
func heapPadding() (env []string) {
	for i := range rand.IntN(400) {
		length := 1 << rand.IntN(9)
		env = append(env, fmt.Sprintf("DCLED%d=%s", i, strings.Repeat("x", length+rand.IntN(length)-1)))
	}
	return env
}
