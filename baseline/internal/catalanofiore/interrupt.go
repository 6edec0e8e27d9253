package catalanofiore

import (
	"context"

	"example.com/dcled/schemes"
)

// EvalContext is Eval for a server whose client may leave. Term by term, where it can
// take hours, it stops at the next exponentiation once ctx has ended.
func (s *scheme) EvalContext(ctx context.Context, p schemes.Program, batches ...schemes.Shares) (schemes.Answer, error) {
	return s.eval(ctx, p, batches)
}

// EvalEncodedContext is the same for EvalEncoded.
func (s *scheme) EvalEncodedContext(ctx context.Context, encoded []byte, batches ...schemes.Shares) (schemes.Answer, error) {
	p, err := s.decodeForOneUse(encoded)
	if err != nil {
		return nil, err
	}
	return s.eval(ctx, p, batches)
}
