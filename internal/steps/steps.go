// Package steps lets a timer look into a long call.
//
// A loop that can run for many milliseconds calls [Begin] before it starts, and [Done] after each
// step. While a call is being timed in pieces, the timer takes that chance to stop its clock and look at
// the state of the core. At any other time the two functions do nothing.
//
// The watcher is global, so that a loop deep inside a back end needs no way to be handed one. It may be
// set only while a single goroutine computes.
package steps

import "sync/atomic"

// A Watcher is told of the steps of every loop.
type Watcher struct {
	Begin func()
	Done  func(work int)
}

var watcher atomic.Pointer[Watcher]

// Watch sets the watcher, or removes it if w is nil.
func Watch(w *Watcher) { watcher.Store(w) }

// Begin says that a loop starts. Its steps must all do the same kind of work.
func Begin() {
	if w := watcher.Load(); w != nil {
		w.Begin()
	}
}

// Done says that a step has ended, and how much work it did. The unit is the loop's own, such as terms.
func Done(work int) {
	if w := watcher.Load(); w != nil {
		w.Done(work)
	}
}
