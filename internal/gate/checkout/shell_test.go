package checkout

import "testing"

// The line means the same to sh and to cmd.
func TestQuotesReachTheShellAsTyped(t *testing.T) {
	const line = `git -c "a.b=two  words & more" config "a.b"`
	if got, err := output(t.Context(), inShell(t.Context(), line), t.TempDir(), nil); got != "two  words & more" || err != nil {
		t.Errorf("got %q, %v", got, err)
	}
}
