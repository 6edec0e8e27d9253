// Package wire is the protocol between a client and a remote server: the code
// generated from dcled.proto, and the encodings of the bodies that it describes.
package wire

// Generating needs protoc, protoc-gen-go v1.36.12 and protoc-gen-go-grpc v1.6.2.
//go:generate protoc --go_out=. --go_opt=paths=source_relative --go-grpc_out=. --go-grpc_opt=paths=source_relative dcled.proto

// Version changes whenever a message or an encoding does.
const Version = 1

// Limits of the protocol.
const (
	MaxClientMessage = 1 << 20  // bytes
	MaxServerMessage = 64 << 20 // bytes
	MaxEvaluate      = 4096     // requests in one message
	MaxClientName    = 64       // bytes
	MinHeartbeat     = 10       // milliseconds
)
