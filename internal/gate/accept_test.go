package gate

import (
	"context"
	"fmt"
	"strings"
	"testing"

	"example.com/dcled/internal/finding"
	"example.com/dcled/internal/gate/checkout"
	"example.com/dcled/internal/gate/worker"
)

func TestTrailers(t *testing.T) {
	for text, want := range map[string]string{
		"Gate-Accept: Eval":     "<nil>",
		"Gate-Accept: Eval 30%": "<nil>",
		"Gate-Accept: Eval 12%": "regression",
		"Gate-Accept: Dec":      "regression",
		"Gate-Accept: Eval 30":  "regression",
		"Gate-Accept: (":        "regression",
		"  Gate-Accept: Eval 12%\n\nSquashed\n\nGate-Accept: Eval 12%": "<nil>",
	} {
		p := newProject(t, 2, map[int]float64{1: 1.2})
		p.Messages = func(context.Context, checkout.Commit, checkout.Commit) ([]checkout.Message, error) {
			return []checkout.Message{{Commit: p.commits[1], Text: text}, {Text: text, Merge: true}}, nil
		}
		h, err := p.History(t.Context(), p.commits, 1, t.TempDir())
		if err == nil {
			err = h.Err()
		}
		if !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
		if culprit, _ := p.Bisect(t.Context(), p.commits, t.TempDir()); (culprit != nil) != (want == "regression") {
			t.Errorf("%q: bisect found %v", text, culprit)
		}
	}
}

func TestHistoryFailsOnALostCellUntilItIsAccepted(t *testing.T) {
	p, dir := newProject(t, 2, nil), t.TempDir()
	sound := p.Build
	p.Build = func(ctx context.Context, c checkout.Commit) (Build, func(), error) {
		if c == p.commits[1] {
			return always(worker.Reply{Unknown: "unavailable"}), func() {}, nil
		}
		return sound(ctx, c)
	}
	for range 2 { // the second run resumes
		if h := must(p.History(t.Context(), p.commits, 1, dir)); !finding.Is(h.Err()) || !strings.Contains(h.Markdown(), "2 of its cells are gone") {
			t.Errorf("got %v:\n%s", h.Err(), h.Markdown())
		}
	}
	p.Accept = Acceptances{must(ParseAcceptance("--accept", "Eval"))}
	if err := must(p.History(t.Context(), p.commits, 1, dir)).Err(); err != nil {
		t.Error(err)
	}
}
