// Package jobs computes statistics and predictions on an encrypted table. It scales the values
// to integers, encrypts them, has the servers evaluate polynomials in them, and derives the answer
// from the decrypted results in exact fractions.
//
// An answer comes from decrypted values, the number of rows and the scale alone. The plaintext is
// used only to bound the results beforehand and to check them afterwards. A stored table has no
// plaintext at the client, so there the scheme's verification is the only check.
package jobs

import (
	"context"
	"encoding/json"
	"math/big"
	"time"

	"example.com/dcled/catalog"
	"example.com/dcled/internal/data/values/dataset"
	"example.com/dcled/internal/data/values/decimal"
	"example.com/dcled/internal/server/cluster"
)

// Options say how to delegate. If only Catalog is set, the job runs a verifiable scheme on servers
// in this process.
type Options struct {
	Catalog catalog.Catalog
	// Config.Degree is set by the job. An empty Config.Scheme means vdcled,
	// or ds-vdcled above degree 2. Unless Config.Backend names one, a job that
	// needs a wider field takes it.
	Config  catalog.Config
	Cluster cluster.Options

	// Progress, if set, is told how many rows are done before each batch but the first.
	Progress func(done, rows int)

	// Note, if set, is told when the job takes another field than the default.
	Note func(string)

	raised bool // the table holds powers of the user's values, so its decimals cannot guide --round

	// Tests make batches small and servers dishonest.
	batch int
	open  func(context.Context, catalog.Catalog, catalog.Config, cluster.Options) (cluster.Cluster, error)
}

// A Cost is what a whole job took. Times are sums over all batches and programs.
type Cost struct {
	Scheme    string            `json:"scheme"`
	Backend   string            `json:"backend"`
	Servers   int               `json:"servers"`
	Verified  bool              `json:"verified"`
	Transport cluster.Transport `json:"transport"`

	Values   int `json:"values"`   // encrypted
	Programs int `json:"programs"` // evaluated

	KeyGen  time.Duration `json:"keygen_ns"`
	Enc     time.Duration `json:"enc_ns"`
	Upload  time.Duration `json:"upload_ns"`
	Prepare time.Duration `json:"prepare_ns"` // at the client, and any wait for the servers
	Eval    time.Duration `json:"eval_ns"`    // all servers added up
	Dec     time.Duration `json:"dec_ns"`

	ShareBytes  int64 `json:"share_bytes"` // all servers added up
	AnswerBytes int64 `json:"answer_bytes"`
	WireBytes   int64 `json:"wire_bytes"` // 0 without a network
}

// A Number is a number as [decimal.Format] writes it, or "" where it is undefined.
type Number string

// MarshalJSON writes a string, or null for an undefined number.
func (f Number) MarshalJSON() ([]byte, error) {
	if f == "" {
		return []byte("null"), nil
	}
	return json.Marshal(string(f))
}

// Counts are the rows that were used, and those left out for an empty or NA cell.
type Counts struct {
	Count   int `json:"count"`
	Skipped int `json:"skipped"`
}

func countsOf(t *dataset.Table) Counts { return Counts{t.Rows(), len(t.Skipped)} }

func number(x *big.Rat) Number { return Number(decimal.Format(x)) }
func root(x *big.Rat) Number   { return Number(decimal.Sqrt(x)) }

func whole(n int) *big.Rat       { return big.NewRat(int64(n), 1) }
func add(x, y *big.Rat) *big.Rat { return new(big.Rat).Add(x, y) }
func sub(x, y *big.Rat) *big.Rat { return new(big.Rat).Sub(x, y) }
func mul(x, y *big.Rat) *big.Rat { return new(big.Rat).Mul(x, y) }
func quo(x, y *big.Rat) *big.Rat { return new(big.Rat).Quo(x, y) }
