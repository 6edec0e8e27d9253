package gate

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"example.com/dcled/catalog"
	"example.com/dcled/internal/gate/worker"
	"example.com/dcled/internal/measure/experiment"
)

func selection(t *testing.T, text string) Selection {
	path := filepath.Join(t.TempDir(), "cells.toml")
	must(0, os.WriteFile(path, []byte(text), 0o666))
	return Selection{Plan: must(experiment.LoadWithAnyNames(path)).Plan}
}

func TestCellsOfAFile(t *testing.T) {
	before := &worker.Offer{Schemes: []worker.Scheme{{Name: "dcled"}}, Backends: []worker.Backend{{Name: "old", Inputs: 30, Available: true}, {Name: "absent"}}}
	after := &worker.Offer{Schemes: []worker.Scheme{{Name: "mine", Defaults: "/bits=3072"}}, Backends: []worker.Backend{{Name: "new", Inputs: 150, Available: true}}}
	s := selection(t, `threshold = 4.5
bench = [
  { scheme = "dcled", backend = "all", op = "Eval" },
  { scheme = "all", n = 5, bits = 1024, program = ["new", "prepared"], op = ["Enc", "Dec"], threshold = 10 },
]
wait = [{ scheme = "mine", n = 3, requests = 2, transport = "grpc" }]
part = [{ op = ["masks", "Read"], n = 100000 }]`)
	names := func() (text string) {
		for _, c := range must(s.Cells(before, after)) {
			text += fmt.Sprintln(c.Name(), c.Threshold)
		}
		return text
	}
	const want = `Eval/dcled/old/n=30 4.5
Eval/dcled/new/n=150 4.5
Enc/dcled/auto/n=5 10
Dec/dcled/auto/n=5/program=new 10
Dec/dcled/auto/n=5 10
Enc/mine/auto/n=5/bits=1024 10
Dec/mine/auto/n=5/bits=1024/program=new 10
Dec/mine/auto/n=5/bits=1024 10
Masks/auto/n=100000 4.5
Read/n=100000 4.5
Wait/mine/auto/n=3/t=2/workers=1/transport=grpc 4.5
`
	if got := names(); got != want {
		t.Errorf("got\n%s", got)
	}
	s.Known, s.Filter = new(catalog.Builtin()), regexp.MustCompile("Eval.*n=100")
	if got := names(); got != "Eval/mine/auto/n=100/bits=1024 4.5\n" {
		t.Errorf("a user's own scheme: got\n%s", got)
	}
}

func TestRefusedSelections(t *testing.T) {
	for text, want := range map[string]string{
		`bench = [{ scheme = "dcld" }]`:                                `neither build has the scheme "dcld"; the known ones are bgv`,
		`part = [{ backend = "ifmaa" }]`:                               `neither build has the back end "ifmaa"`,
		`wait = [{ rate = 10 }]`:                                       "no rate, sweep, store or servers",
		`wait = [{ servers = "localhost:1" }]`:                         "no rate, sweep, store or servers",
		`bench = [{ scheme = "all", backend = "all", n = [1, 2, 3] }]`: "more than 1000 cells",
		`bench = [{ op = "Enc" }]`:                                     `the filter "Eval" matches none of the 2 cells`,
	} {
		s := selection(t, text)
		s.Filter = regexp.MustCompile("Eval")
		if _, err := s.Cells(worker.NewOffer(catalog.Builtin())); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", text, err, want)
		}
	}
}
