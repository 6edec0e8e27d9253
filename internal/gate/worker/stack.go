package worker

import "runtime"

// shifts[i] runs a function i words further down the stack than shifts[0] does. Together they cover a cache line.
var shifts = [...]func(func()){
	below[[1]uint64], below[[2]uint64], below[[3]uint64], below[[4]uint64],
	below[[5]uint64], below[[6]uint64], below[[7]uint64], below[[8]uint64],
}

// shifted runs f with the stack moved by a number of words. Go aligns a frame to only one word, and
// a loop that copies field elements through its frame can take 5% longer one word further on.
func shifted(words uint, f func()) {
	shifts[words%uint(len(shifts))](f)
}

//go:noinline
func below[Padding any](f func()) {
	var padding Padding
	f()
	runtime.KeepAlive(&padding)
}
