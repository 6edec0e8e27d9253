// Package prf derives masks from labels:
//
//	F_K(label, i) = AES-128-CMAC_K(label, then the byte i), big-endian, mod p
//
// Where one block would leave a mask 2^-100 or further from uniform, it takes as
// many as are needed, most significant first. Block 0 is the one above, and block
// b+1 uses the key K_(b+1) = CMAC_(K_b)(empty message). No label gives the empty
// message, so no two (label, i, block) triples share a key and a message.
package prf

import (
	"crypto/rand"
	"math/big"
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
	macs  []*cmac // one per block

	// These are needed only when a mask takes more than one block.
	radix field.Elem // 2^128, reduced
	spare sync.Pool  // of *[]field.Vector
}

// New returns F_key.
func New(f field.Field, key Key) *PRF {
	p := &PRF{field: f, macs: []*cmac{newCMAC(key)}, radix: f.Modulus().Reduce(field.Elem{2: 1}.Big())}
	p.spare.New = func() any { return new([]field.Vector) }
	for range blocks(f.Modulus()) - 1 {
		p.macs = append(p.macs, newCMAC(p.macs[len(p.macs)-1].sum(nil)))
	}
	return p
}

// biasBits says how close to uniform a mask is: closer than 2^-biasBits.
const biasBits = 100

// blocks returns the least number of blocks that is close enough to uniform mod m.
// Of N equally likely numbers, r = N mod m residues get one more than the others,
// which is a statistical distance of r(m-r)/(mN).
func blocks(modulus field.Modulus) int {
	m := modulus.Big()
	for count := 1; ; count++ {
		n := new(big.Int).Lsh(big.NewInt(1), uint(128*count))
		r := new(big.Int).Mod(n, m)
		r.Mul(r, new(big.Int).Sub(m, r))
		if r.Lsh(r, biasBits).Cmp(n.Mul(n, m)) < 0 {
			return count
		}
	}
}

// Fill sets element j of dst[k] to F(label j, first+k).
func (p *PRF) Fill(dst []field.Vector, labels *schemes.Labels, first int) {
	p.FillFrom(dst, labels, 0, first)
}

// FillFrom is [PRF.Fill] for the labels from position at on, as many as the vectors have room for.
func (p *PRF) FillFrom(dst []field.Vector, labels *schemes.Labels, at, first int) {
	if len(dst) == 0 {
		return
	}
	p.macs[0].fill(dst, labels, at, first)
	if len(p.macs) > 1 {
		p.addBlocks(dst, labels, at, first)
	}
}

// addBlocks appends the blocks after the first to each mask, as its less significant digits.
func (p *PRF) addBlocks(dst []field.Vector, labels *schemes.Labels, at, first int) {
	spare := p.spare.Get().(*[]field.Vector)
	defer p.spare.Put(spare)
	if len(*spare) > 0 && (*spare)[0].Len() != dst[0].Len() {
		*spare = nil
	}
	for len(*spare) < len(dst) {
		*spare = append(*spare, p.field.NewVector(dst[0].Len()))
	}
	low := (*spare)[:len(dst)]
	for _, mac := range p.macs[1:] {
		mac.fill(low, labels, at, first)
		for k, v := range dst {
			v.Scale(v, p.radix)
			v.Add(v, low[k])
		}
	}
}
