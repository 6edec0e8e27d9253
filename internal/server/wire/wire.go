// Package wire is the protocol between a client and a remote server: the code
// generated from dcled.proto, and the encodings of the bodies that it describes.
package wire

// Generating needs protoc, protoc-gen-go v1.36.12 and protoc-gen-go-grpc v1.6.2.
//go:generate protoc --go_out=. --go_opt=paths=source_relative --go-grpc_out=. --go-grpc_opt=paths=source_relative dcled.proto

// Version changes only if old clients and new servers, or the reverse, can no longer
// work together.
const Version = 1

// Revision counts the additions to this version; see Hello in dcled.proto.
const Revision = 3

// The revisions from which a server takes each addition.
const (
	RangesRevision   = 1
	RequestsRevision = 1
	SettingsRevision = 2
	ReuseRevision    = 3
)

// Limits of the protocol.
const (
	MaxClientMessage = 1 << 20  // bytes
	MaxServerMessage = 64 << 20 // bytes
	MaxEvaluate      = 4096     // requests in one message
	MaxClientName    = 64       // bytes
	MaxSettings      = 1024     // bytes
	MinHeartbeat     = 10       // milliseconds
)
