package worker

import "runtime"

// shifts[i] runs a function 8i bytes further down the stack than shifts[0] does. Together they cover a cache line.
var shifts = [...]func(func()){
	below[[1]uint64], below[[2]uint64], below[[3]uint64], below[[4]uint64],
	below[[5]uint64], below[[6]uint64], below[[7]uint64], below[[8]uint64],
}

// shifted runs f with the stack moved by the given number of 8-byte steps. On amd64, Go aligns a frame only to
// 8 bytes, and a loop that copies field elements through its frame can take a few percent longer at one
// position than at the next.
func shifted(steps uint, f func()) {
	shifts[steps%uint(len(shifts))](f)
}

// below runs f beneath a frame that holds the padding. Without KeepAlive the compiler would drop the padding.
//
//go:noinline
func below[Padding any](f func()) {
	var padding Padding
	f()
	runtime.KeepAlive(&padding)
}
