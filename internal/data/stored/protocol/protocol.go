// Package protocol is what a client of stored tables and its servers share: the code generated
// from tables.proto, and the way that both go through the rows of a segment.
package protocol

import (
	"encoding/binary"
	"fmt"

	"example.com/dcled/internal/data/values/rowsum"
	"example.com/dcled/schemes/poly"
)

// Generating needs protoc, protoc-gen-go v1.36.12 and protoc-gen-go-grpc v1.6.2.
//go:generate protoc --go_out=. --go_opt=paths=source_relative --go-grpc_out=. --go-grpc_opt=paths=source_relative tables.proto

// Sizes and limits, in bytes unless they say otherwise.
const (
	IDSize      = 32 // of an owner and of a table's ID
	SegmentSize = 16
	MaxKey      = 16

	MaxShort   = 768 << 10 // a longer call goes in chunks
	MaxCall    = 64 << 20
	MaxBlock   = 512 << 10
	MaxBlob    = 4 * MaxBlock
	MaxRows    = 1 << 18 // of a segment
	MaxColumns = 1000    // of a table
	MaxSums    = 1 << 12 // in one call
	MaxAnswers = 1 << 17 // in one reply
)

// BlockKey names the blob with the shares of one column in one block of rows.
func BlockKey(column, block int) []byte {
	return binary.BigEndian.AppendUint32(binary.BigEndian.AppendUint32([]byte{'b'}, uint32(column)), uint32(block))
}

// NewSum encodes a sum.
func NewSum(s rowsum.Sum) *Sum {
	out := &Sum{From: uint32(s.From), To: uint32(s.To)}
	for _, f := range s.Factors {
		out.Factors = append(out.Factors, uint32(2*f.Column+f.Ahead))
	}
	return out
}

// Decode is the inverse of [NewSum], for a source with the given numbers of columns and rows.
func (s *Sum) Decode(columns, rows int) (rowsum.Sum, error) {
	out := rowsum.Sum{From: int(min(s.From, MaxRows+1)), To: int(min(s.To, MaxRows+1))}
	if len(s.Factors) < 1 || len(s.Factors) > poly.MaxDegree {
		return out, fmt.Errorf("a sum with %d factors", len(s.Factors))
	}
	for _, f := range s.Factors {
		if f/2 >= uint32(columns) {
			return out, fmt.Errorf("a sum uses column %d of %d", f/2, columns)
		}
		out.Factors = append(out.Factors, rowsum.Factor{Column: int(f / 2), Ahead: int(f % 2)})
	}
	if !out.Empty() && out.To+out.Ahead() > rows {
		return out, fmt.Errorf("a sum reads past the %d rows", rows)
	}
	return out, nil
}
