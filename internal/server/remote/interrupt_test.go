package remote

import (
	"context"
	"slices"
	"testing"
	"testing/synctest"
	"time"

	"example.com/dcled/catalog"
	"example.com/dcled/field"
	"example.com/dcled/internal/server/memnet"
	"example.com/dcled/schemes"
	"example.com/dcled/schemes/dcled"
)

// An endless scheme evaluates until it is interrupted.
type endless struct{ schemes.Scheme }

func (endless) EvalContext(ctx context.Context, _ schemes.Program, _ ...schemes.Shares) (schemes.Answer, error) {
	<-ctx.Done()
	return nil, ctx.Err()
}

func (e endless) EvalEncodedContext(ctx context.Context, _ []byte, _ ...schemes.Shares) (schemes.Answer, error) {
	return e.EvalContext(ctx, nil)
}

func TestAnEvaluationEndsWithItsSession(t *testing.T) {
	cat, program := catalog.Builtin(), encoded(2, "x")
	cat.Schemes = []catalog.Scheme{{Name: "dcled", New: func(f field.Field, _ catalog.Config) (schemes.Scheme, error) { return endless{dcled.New(f)}, nil }}}
	for name, end := range map[string]func(*fixture){
		"the client leaves": func(f *fixture) { f.conn.Close() },
		"the grace ends":    func(f *fixture) { f.signal(); time.Sleep(testGrace) },
	} {
		for _, request := range []script{evaluating(3), requesting(len(program), program)} {
			synctest.Test(t, func(t *testing.T) {
				f := startAt(t, must(NewEndpoint("127.0.0.1:1", nil)).Over(new(memnet.Network)), cat, Limits{Memory: 256 << 20}, testGrace)
				f.send(t.Context(), slices.Concat(registered(), request))
				synctest.Wait()
				before := f.service.memory.inUse()
				end(f)
				synctest.Wait()
				if after := f.service.memory.inUse(); before <= sessionBytes || after != 0 {
					t.Errorf("%s: the session held %d bytes, and then %d", name, before, after)
				}
			})
		}
	}
}
