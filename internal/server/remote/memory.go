package remote

import (
	"sync"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
)

// sessionBytes covers a session's window, one message each way, and its queues.
const sessionBytes = 8 << 20

// A budget is the memory that a server's sessions share.
type budget struct {
	cap   int64 // as the operator gave it
	limit int64 // the part of it that can be reserved

	mu        sync.Mutex
	used      int64
	collector *collector // nil unless the cap is on the whole process
}

func newBudget(limits Limits) *budget {
	b := &budget{cap: limits.Memory, limit: limits.Memory}
	if limits.WholeProcess {
		limitHeap(b.cap)
		b.collector = newCollector(goHeap{}, b.cap)
		b.limit = b.collector.room
	}
	return b
}

// An account is one session's part of a budget.
type account struct {
	*budget
	held int64
}

func (a *account) reserve(bytes int64, what string) error {
	a.mu.Lock()
	defer a.mu.Unlock()
	if free := a.limit - a.used; bytes > free || bytes < 0 { // a negative size has overflowed
		return status.Errorf(codes.ResourceExhausted, "%s would take %d MiB, and %d MiB are free under its cap of %d MiB (see dcled serve --memory)",
			what, (bytes-1)>>20+1, free>>20, a.cap>>20)
	}
	a.used += bytes
	a.held += bytes
	if a.collector != nil {
		a.collector.makeRoom(a.used) // under the lock, so that nobody else allocates too early
	}
	return nil
}

func (a *account) release(bytes int64) {
	a.mu.Lock()
	defer a.mu.Unlock()
	a.used -= bytes
	a.held -= bytes
	if a.collector != nil {
		a.collector.freed += bytes
	}
}
