// Package experiments is the root of what is measured and how. It holds only
// what all its subpackages share.
package experiments

import (
	"errors"

	"example.com/dcled/schemes"
)

// ErrWrongResult is wrapped by errors about a result that differs from the
// plaintext evaluation or from a test vector.
var ErrWrongResult = errors.New("wrong result")

// IsFinding reports whether err says that the job was done and found something
// wrong, as opposed to the job not being possible.
func IsFinding(err error) bool {
	_, badAnswer := errors.AsType[*schemes.AnswerError](err)
	return badAnswer || errors.Is(err, ErrWrongResult)
}
