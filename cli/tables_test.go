//go:build unix

package cli

import (
	"bytes"
	"cmp"
	"encoding/json"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"strconv"
	"syscall"
	"testing"
	"time"
)

var kills = flag.Int("kills", 12, "how often TestKills kills a process")

// A killTrial changes a table of the numbers from 1 on, while its processes die.
type killTrial struct {
	*testing.T
	dir     string
	servers [2]serverProcess
}

func (k *killTrial) start(j int) {
	k.servers[j] = startServer(k.T, "--data", filepath.Join(k.dir, strconv.Itoa(j)))
}

func (k *killTrial) command(args ...string) *exec.Cmd {
	cmd := exec.Command("dcled", append(args, "--key", "my.key", "--timeout", "1h", "--servers", k.servers[0].address+","+k.servers[1].address)...)
	cmd.Dir = k.dir
	return cmd
}

// rows returns n if the table holds the numbers from 1 to n, and 0 if there is none.
func (k *killTrial) rows() int {
	out, err := k.command("query", "summary", "t", "--json").CombinedOutput()
	if bytes.Contains(out, []byte("no such table")) {
		return 0
	}
	var s struct {
		Count int
		Sum   string
	}
	if cmp.Or(err, json.Unmarshal(out, &s)) != nil || s.Sum != strconv.Itoa(s.Count*(s.Count+1)/2) {
		k.Fatalf("a wrong answer: %s", out)
	}
	return s.Count
}

// next returns the arguments of a change to a table of so many rows, and the rows after it.
func (k *killTrial) next(random *rand.Rand, rows int) (args []string, after int) {
	if rows > 0 && random.IntN(3) == 0 {
		return []string{"delete", "t"}, 0
	}
	if rows > 0 && random.IntN(3) == 0 { // it merges the appends
		return []string{"repair", "t"}, rows
	}
	text, after := []byte("x\n"), rows+[]int{100, 100, 80_000}[random.IntN(3)] // the largest takes two writes to disk
	for x := rows + 1; x <= after; x++ {
		text = fmt.Appendln(text, x)
	}
	if err := os.WriteFile(filepath.Join(k.dir, "t.csv"), text, 0o600); err != nil {
		k.Fatal(err)
	}
	return []string{"upload", "t.csv", "--name", "t", fmt.Sprint("--append=", rows > 0)}, after
}

// kill ends the client, server 1 or server 2, as the bits of victims say, if the client is
// still at work after the delay.
func (k *killTrial) kill(args []string, victims int, delay time.Duration) (killed, acknowledged bool) {
	var out bytes.Buffer
	client, ended := k.command(args...), make(chan error)
	if client.Stdout = &out; client.Start() != nil {
		k.Fatal("the client did not start")
	}
	go func() { ended <- client.Wait() }()
	select {
	case err := <-ended:
		if err != nil {
			k.Fatalf("%v, undisturbed: %v", args, err)
		}
		return false, true
	case <-time.After(delay):
	}
	for bit, victim := range []*exec.Cmd{client, k.servers[0].Cmd, k.servers[1].Cmd} {
		if victims>>bit&1 == 1 {
			_ = victim.Process.Kill() // the client may just have ended
		}
	}
	err := <-ended
	for j, s := range k.servers {
		if victims>>(j+1)&1 == 1 {
			_ = s.Wait()
			k.start(j)
		}
	}
	return true, err == nil || out.Len() > 0
}

// The seed fixes the changes, the victims, and how far into a change each dies. The
// machine's speed decides only what is hit, and any outcome must be sound.
func TestKills(t *testing.T) {
	k := &killTrial{T: t, dir: t.TempDir()}
	if err := exec.Command("dcled", "keygen", filepath.Join(k.dir, "my.key")).Run(); err != nil {
		t.Fatal(err)
	}
	k.start(0)
	k.start(1)
	random, outcomes, spans := rand.New(rand.NewPCG(1, 2)), map[string]int{}, map[string]time.Duration{}
	for rows, done := 0, 0; done < *kills; {
		args, after := k.next(random, rows)
		size, start, victims, fraction, retry := fmt.Sprint(args[0], max(0, after-rows)), time.Now(), 1+random.IntN(7), math.Sqrt(random.Float64()), random.IntN(4) > 0
		killed, acknowledged := k.kill(args, victims, cmp.Or(time.Duration(fraction*float64(spans[size])), time.Hour))
		if !killed {
			spans[size] = time.Since(start)
		}
		now := k.rows()
		if now != after && (acknowledged || now != rows) {
			t.Fatalf("%v on %d rows (acknowledged: %v) has left %d", args, rows, acknowledged, now)
		}
		if killed {
			spans[size] += spans[size] / 8 // or it could only ever shrink
			outcomes[fmt.Sprintf("%s, complete: %v, acknowledged: %v", args[0], now == after, acknowledged)]++
			done++
		}
		if rows = now; !acknowledged && retry {
			out, err := k.command(args...).CombinedOutput()
			if rows = k.rows(); rows != after || err != nil && !bytes.Contains(out, []byte("no such table")) {
				t.Fatalf("%v, run again, has left %d rows and not %d: %s", args, rows, after, out)
			}
		}
	}
	t.Log(outcomes)
}

// The server holds its answers back by being stopped, so the signal comes while the draft exists.
func TestAHangupLeavesNoDraft(t *testing.T) {
	if signal.Ignored(syscall.SIGHUP) {
		t.Skip("hangups are ignored here, as under nohup")
	}
	k := &killTrial{T: t, dir: t.TempDir()}
	k.start(0)
	k.start(1)
	if err := cmp.Or(exec.Command("dcled", "keygen", filepath.Join(k.dir, "my.key")).Run(), k.servers[0].Process.Signal(syscall.SIGSTOP)); err != nil {
		t.Fatal(err)
	}
	drafts := func() []string { names, _ := filepath.Glob(filepath.Join(k.dir, ".t.csv.*")); return names }
	download := k.command("download", "t", "--out", "t.csv")
	if err := download.Start(); err != nil {
		t.Fatal(err)
	}
	for drafts() == nil {
		time.Sleep(time.Millisecond)
	}
	_ = download.Process.Signal(syscall.SIGHUP) // if that fails, the wait never ends
	if err := download.Wait(); download.ProcessState.ExitCode() != 2 || drafts() != nil {
		t.Errorf("it ended with %v, and left %v", err, drafts())
	}
	_ = k.servers[0].Process.Signal(syscall.SIGCONT)
}
