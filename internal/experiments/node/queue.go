package node

import (
	"context"
	"fmt"
	"runtime"
	"time"

	"example.com/dcled/schemes"
)

// Limits of a [Queue].
const (
	MaxWorkers = 256
	QueueDepth = 1024 // requests that wait for a worker
)

// A Result is a server's reply to one request.
type Result struct {
	Answer schemes.Answer
	Busy   time.Duration // in Eval
	Err    error
}

// A Queue serves requests first come, first served.
type Queue struct {
	ctx  context.Context
	jobs chan job
}

type job struct {
	task *Task
	done func(Result)
}

// CheckWorkers checks the number of workers of a queue.
func CheckWorkers(workers int) error {
	if workers < 1 || workers > MaxWorkers {
		return fmt.Errorf("%d workers: the number must be from 1 to %d", workers, MaxWorkers)
	}
	return nil
}

// NewQueue starts the workers. When ctx ends, each finishes the evaluation that
// it is in, and the requests that still wait are dropped.
func NewQueue(ctx context.Context, workers int) *Queue {
	q := &Queue{ctx, make(chan job, QueueDepth)}
	for range workers {
		go q.work()
	}
	return q
}

// Submit queues a request, blocking while the queue is full. A worker calls done.
func (q *Queue) Submit(ctx context.Context, task *Task, done func(Result)) error {
	select {
	case q.jobs <- job{task, done}:
		return nil
	case <-ctx.Done():
		return context.Cause(ctx)
	case <-q.ctx.Done():
		return context.Cause(q.ctx)
	}
}

func (q *Queue) work() {
	for q.ctx.Err() == nil {
		select {
		case j := <-q.jobs:
			start := time.Now()
			answer, err := j.task.scheme.Eval(j.task.program, j.task.batches...)
			j.done(Result{answer, time.Since(start), err})

			// With fewer cores than workers, whoever takes this result would
			// otherwise wait out a time slice: hundreds of later requests.
			runtime.Gosched()
		case <-q.ctx.Done():
		}
	}
}
