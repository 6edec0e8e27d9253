// Package worker is the half of the gate that runs inside each of the two builds. The gate starts a build as
// "dcled gate worker", which calls [Serve], and they exchange one line of JSON at a time.
//
// The gate first asks for an [Offer], which lists the build's schemes and back ends. Then, for each cell, it
// sends a [Request] to set the cell up, and further ones to time it. The worker times short loops of calls,
// called slices, checks their results, and sends the times back in a [Reply]. All judging is left to the gate.
//
// The gate and the worker may come from different commits, so the messages have a version, [Protocol].
package worker

import (
	"encoding/json"

	"example.com/dcled/catalog"
	"example.com/dcled/field"
	"example.com/dcled/internal/cell"
	"example.com/dcled/results"
)

// Protocol is the version of the messages in this file. The gate refuses a worker with any other, so
// raise it whenever a message changes its meaning.
const Protocol = 4

// A Cell names a cell in a message. Its back end is the one that was asked for, such as auto.
type Cell results.Key

// cellJSON is the form of a [Cell] in JSON. A worker of another commit may read the fields that build the
// scheme from Config, and the others from the top level. The fields have the same names in both places, so we
// write the whole key twice.
type cellJSON struct {
	*results.Key
	Config *results.Key
}

// MarshalJSON implements [json.Marshaler].
func (c Cell) MarshalJSON() ([]byte, error) {
	k := results.Key(c)
	return json.Marshal(cellJSON{&k, &k})
}

// UnmarshalJSON implements [json.Unmarshaler].
func (c *Cell) UnmarshalJSON(data []byte) error {
	k := (*results.Key)(c)
	return json.Unmarshal(data, &cellJSON{k, k})
}

// A Request asks for the build's [Offer], or else to set up or time a cell.
type Request struct {
	Offer bool `json:",omitempty"`
	Cell  Cell

	// Iterations is the number of calls in a slice. 0 asks to set the cell up instead. The reply to that has
	// the cell's allocations and sizes, unless Light is set.
	Iterations int
	Light      bool `json:",omitempty"`
	Slices     int  `json:",omitempty"` // the number of slices to time in a row; setting up times one
	Shift      uint `json:",omitempty"` // moves the stack for these slices, in steps of 8 bytes and modulo 64 bytes

	// Want is the plaintext result, as an earlier worker of this build replied it. It spares this worker the
	// plaintext evaluation, which for a large program takes longer than all else.
	Want *field.Elem `json:",omitempty"`
}

// A Reply answers a [Request].
type Reply struct {
	NsPerOp float64        // in the last slice
	Slices  []Slice        `json:",omitempty"`
	Exact   results.Values // the allocations and sizes
	Want    *field.Elem    `json:",omitempty"` // the plaintext result
	Offer   *Offer         `json:",omitempty"`

	Unknown string // why this build does not have the cell
	Error   string
	Wrong   bool // the error is a wrong result
}

// A Slice gives the time of one call in a slice, with the state of the core beside it; see Reading in package
// quiet.
type Slice struct{ Ns, Ratio, Cycle float64 }

// An Offer lists the entries in a build's catalogue.
type Offer struct {
	Protocol int `json:"Revision"`
	Schemes  []Scheme
	Backends []Backend
	Shapes   []string `json:",omitempty"` // nil from a build that has none in its catalogue
}

// A Scheme is an entry of the catalogue.
type Scheme struct {
	Name     string
	Defaults catalog.Settings `json:",omitempty"` // see [cell.Defaults]
}

// A Backend is an entry of the catalogue.
type Backend struct {
	Name      string
	Inputs    int // see [catalog.Backend.GateInputs]
	Available bool
}

// NewOffer describes a catalogue.
func NewOffer(cat catalog.Catalog) *Offer {
	o := &Offer{Protocol: Protocol}
	for _, s := range cat.Schemes {
		o.Schemes = append(o.Schemes, Scheme{s.Name, cell.Defaults(s)})
	}
	for _, b := range cat.Backends {
		entry, _ := cat.Backend(b.Name) // which fills in the defaults
		_, err := cat.NewField(b.Name)
		o.Backends = append(o.Backends, Backend{b.Name, entry.GateInputs, err == nil})
	}
	for _, s := range cat.Shapes {
		o.Shapes = append(o.Shapes, s.Name)
	}
	return o
}
