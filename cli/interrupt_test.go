//go:build unix

package cli

import (
	"bytes"
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"example.com/dcled/catalog"
)

// Each command waits for a pipe that stays silent, so only Ctrl-C can end it.
func TestTheFirstInterruptEndsACommand(t *testing.T) {
	for _, command := range []string{"selftest --vectors PIPE", "report PIPE", "compare PIPE PIPE", "run summary PIPE"} {
		pipe := filepath.Join(t.TempDir(), "pipe")
		if err := syscall.Mkfifo(pipe, 0o600); err != nil {
			t.Fatal(err)
		}
		args := strings.Fields(command)
		for i := range args {
			args[i] = strings.Replace(args[i], "PIPE", pipe, 1)
		}
		var stderr bytes.Buffer
		ctx, interrupt := context.WithCancelCause(t.Context())
		ended := make(chan int)
		go func() { ended <- run(args, &env{ctx, catalog.Builtin(), nil, io.Discard, &stderr}) }()
		writer, err := os.OpenFile(pipe, os.O_WRONLY, 0) // which returns once the command has opened it
		if err != nil {
			t.Fatal(err)
		}
		interrupt(errors.New("Ctrl-C"))
		if status := <-ended; status != 2 || !strings.Contains(stderr.String(), "Ctrl-C") {
			t.Errorf("%s: status %d: %s", command, status, &stderr)
		}
		writer.Close()
	}
}
