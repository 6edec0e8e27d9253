package gate

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

// Where its code and its data happen to lie makes a process a few percent faster or slower. Whatever is
// the same in all rounds of one side passes for a property of its source. So the rounds take turns among
// several orders of the functions, and each worker starts with another heap.

// MaxLayouts bounds the layouts of one side.
const MaxLayouts = 64

// heapPadding returns variables of random number and lengths. Go copies the environment to its heap when
// it starts, so they move all later objects. They also move the main thread's stack, but not a
// goroutine's: [worker.Request.Shift] does that.
func heapPadding() (env []string) {
	for i := range rand.IntN(400) {
		length := 1 << rand.IntN(9)
		env = append(env, fmt.Sprintf("DCLED%d=%s", i, strings.Repeat("x", length+rand.IntN(length)-1)))
	}
	return env
}
