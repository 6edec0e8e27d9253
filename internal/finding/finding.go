// Package finding tells two kinds of error apart. A finding means that the job was
// done and showed something wrong, which is exit status 1. Any other error means
// that the job could not be done, which is exit status 2, or 3 if noise alone is the cause.
package finding

import (
	"errors"

	"example.com/dcled/schemes"
)

var (
	// ErrWrongResult is wrapped by errors about a result that differs from the
	// plaintext evaluation or from a test vector.
	ErrWrongResult = errors.New("wrong result")
	// ErrRegression is wrapped by errors about a measurement that became worse.
	ErrRegression = errors.New("regression")
	// ErrNoisy is wrapped by errors about measurements that scatter too much to be judged. It is no finding.
	ErrNoisy = errors.New("inconclusive")
)

// Is reports whether err is a wrong result, a rejected answer or a regression.
func Is(err error) bool {
	_, badAnswer := errors.AsType[*schemes.AnswerError](err)
	return badAnswer || errors.Is(err, schemes.ErrRejected) || errors.Is(err, ErrWrongResult) || errors.Is(err, ErrRegression)
}
