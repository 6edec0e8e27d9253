// Package worker is the half of the gate that runs inside each build. The gate of one commit talks
// to the worker of another, one JSON value each way.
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

// A Cell is a key in a message. Its back end is the one that was asked for, such as auto.
type Cell results.Key

// cellJSON is the form of a [Cell] in JSON, where the fields that build the scheme are read from
// Config and the others from the top. The names are the same, so one key serves in both places.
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

// A Request asks for an offer, or else about a cell.
type Request struct {
	Offer bool `json:",omitempty"`
	Cell  Cell

	// Iterations is the number of calls in a slice. 0 sets the cell up instead, and asks for its
	// exact counts unless Light is set.
	Iterations int
	Light      bool `json:",omitempty"`
	Slices     int  `json:",omitempty"` // to time in a row; setting up times one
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
