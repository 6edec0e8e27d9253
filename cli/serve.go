package cli

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"time"

	"github.com/KimMachineGun/automemlimit/memlimit"

	"example.com/dcled/internal/data/stored/host"
	"example.com/dcled/internal/data/stored/store"
	"example.com/dcled/internal/server/remote"
)

type serveCmd struct {
	Listen   string        `default:"127.0.0.1:7411" placeholder:"ADDR" help:"Address to listen on (default ${default}); port 0 picks a free one."`
	Memory   *int64        `placeholder:"MIB" help:"Cap on the memory of the whole process, in MiB (default: the container's limit, or else 5120)."`
	Data     string        `placeholder:"DIR" help:"Accept tables from dcled upload, and store them in this folder. Each server needs its own."`
	Disk     *int64        `placeholder:"MIB" help:"Cap on the disk space for the tables of all clients, in MiB (default 16384). Needs --data."`
	Position int           `placeholder:"J" help:"Act only as server J of a scheme, counted from 1 (default: whichever a client asks for, but never two for one client)."`
	Grace    time.Duration `default:"30s" help:"How long to let requests in progress finish after SIGTERM or Ctrl-C."`
	TLS      tlsFlags      `embed:""`
	Child    bool          `hidden:"" help:"Leave Ctrl-C to the parent, and stop when standard input closes."`
}

// The bounds on --memory and its default outside a container, in MiB.
const minMemory, maxMemory, usualMemory = 16, 1 << 24, 5120

// defaultMemory returns the cap in MiB, given a way to read the limit of this process's container in bytes.
func defaultMemory(containerLimit func() (uint64, error)) int64 {
	limit, err := containerLimit()
	if err != nil || limit>>20 > maxMemory { // there is none, or one that stands for none
		return usualMemory
	}
	return int64(max(limit, remote.MinProcessMemory) >> 20)
}

// The default and the limit of --disk, in MiB.
const defaultDisk, maxDisk = 16 << 10, 1 << 27

func (*serveCmd) Help() string {
	return "Start one for each server that the scheme needs, usually two, and give their addresses to --servers of dcled wait or run. " +
		"With --data, a server also stores tables; see dcled upload.\n\n" +
		"Example:\n\n  dcled serve --listen 127.0.0.1:7411 &\n  dcled serve --listen 127.0.0.1:7412 &\n" +
		"  dcled wait --scheme dcled --servers 127.0.0.1:7411,127.0.0.1:7412"
}

func (c *serveCmd) Run(e *env) error {
	memory := *cmp.Or(c.Memory, new(defaultMemory(memlimit.FromCgroup)))
	if memory < minMemory || memory > maxMemory {
		return fmt.Errorf("--memory %d: the cap must be from %d to %d MiB", memory, minMemory, maxMemory)
	}
	if c.Position < 0 || c.Grace < 0 {
		return errors.New("--position and --grace cannot be negative")
	}
	disk := *cmp.Or(c.Disk, new(int64(defaultDisk)))
	if disk < 1 || disk > maxDisk || c.Disk != nil && c.Data == "" {
		return fmt.Errorf("--disk %d: the cap must be from 1 to %d MiB, and needs --data", disk, maxDisk)
	}
	mutual, err := remote.LoadTLS(c.TLS.Cert, c.TLS.Key, c.TLS.CA)
	if err != nil {
		return err
	}
	at, err := remote.NewEndpoint(c.Listen, mutual)
	if err != nil {
		return err
	}
	var tables *store.Store
	if c.Data != "" {
		if tables, err = store.Open(c.Data, disk<<20); err != nil {
			return err
		}
		defer tables.Close()
		if damaged := tables.Damaged(); damaged > 0 {
			e.note(fmt.Sprintf("the store has damaged pages in %d places. All else is served; run dcled repair", damaged))
		}
	}
	whole := memory<<20 >= remote.MinProcessMemory
	if !whole {
		e.note(fmt.Sprintf("no server fits in %d MiB, so this cap covers only its clients' data; from %d MiB on it covers the whole process", memory, remote.MinProcessMemory>>20))
	}
	server, err := remote.Listen(at, e.catalog, remote.Limits{Memory: memory << 20, Position: c.Position, WholeProcess: whole})
	if err != nil {
		return err
	}
	if tables != nil {
		host.Register(server, tables, e.catalog, c.Position)
	}
	if c.Child {
		signal.Ignore(os.Interrupt)
		go func() {
			_, _ = io.Copy(io.Discard, e.stdin) // an error also means that the parent is gone
			server.Stop()
		}()
	}
	fmt.Fprintln(e.stdout, remote.Banner+server.Address())
	return server.Serve(e.ctx, c.Grace)
}
