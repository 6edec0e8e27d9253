//go:build !purego

package u64

import "math/bits"

// AVX2 multiplies 32 bits by 32. An entry is a0 + 2^32 a1, so its product with x is a0 x + a1 x', where
// x' = 2^32 x mod p. Cutting x and x' into three limbs of 22 bits leaves room to add products without carries.
var avx2 = kernel{cut: cutAVX2, mulTile: mulTileAVX2}

// maxRunAVX2 is the most columns that mulColumnsAVX2 can add up without overflow: each adds two products below 2^54 to a digit.
const maxRunAVX2 = 512

// sumsAVX2 holds, for each row of a tile, the digits of its sum that weigh 1, 2^22 and 2^44.
type sumsAVX2 [3][lanes]uint64

// mulColumnsAVX2 sets sum to the product of 1 to maxRunAVX2 columns with x.
//
//go:noescape
func mulColumnsAVX2(sum *sumsAVX2, a *[lanes]uint64, x *factor, columns int)

// cutAVX2 stores limb i of x in the low half of word i, and limb i of x' in its high half.
func cutAVX2(m *prime, dst []factor, x []uint64) {
	const limb = 1<<22 - 1
	for j, word := range x {
		shifted := m.reduce(word>>32, word<<32)
		f := &dst[j]
		f[0] = word&limb | (shifted&limb)<<32
		f[1] = (word>>22)&limb | ((shifted>>22)&limb)<<32
		f[2] = word>>44 | (shifted>>44)<<32
	}
}

func mulTileAVX2(m *prime, y []uint64, tile [][lanes]uint64, x []factor) {
	clear(y)
	var sum sumsAVX2
	for at := 0; at < len(tile); at += maxRunAVX2 {
		mulColumnsAVX2(&sum, &tile[at], &x[at], min(maxRunAVX2, len(tile)-at))
		for lane := range y {
			y[lane] = m.add(y[lane], m.reduce(sum.value(lane)))
		}
	}
}

// value joins the digits of one row.
func (s *sumsAVX2) value(lane int) (hi, lo uint64) {
	lo, carry := bits.Add64(s[0][lane], s[1][lane]<<22, 0)
	hi = s[1][lane]>>42 + carry
	lo, carry = bits.Add64(lo, s[2][lane]<<44, 0)
	hi += s[2][lane]>>20 + carry
	return hi, lo
}
