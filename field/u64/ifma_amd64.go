//go:build !purego

package u64

import "math/bits"

// IFMA multiplies 52 bits by 52. An entry is a0 + 2^52 a1, so its product with x is a0 x + a1 x', where
// x' = 2^52 x mod p. That takes six instructions for eight rows.
var ifma = kernel{cut: cutIFMA, mulTile: mulTileIFMA}

// maxRunIFMA is the most columns that mulColumnsIFMA can add up without overflow.
const maxRunIFMA = 2048

// sumsIFMA holds, for each row of a tile, the digits of its sum that weigh 1, 2^40, 2^52 and 2^104.
type sumsIFMA [4][lanes]uint64

// mulColumnsIFMA sets sum to the product of an even number of columns, from 2 to maxRunIFMA, with x.
//
//go:noescape
func mulColumnsIFMA(sum *sumsIFMA, a *[lanes]uint64, x *factor, columns int)

// cutIFMA stores the low 52 bits of x and the rest, then the low 40 bits of x' and the rest.
func cutIFMA(m *prime, dst []factor, x []uint64) {
	for j, word := range x {
		shifted := m.reduce(word>>12, word<<52)
		f := &dst[j]
		f[0] = word // IFMA ignores the bits above 52
		f[1] = word >> 52
		f[2] = shifted & (1<<40 - 1)
		f[3] = shifted >> 40
	}
}

func mulTileIFMA(m *prime, y []uint64, tile [][lanes]uint64, x []factor) {
	clear(y)
	var sum sumsIFMA
	for at := 0; at < len(tile); at += maxRunIFMA {
		mulColumnsIFMA(&sum, &tile[at], &x[at], min(maxRunIFMA, len(tile)-at))
		for lane := range y {
			y[lane] = m.add(y[lane], m.reduce(sum.value(lane)))
		}
	}
}

// value joins the digits of one row. The last is below 2^23, so the sum fits two words.
func (s *sumsIFMA) value(lane int) (hi, lo uint64) {
	lo, carry := bits.Add64(s[0][lane], s[1][lane]<<40, 0)
	hi = s[1][lane]>>24 + carry
	lo, carry = bits.Add64(lo, s[2][lane]<<52, 0)
	hi += s[2][lane]>>12 + s[3][lane]<<40 + carry
	return hi, lo
}
