package client

import (
	"encoding/json"
	"errors"
	"fmt"
	"unicode/utf8"

	"example.com/dcled/catalog"
	"example.com/dcled/internal/data/values/decimal"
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
	Version int // counts the uploads and deletions under this name. A repair changes no row, and keeps it.
	Name    string
	Servers int

	ancestry

	// Unconfirmed marks an append or a deletion that its user may not have heard of.
	Unconfirmed bool `json:",omitempty"`

	Deleted bool `json:",omitempty"` // then nothing below is set

	Scheme    string `json:",omitempty"`
	Backend   string `json:",omitempty"`
	BlockRows int    `json:",omitempty"`

	Columns   []column  `json:",omitempty"`
	Width     int       `json:",omitempty"` // of the file, with its columns of text
	HasHeader bool      `json:",omitempty"`
	Header    [][]byte  `json:",omitempty"` // of the first file; an older dcled kept it only if a column goes by its position
	Missing   []string  `json:",omitempty"` // the first upload's --na
	Decimals  *int      `json:",omitempty"` // and its --round
	LastLine  int       `json:",omitempty"` // of all uploads, as if they were one file
	Receipts  []receipt `json:",omitempty"` // one for each upload; an older dcled keeps none
	Segments  []segment `json:",omitempty"`
}

type column struct {
	Name   string
	Number int // in the file, from 1

	ByPosition bool `json:",omitempty"` // its name would not find it in an appended file

	HasValues bool                        `json:",omitempty"` // known only in a manifest with receipts
	Notation  struct{ Mark decimal.Mark } `json:",omitzero"`  // the comma, once a file has had decimal commas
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
	info := Info{Name: m.Name, Rows: m.rows(), Degree: m.Servers, Scheme: m.Scheme, Backend: m.Backend}
	for _, c := range m.Columns {
		info.Columns = append(info.Columns, c.Name)
	}
	return info
}

func (m *manifest) rows() (rows int) {
	for _, s := range m.Segments {
		rows += s.Rows
	}
	return rows
}

// describe tells one version from another in a message.
func (m *manifest) describe() string {
	if m.Deleted {
		return fmt.Sprintf("version %d (deleted)", m.Version)
	}
	return fmt.Sprintf("version %d (rows: %d)", m.Version, m.rows())
}

func checkName(name string) error {
	if name == "" || len(name) > MaxName || !utf8.ValidString(name) {
		return fmt.Errorf("the name of a table must be UTF-8 text of 1 to %d bytes", MaxName)
	}
	return nil
}

// tableID derives the ID under which the servers know a table. That hides the name from them, and
// lets any text be a name.
func (k Key) tableID(name string) []byte { return k.derive("table", []byte(name)) }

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
