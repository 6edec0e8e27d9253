// Package cluster gives a client one interface to all servers of a scheme, whether they run in this
// process or behind gRPC. The servers store shares, keep programs and queue requests.
package cluster

import (
	"context"
	"time"

	"example.com/dcled/internal/cell"
	"example.com/dcled/schemes"
	"example.com/dcled/schemes/poly"
)

// A Cluster is all servers of one scheme, working for one client and one key.
// It is safe for concurrent use. Its errors name the server at fault, and after
// an error only Close is sure to work.
type Cluster interface {
	// Upload gives each server its own shares of one batch.
	Upload(ctx context.Context, shares []schemes.Shares) error

	// Register has every server prepare a program on labels already uploaded,
	// in one batch or several.
	Register(ctx context.Context, f *poly.Polynomial, labels *schemes.Labels) (ProgramID, error)

	// Eval queues one request at every server and waits for all answers.
	Eval(ctx context.Context, id ProgramID) (Reply, error)

	// Submit queues one request at every server and does not wait for answers.
	// It blocks while a queue is full. Servers take requests in the order in
	// which they were submitted.
	Submit(ctx context.Context, id ProgramID) (*Pending, error)

	// SubmitEncoded is Submit for a request that brings its program, as
	// [schemes.EncodeProgram] returns it. The bytes must never change
	// afterwards. The servers keep nothing of it.
	SubmitEncoded(ctx context.Context, program []byte) (*Pending, error)

	// SubmitReused is Submit for a registered program on other labels, which have been uploaded. It takes
	// their encoding, which must never change afterwards.
	SubmitReused(ctx context.Context, id ProgramID, labels []byte) (*Pending, error)

	// Shape puts all traffic from now on through one line. It must be called while no request is
	// outstanding, and does nothing without a network.
	Shape(line cell.Line)

	// Clear frees all shares and programs, so that a long job can go on in
	// bounded memory.
	Clear(ctx context.Context) error

	// WireBytes returns the bytes sent and received so far; 0 without a network.
	WireBytes() int64

	// SentBytes returns the part of those that went to the servers.
	SentBytes() int64

	// Describe returns what the servers run, which results must name.
	Describe() Description

	// Close frees all that the servers hold, and stops those that it started.
	Close() error
}

// A ProgramID names a registered program within its cluster.
type ProgramID uint32

// A Reply is the servers' answers to one request.
type Reply struct {
	Answers []schemes.Answer

	// Busy is the time that the servers spent in Eval, added up. It leaves out
	// queues and the network.
	Busy time.Duration
}

// A Description is what the servers of a cluster run.
type Description struct {
	Transport Transport
	Workers   int // at each server

	// Backend is the servers' back end. Servers elsewhere resolve "auto" for
	// themselves; if they differ, it is their names in order, joined by "+".
	Backend string
}
