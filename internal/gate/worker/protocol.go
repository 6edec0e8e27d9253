// Package worker is the half of the gate that runs inside each build. The gate of one
// commit talks to the worker of another, one JSON value each way, so fields may be
// added to these types but never changed.
package worker

import (
	"cmp"

	"example.com/dcled/catalog"
	"example.com/dcled/field"
	"example.com/dcled/internal/cell"
	"example.com/dcled/internal/measure/plan"
	"example.com/dcled/results"
)

// Revision counts the additions to the protocol. A worker of revision 0 makes no
// [Offer], and knows only cells with nothing set but Op, Config and N.
// One of revision 1 knows no Extra.
const Revision = 4

// ShiftRevision is the first revision that knows [Request.Shift].
const ShiftRevision = 4

// A Cell is a [results.Key] in the form that workers of every revision read.
type Cell struct {
	Op     results.Op
	Config catalog.Config
	N      int

	Terms     int    `json:",omitempty"`
	Program   string `json:",omitempty"`
	Requests  int    `json:",omitempty"` // these three are for a Wait
	Workers   int    `json:",omitempty"`
	Transport string `json:",omitempty"`
	Extra     string `json:",omitempty"` // every other dimension, as in [results.Key]
}

// NewCell returns the cell that a key names.
func NewCell(k results.Key) Cell {
	return Cell{
		Op: k.Op, Config: catalog.Config{Scheme: k.Scheme, Backend: k.Backend, Degree: k.Degree, Threads: k.Threads, Bits: k.Bits},
		N: k.N, Terms: k.Terms, Program: k.Program,
		Requests: k.Requests, Workers: k.Workers, Transport: k.Transport, Extra: k.Extra,
	}
}

func (c Cell) asked() results.Key {
	return results.Key{
		Op: c.Op, Scheme: c.Config.Scheme, Backend: c.Config.Backend, N: c.N, Terms: c.Terms,
		Degree: c.Config.Degree, Bits: c.Config.Bits, Threads: c.Config.Threads, Program: c.Program,
		Requests: c.Requests, Workers: c.Workers, Transport: c.Transport, Extra: c.Extra,
	}.Canonical()
}

// Key names the cell as result files do, but with the back end as it was asked for.
func (c Cell) Key() results.Key {
	k := c.asked()
	k.Scheme = cmp.Or(k.Scheme, "none") // a part may have neither
	k.Backend = cmp.Or(k.Backend, "none")
	return k
}

// Needs returns the revision from which a worker understands the cell.
func (c Cell) Needs() int {
	if _, err := plan.ParseOp(string(c.Op)); err == nil && c == (Cell{Op: c.Op, Config: c.Config, N: c.N}) {
		return 0
	}
	if c.Program == results.ReusedProgram || cell.Link.Of(c.asked()) != "" {
		return 3
	}
	if c.Extra == "" {
		return 1
	}
	return 2
}

// A Request asks for an offer, or else about a cell.
type Request struct {
	Offer bool `json:",omitempty"`
	Cell  Cell

	// Iterations is the number of calls in a slice. 0 sets the cell up instead, and asks for its
	// exact counts unless Light is set.
	Iterations int
	Light      bool `json:",omitempty"`
	Slices     int  `json:",omitempty"` // to time in a row; 0 means one, timed as in revision 0
	Shift      uint `json:",omitempty"` // moves the stack for these slices, in steps of 8 bytes and modulo 64 bytes

	// Want is what an earlier worker of this build replied. It spares this one the
	// plaintext evaluation, which for a large program takes longer than all else.
	Want *field.Elem `json:",omitempty"`
}

// A Reply answers a [Request].
type Reply struct {
	NsPerOp float64 // in the last slice
	Slices  []Slice `json:",omitempty"`
	Exact   results.Values
	Want    *field.Elem `json:",omitempty"` // the plaintext result
	Offer   *Offer      `json:",omitempty"`

	Unknown string // why this build does not have the cell
	Error   string
	Wrong   bool // the error is a wrong result
}

// A Slice is the time of one call, with what the probe of package quiet read beside it.
type Slice struct{ Ns, Ratio, Cycle float64 }

// An Offer lists the schemes and back ends in a build's catalogue.
type Offer struct {
	Revision int
	Schemes  []Scheme
	Backends []Backend
}

// A Scheme is an entry of the catalogue.
type Scheme struct {
	Name      string
	PublicKey bool
	Defaults  catalog.Settings `json:",omitempty"` // see [cell.Defaults]; from revision 2
}

// A Backend is an entry of the catalogue.
type Backend struct {
	Name      string
	Inputs    int // see [catalog.Backend.GateInputs]
	Available bool
}

// NewOffer describes a catalogue.
func NewOffer(cat catalog.Catalog) *Offer {
	o := &Offer{Revision: Revision}
	for _, s := range cat.Schemes {
		o.Schemes = append(o.Schemes, Scheme{s.Name, s.PublicKey, cell.Defaults(s)})
	}
	for _, b := range cat.Backends {
		entry, _ := cat.Backend(b.Name) // which fills in the defaults
		_, err := cat.NewField(b.Name)
		o.Backends = append(o.Backends, Backend{b.Name, entry.GateInputs, err == nil})
	}
	return o
}
