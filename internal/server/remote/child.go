package remote

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"strconv"
	"strings"
)

// Banner starts the line with which a server announces its address.
const Banner = "listening on "

const childMark = "DCLED_CHILD_SERVER"

// A Child is a server that this process started on loopback.
//
// It exits when its standard input closes. The operating system closes that however the parent
// ends, so no child is left behind.
type Child struct {
	Address string
	cmd     *exec.Cmd
}

// StartChild runs this executable's serve command for one position. The context
// bounds only the start.
func StartChild(ctx context.Context, position int) (*Child, error) {
	// An executable without that command, such as a test, would start copies of itself without end.
	if os.Getenv(childMark) != "" {
		return nil, errors.New("a child server cannot start servers of its own")
	}
	self, err := os.Executable()
	if err != nil {
		return nil, err
	}
	cmd := exec.Command(self, "serve", "--child", "--listen", "127.0.0.1:0", "--position", strconv.Itoa(position))
	cmd.Args[0] = "dcled"
	cmd.Env = append(os.Environ(), childMark+"=1")
	var complaint bytes.Buffer
	cmd.Stderr = &complaint
	if _, err := cmd.StdinPipe(); err != nil { // cmd holds it open until Wait
		return nil, err
	}
	stdout, err := cmd.StdoutPipe()
	if err != nil {
		return nil, err
	}
	if err := cmd.Start(); err != nil {
		return nil, err
	}
	c := &Child{cmd: cmd}
	cancelKill := context.AfterFunc(ctx, func() { _ = cmd.Process.Kill() })
	line, _ := bufio.NewReader(stdout).ReadString('\n')
	address, ok := strings.CutPrefix(line, Banner)
	if !cancelKill() || !ok {
		c.Stop()
		return nil, fmt.Errorf("its process did not start: %w", cmp.Or(context.Cause(ctx), fmt.Errorf("%.500q", line+complaint.String())))
	}
	c.Address = strings.TrimSpace(address)
	return c, nil
}

// Stop ends the process, even a frozen one, and waits for it. It has nothing to save.
func (c *Child) Stop() {
	_ = c.cmd.Process.Kill() // it may be gone already
	_ = c.cmd.Wait()
}
