package catalanofiore

import (
	"context"

	"example.com/dcled/schemes"
)

// EvalContext is like Eval, but can be cancelled. Term-by-term evaluation can take hours, so it
// checks ctx before each exponentiation.
func (s *scheme) EvalContext(ctx context.Context, p schemes.Program, batches ...schemes.Shares) (schemes.Answer, error) {
	return s.eval(ctx, p, batches)
}

// EvalEncodedContext is like EvalEncoded, but can be cancelled in the same way.
func (s *scheme) EvalEncodedContext(ctx context.Context, encoded []byte, batches ...schemes.Shares) (schemes.Answer, error) {
	p, err := s.decodeForOneUse(encoded)
	if err != nil {
		return nil, err
	}
	return s.eval(ctx, p, batches)
}
