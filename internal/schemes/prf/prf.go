// Package prf derives masks from labels:
//
//	F_K(label, i) = AES-128-CMAC_K(label, then the byte i), big-endian, mod p
//
// A modulus of more than 128 bits takes enough blocks to leave 100 bits to spare,
// most significant first. Block 0 is the one above, and block b+1 uses the key
// K_(b+1) = CMAC_(K_b)(empty message). No label gives the empty message, so no
// two (label, i, block) triples share a key and a message.
package prf

import (
	"crypto/rand"
	"sync"

	"example.com/dcled/field"
	"example.com/dcled/schemes"
)

// A Key is an AES-128 key.
type Key [16]byte

// NewKey returns a key from crypto/rand.
func NewKey() (k Key) {
	_, _ = rand.Read(k[:]) // documented never to fail
	return k
}

// A PRF is F_K into one field. It is safe for concurrent use.
type PRF struct {
	field field.Field
	macs  []*cmac // one a block
}

// New returns F_key.
func New(f field.Field, key Key) *PRF {
	blocks := 1
	if bits := f.Modulus().Bits(); bits > 128 {
		blocks = (bits + 100 + 127) / 128
	}
	p := &PRF{f, []*cmac{newCMAC(key)}}
	for len(p.macs) < blocks {
		p.macs = append(p.macs, newCMAC(p.macs[len(p.macs)-1].sum(nil)))
	}
	return p
}

// Fill sets element j of dst[k] to F(label j, first+k).
func (p *PRF) Fill(dst []field.Vector, labels *schemes.Labels, first int) {
	if len(dst) == 0 {
		return
	}
	p.macs[0].fill(dst, labels, first)
	for _, mac := range p.macs[1:] {
		low := make([]field.Vector, len(dst))
		for k := range low {
			low[k] = p.field.NewVector(labels.Len())
		}
		mac.fill(low, labels, first)
		for k, v := range dst {
			v.Scale(v, field.Elem{2: 1}) // 2^128, which is less than a wide modulus
			v.Add(v, low[k])
		}
	}
}

// batchSize is the number of labels whose last blocks are encrypted together.
const batchSize = 256

type batch struct {
	last, tags [batchSize][16]byte
	at         [batchSize]uint8 // where in its last block a message has the byte i
}

var batches = sync.Pool{New: func() any { return new(batch) }}

// fill uses that the byte i is always in a message's last block: all before it
// is worked out once a label, and what remains is independent AES blocks, which
// the processor can overlap.
func (c *cmac) fill(dst []field.Vector, labels *schemes.Labels, first int) {
	b := batches.Get().(*batch)
	defer batches.Put(b)
	for start := 0; start < labels.Len(); start += batchSize {
		n := min(batchSize, labels.Len()-start)
		for j := range n {
			label := labels.At(start + j)
			c.lastBlock(b.last[j:j+1], label, 1)
			b.at[j] = uint8(len(label) % 16)
		}
		for k, v := range dst {
			tags := b.tags[:n]
			copy(tags, b.last[:])
			for j := range tags {
				tags[j][b.at[j]%16] ^= byte(first + k)
			}
			c.aes.encrypt(tags)
			v.SetBlocks(start, tags)
		}
	}
}
