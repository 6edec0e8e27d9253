// Package wire is the protocol between a client and a remote server: the code
// generated from dcled.proto, and the encodings of the bodies that it describes.
package wire

// Generating needs protoc, protoc-gen-go v1.36.12 and protoc-gen-go-grpc v1.6.2.
//go:generate protoc --go_out=. --go_opt=paths=source_relative --go-grpc_out=. --go-grpc_opt=paths=source_relative dcled.proto

// Version covers all services of a server. It goes up with every change to their messages or to what
// those mean, and peers of different versions refuse each other.
const Version = 3

// ChallengeSize is the number of random bytes in a server's greeting.
const ChallengeSize = 32

// Limits of the protocol.
const (
	MaxClientMessage = 1 << 20  // bytes
	MaxServerMessage = 64 << 20 // bytes
	MaxEvaluate      = 4096     // requests in one message
	MaxClientName    = 64       // bytes
	MaxSettings      = 1024     // bytes
	MinHeartbeat     = 10       // milliseconds
)
