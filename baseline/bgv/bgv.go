// Package bgv evaluates degree 2 on one server with the BGV scheme of Lattigo, at
// 128-bit security. Messages are integers mod 65537, a far smaller space than the
// other schemes have.
//
// A batch is packed into slots, so a program takes exactly one batch, with the
// labels in the order of encryption, and has at most [MaxInputs] inputs.
//
// Answers are not verified, and show the key holder partial sums of the program.
package bgv

import (
	"example.com/dcled/baseline/internal/packed"
	"example.com/dcled/schemes"
)

// MaxInputs bounds the messages of a batch and the inputs of a program.
const MaxInputs = packed.MaxInputs

// New returns the scheme.
func New() schemes.Scheme { return packed.New() }
