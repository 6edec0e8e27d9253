package client

import (
	"bytes"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"math/big"
	"strconv"
	"unicode/utf8"

	"example.com/dcled/catalog"
	"example.com/dcled/internal/data/stored/protocol"
	"example.com/dcled/internal/data/values/decimal"
	"example.com/dcled/internal/schemes/codec"
)

// manifestFormat is the version of all that a client seals: manifests and notes.
const manifestFormat = 1

// Limits of a table.
const (
	MaxName     = 1000    // bytes
	MaxSegments = 1 << 14 // every upload takes at least one
)

// A manifest is one version of a table. Every server holds the same one, sealed.
type manifest struct {
	Format  int
	Version int // counts all changes under this name, deletions too
	Name    string
	Servers int
	Deleted bool `json:",omitempty"` // then nothing below is set

	Scheme    string `json:",omitempty"`
	Backend   string `json:",omitempty"`
	BlockRows int    `json:",omitempty"`

	Columns   []column  `json:",omitempty"`
	Width     int       `json:",omitempty"` // of the file, with its columns of text
	HasHeader bool      `json:",omitempty"`
	Header    [][]byte  `json:",omitempty"` // of the first file, if a column goes by its position
	Missing   []string  `json:",omitempty"` // the first upload's --na
	Decimals  *int      `json:",omitempty"` // and its --round
	LastLine  int       `json:",omitempty"` // of all uploads, as if they were one file
	Receipt   []byte    `json:",omitempty"` // identifies the upload, to recognise a retry; nil after an append
	Segments  []segment `json:",omitempty"`
}

type column struct {
	Name   string
	Number int // in the file, from 1

	ByPosition bool `json:",omitempty"` // its name would not find it in an appended file
}

type segment struct {
	ID   []byte
	Rows int
	Key  []byte // from schemes.EncodeKey
}

func (m *manifest) config() catalog.Config {
	return catalog.Config{Scheme: m.Scheme, Backend: m.Backend, Degree: m.Servers}
}

// exists reports whether there is a table.
func (m *manifest) exists() bool { return m != nil && !m.Deleted }

// An Info describes a table.
type Info struct {
	Name    string   `json:"name"`
	Rows    int      `json:"rows"` // including those with empty cells
	Columns []string `json:"columns"`
	Degree  int      `json:"degree"` // which is also the number of its servers
	Scheme  string   `json:"scheme"`
	Backend string   `json:"backend"`
}

func (m *manifest) info() Info {
	info := Info{Name: m.Name, Degree: m.Servers, Scheme: m.Scheme, Backend: m.Backend}
	for _, c := range m.Columns {
		info.Columns = append(info.Columns, c.Name)
	}
	for _, s := range m.Segments {
		info.Rows += s.Rows
	}
	return info
}

// tableID derives the ID under which the servers know a table. That hides the name from them, and
// lets any text be a name.
func (k Key) tableID(name string) ([]byte, error) {
	if name == "" || len(name) > MaxName || !utf8.ValidString(name) {
		return nil, fmt.Errorf("the name of a table must be UTF-8 text of 1 to %d bytes", MaxName)
	}
	return k.derive("table", []byte(name)), nil
}

func (k Key) sealManifest(id []byte, m *manifest) ([]byte, error) {
	m.Format = manifestFormat
	text, err := json.Marshal(m)
	return k.seal(text, id), err
}

// errNewer is kept apart from other errors about a manifest, since no server is to blame for it.
var errNewer = errors.New("the table was stored by a newer dcled")

func (k Key) openManifest(id, sealed []byte) (*manifest, error) {
	text, err := k.unseal(sealed, id)
	if err != nil {
		return nil, err
	}
	var header struct{ Format int }
	if json.Unmarshal(text, &header) != nil || header.Format > manifestFormat {
		return nil, fmt.Errorf("%w, in format %d; this one reads format %d", errNewer, header.Format, manifestFormat)
	}
	m := new(manifest)
	return m, json.Unmarshal(text, m)
}

// Besides its blocks of shares, a segment has sealed records, called notes. One per column holds
// its range and its empty rows, and one more holds the line number of each row.

var linesKey = []byte{'l'}

func noteKey(column int) []byte { return binary.BigEndian.AppendUint32([]byte{'n'}, uint32(column)) }

// columnName returns the name of a column in the labels of its values.
func columnName(column int) string { return strconv.Itoa(column) }

// encodeNote pads, since the length of a note on a few rows would give their values away.
func encodeNote(r decimal.Range, empty protocol.RowSet) []byte {
	const numberStep, noteStep = 64, 256
	note := binary.BigEndian.AppendUint32(nil, uint32(int32(r.Exp)))
	for _, part := range [][]byte{r.Max.FillBytes(make([]byte, (r.Max.BitLen()/(8*numberStep)+1)*numberStep)), protocol.Compress(empty)} {
		note = append(binary.BigEndian.AppendUint32(note, uint32(len(part))), part...)
	}
	return append(note, make([]byte, noteStep-len(note)%noteStep)...)
}

func decodeNote(note []byte, rows int) (decimal.Range, protocol.RowSet, error) {
	if len(note) < 8 {
		return decimal.Range{}, nil, errors.New("a note is cut short")
	}
	r := codec.Reader{Data: note[4:]}
	fixed := decimal.Range{Exp: int(int32(binary.BigEndian.Uint32(note))), Max: new(big.Int).SetBytes(r.Bytes(uint64(r.Count())))}
	empty, err := protocol.DecodeRowSet(r.Bytes(uint64(r.Count())), rows)
	return fixed, empty, err
}

// encodeLines stores each line as its distance from the last, which is nearly always 1.
func encodeLines(lines []int32, shift int) []byte {
	var steps []byte
	last := -shift
	for _, line := range lines {
		steps = binary.AppendUvarint(steps, uint64(int(line)-last))
		last = int(line)
	}
	return protocol.Compress(steps)
}

func decodeLines(note []byte, rows int) ([]int32, error) {
	steps, err := protocol.Expand(note, rows*binary.MaxVarintLen32)
	r := bytes.NewReader(steps)
	lines := make([]int32, rows)
	line := uint64(0)
	for i := 0; i < rows && err == nil; i++ {
		var step uint64
		step, err = binary.ReadUvarint(r)
		line += step
		lines[i] = int32(line)
	}
	return lines, err
}
