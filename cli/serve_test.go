//go:build unix

package cli

import (
	"bufio"
	"errors"
	"io"
	"os/exec"
	"strings"
	"syscall"
	"testing"
	"time"

	"example.com/dcled/catalog"
	"example.com/dcled/internal/finding"
	"example.com/dcled/internal/measure/quiet"
	"example.com/dcled/internal/measure/waiting"
	"example.com/dcled/internal/schemes/workload"
	"example.com/dcled/internal/server/cluster"
	"example.com/dcled/internal/server/remote"
)

type serverProcess struct {
	*exec.Cmd
	address string
	stdin   io.Closer
}

func startServer(t *testing.T, flags ...string) serverProcess {
	t.Helper()
	cmd := exec.Command("dcled", append([]string{"serve", "--listen", "127.0.0.1:0"}, flags...)...)
	stdin, inErr := cmd.StdinPipe()
	stdout, outErr := cmd.StdoutPipe()
	if err := errors.Join(inErr, outErr, cmd.Start()); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _, _ = cmd.Process.Kill(), cmd.Wait() })
	line, err := bufio.NewReader(stdout).ReadString('\n')
	if err != nil {
		t.Fatal(err)
	}
	return serverProcess{cmd, strings.TrimSpace(strings.TrimPrefix(line, remote.Banner)), stdin}
}

func openRig(t *testing.T, o cluster.Options) *waiting.Testbed {
	t.Helper()
	o.Timeout = time.Hour
	size, _ := workload.Sparse(10, 2, 20)
	rig, err := waiting.Open(t.Context(), waiting.Setup{Catalog: catalog.Builtin(), Gauge: quiet.New(), Config: catalog.Config{Scheme: "vdcled"}, Size: size, Cluster: o})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { rig.Close() })
	return rig
}

func TestChildServers(t *testing.T) {
	s, err := openRig(t, cluster.Options{Transport: cluster.GRPC}).Burst(t.Context(), 10000)
	if err != nil || s.WireBytes < 2*48 {
		t.Errorf("got %+v, %v; want at least two answers' bytes a request", s, err)
	}
}

func TestChildLeavesWithItsParent(t *testing.T) {
	child := startServer(t, "--child")
	openRig(t, cluster.Options{Servers: []string{startServer(t).address, child.address}})
	child.stdin.Close()
	if err := child.Wait(); err != nil {
		t.Error(err)
	}
}

func TestLostServerIsNamed(t *testing.T) {
	for signal, text := range map[syscall.Signal]string{
		syscall.SIGKILL: "connection lost",
		syscall.SIGTERM: "connection lost: it is shutting down",
	} {
		t.Run(signal.String(), func(t *testing.T) {
			t.Parallel()
			victim := startServer(t, "--grace", "1h")
			rig := openRig(t, cluster.Options{Servers: []string{startServer(t).address, victim.address}})
			_ = victim.Process.Signal(signal) // Wait shows whether it came
			if err := victim.Wait(); (err == nil) != (signal == syscall.SIGTERM) {
				t.Errorf("the server ended with %v", err)
			}
			s, err := rig.Load(t.Context(), 1000, 100)
			if want := "server 2 at " + victim.address + ": " + text; err == nil || !strings.Contains(err.Error(), want) {
				t.Fatalf("got %v, want %q", err, want)
			}
			if s != (waiting.Stats{}) || finding.Is(err) {
				t.Errorf("a lost server gave a sample or a finding: %+v, %v", s, err)
			}
		})
	}
}

func TestMemoryDefaultsToTheContainersLimit(t *testing.T) {
	for limit, want := range map[uint64]int64{256 << 20: 256, 32 << 30: 32 << 10, 10 << 20: 64, 1 << 62: usualMemory} {
		if got := defaultMemory(func() (uint64, error) { return limit, nil }); got != want {
			t.Errorf("under a limit of %d: got %d MiB, want %d", limit, got, want)
		}
	}
	if got := defaultMemory(func() (uint64, error) { return 0, io.EOF }); got != usualMemory {
		t.Errorf("without a limit: got %d MiB", got)
	}
}
