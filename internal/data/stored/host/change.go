package host

import (
	"bytes"
	"errors"
	"slices"

	"example.com/dcled/internal/data/stored/protocol"
	"example.com/dcled/internal/data/stored/store"
)

// flushBytes is how much of an upload is held in memory. Each flush waits for the disk twice.
const flushBytes = 4 << 20

// A change is what a session does to the table that it has locked.
type change struct {
	session *session
	table   store.Table
	unlock  func()
	release func() // the memory of an upload; nil before its first blob

	segments [][]byte // that it has put
	blobs    []*protocol.Put
	bytes    int
}

func (c *change) handle(call *protocol.Call) error {
	edit := func(do func(*protocol.Record) error) error { return c.session.store.Change(c.table, nil, do) }
	if call.GetPut() == nil && call.GetPropose() == nil { // editing the record sweeps away what was put
		c.forget()
	}
	switch kind := call.Kind.(type) {
	case *protocol.Call_Put:
		return c.put(kind.Put)
	case *protocol.Call_Propose:
		return c.propose(kind.Propose)
	case *protocol.Call_Commit:
		return edit(commit)
	case *protocol.Call_Abort:
		return edit(func(r *protocol.Record) error { r.Pending = nil; return nil })
	}
	return errors.New("a call of no known kind")
}

func (c *change) forget() {
	c.segments = nil
	c.blobs = nil
	c.bytes = 0
}

func (c *change) put(p *protocol.Put) (err error) {
	if len(p.GetSegment()) != protocol.SegmentSize || len(p.Key) < 1 || len(p.Key) > protocol.MaxKey || len(p.Data) < 1 || len(p.Data) > protocol.MaxBlob {
		return errors.New("a blob needs a segment of 16 bytes, a key of 1 to 16, and data of 1 byte to 2 MiB")
	}
	if c.release == nil { // the blobs, and bbolt's pages of them
		release, err := c.session.server.Reserve(2*flushBytes+8*protocol.MaxBlock, "an upload")
		if err != nil {
			return err
		}
		c.release = release
	}
	if !slices.ContainsFunc(c.segments, func(id []byte) bool { return bytes.Equal(id, p.Segment) }) {
		c.segments = append(c.segments, p.Segment)
	}
	const overhead = 512
	c.blobs, c.bytes = append(c.blobs, p), c.bytes+len(p.Data)+overhead
	if c.bytes < flushBytes {
		return nil
	}
	err = c.session.store.Put(c.table, c.blobs)
	c.blobs = nil
	c.bytes = 0
	return err
}

func (c *change) propose(p *protocol.Propose) error {
	if len(p.GetManifest()) == 0 {
		return errors.New("a proposal needs a manifest")
	}
	defer c.forget()
	return c.session.store.Change(c.table, c.blobs, func(r *protocol.Record) error {
		r.Position = uint32(c.session.position)
		r.Pending = &protocol.State{Manifest: p.Manifest, Segments: c.segments}
		if p.Extends {
			r.Pending.Segments = slices.Concat(r.GetCurrent().GetSegments(), c.segments)
		}
		return nil
	})
}

func commit(r *protocol.Record) error {
	if r.Pending == nil {
		return errors.New("there is nothing to commit")
	}
	r.Current = r.Pending
	r.Pending = nil
	return nil
}

func (c *change) end() {
	_ = c.session.store.Sweep(c.table) // the next one will try again
	if c.release != nil {
		c.release()
	}
	c.unlock()
}
