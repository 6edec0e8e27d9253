package node

import (
	"context"
	"runtime"
	"sync"
	"sync/atomic"
	"time"

	"example.com/dcled/internal/clock"
	"example.com/dcled/schemes"
)

// QueueDepth bounds the requests that wait for a worker.
const QueueDepth = 1024

// A Result is a server's reply to one request.
type Result struct {
	Answer schemes.Answer
	Busy   time.Duration // in Eval
	Err    error
}

// A Queue serves requests first come, first served.
type Queue struct {
	ctx   context.Context
	jobs  chan job
	yield bool

	workers sync.WaitGroup
	open    atomic.Int64  // requests submitted and not yet done
	idle    chan struct{} // signalled when that falls to 0
}

type job struct {
	task *Task
	done func(Result)
}

// NewQueue starts the workers. When ctx ends, each gives up the evaluation that it
// is in, or finishes it if the scheme cannot stop. The requests that still wait are dropped.
//
// With yield, a worker lets other goroutines run after each request. Use it if the workers may
// occupy all of the process's threads. A goroutine that waits for a result would otherwise not run
// until the time slice ends, hundreds of requests later.
func NewQueue(ctx context.Context, workers int, yield bool) *Queue {
	q := &Queue{ctx: ctx, jobs: make(chan job, QueueDepth), yield: yield, idle: make(chan struct{}, 1)}
	for range workers {
		q.workers.Go(q.work)
	}
	return q
}

// Submit queues a request, blocking while the queue is full. A worker calls done.
func (q *Queue) Submit(ctx context.Context, task *Task, done func(Result)) error {
	q.open.Add(1)
	select {
	case q.jobs <- job{task, done}:
		return nil
	case <-ctx.Done():
	case <-q.ctx.Done():
		ctx = q.ctx
	}
	q.finish()
	return context.Cause(ctx)
}

// Settle waits until no request is running or will run. Only the goroutine that submits may call
// it.
func (q *Queue) Settle() {
	for q.open.Load() > 0 {
		select {
		case <-q.idle:
		case <-q.ctx.Done():
			q.workers.Wait()
			return
		}
	}
}

func (q *Queue) finish() {
	if q.open.Add(-1) == 0 {
		select {
		case q.idle <- struct{}{}:
		default:
		}
	}
}

func (q *Queue) work() {
	for q.ctx.Err() == nil {
		select {
		case j := <-q.jobs:
			start := clock.Now()
			answer, err := j.task.eval(q.ctx)
			j.done(Result{answer, clock.Now() - start, err})
			q.finish()
			if q.yield {
				runtime.Gosched()
			}
		case <-q.ctx.Done():
		}
	}
}
