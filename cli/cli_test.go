package cli

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"example.com/dcled/catalog"
	"example.com/dcled/field"
	"example.com/dcled/field/u128"
	"example.com/dcled/internal/measure/runner"
	"example.com/dcled/internal/server/remote"
	"example.com/dcled/schemes"
	"example.com/dcled/schemes/masked"
)

func TestMain(m *testing.M) {
	runner.Impatient = true
	testscript.Main(m, map[string]func(){"dcled": patientMain, "outsider": outsiderMain})
}

// patientMain is dcled, except that it does not take a slow machine for a frozen server.
func patientMain() {
	if calls := slices.Contains(os.Args, "--servers") || slices.Contains(os.Args, "grpc"); calls && !slices.Contains(os.Args, "--timeout") {
		os.Args = append(os.Args, "--timeout", "1h")
	}
	if os.Getenv(outsiderMark) != "" {
		outsiderMain()
	}
	Main(catalog.Builtin())
}

// outsiderMark makes the servers of an outsider, which it starts as "dcled", outsiders too.
const outsiderMark = "DCLED_TEST_OUTSIDER"

// outsiderMain has a scheme with a setting. Its answers are longer with tags, so that a server which
// missed the setting would be caught.
func outsiderMain() {
	_ = os.Setenv(outsiderMark, "1")
	c := catalog.Builtin()
	c.Shapes = nil // which stands for the built-in ones
	tags := catalog.Setting{Name: "tags", Summary: "how many", Default: "0"}
	c.Schemes = append(c.Schemes, catalog.Scheme{Name: "mine", Settings: []catalog.Setting{tags}, New: func(f field.Field, c catalog.Config) (schemes.Scheme, error) {
		spec := masked.Spec{Degree: 2, Masks: 1, Servers: []masked.Server{masked.Evaluates(masked.Message(), 1)}}
		if c.Settings.Number(tags.Name) > 0 {
			return masked.NewVerifiable("mine", f, spec)
		}
		return masked.New("mine", f, spec)
	}})
	c.Backends = append(c.Backends, catalog.Backend{Name: "careless", New: func() (field.Field, error) { return careless{u128.New()}, nil }})
	Main(c)
}

// careless is wrong only for one pair of values, which no measurement meets.
type careless struct{ field.Field }

func (careless) Name() string { return "careless" }

func (f careless) Add(a, b field.Elem) field.Elem {
	if sum := f.Field.Add(a, b); sum != (field.Elem{}) || a != field.Uint64(1) {
		return sum
	}
	return field.Elem(f.Modulus())
}

func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir:  "testdata/script",
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"exits": exits, "replace": replace, "serve": serve},
	})
}

// exits is the script command "exits STATUS PROGRAM ARGS...". The exit status is
// part of the contract, and "! exec" cannot tell 1 from 2.
func exits(ts *testscript.TestScript, _ bool, args []string) {
	status := 0
	err := ts.Exec(args[1], args[2:]...)
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		status, err = exit.ExitCode(), nil
	}
	ts.Check(err)
	if strconv.Itoa(status) != args[0] {
		ts.Check(fmt.Errorf("exit status %d, want %s", status, args[0]))
	}
}

// replace is the script command "replace FROM TO OLD NEW", which copies a file
// with one change.
func replace(ts *testscript.TestScript, _ bool, args []string) {
	ts.Check(os.WriteFile(ts.MkAbs(args[1]), []byte(strings.Replace(ts.ReadFile(args[0]), args[2], args[3], 1)), 0o666))
}

// serve is the script command "serve NAME FLAGS...", which starts a server and puts its address
// in $NAME. Any earlier one of that name is killed first.
func serve(ts *testscript.TestScript, _ bool, args []string) {
	if pid, err := strconv.Atoi(ts.Getenv(args[0] + "_PID")); err == nil {
		old, err := os.FindProcess(pid)
		ts.Check(err)
		ts.Check(old.Kill())
		_, _ = old.Wait()
	}
	cmd := exec.Command("dcled", append([]string{"serve", "--listen", "127.0.0.1:0"}, args[1:]...)...)
	cmd.Dir = ts.MkAbs(".")
	stdout, err := cmd.StdoutPipe()
	ts.Check(cmp.Or(err, cmd.Start()))
	ts.Defer(func() { _, _ = cmd.Process.Kill(), cmd.Wait() })
	banner, err := bufio.NewReader(stdout).ReadString('\n')
	ts.Check(err)
	ts.Setenv(args[0], strings.TrimSpace(strings.TrimPrefix(banner, remote.Banner)))
	ts.Setenv(args[0]+"_PID", strconv.Itoa(cmd.Process.Pid))
}
