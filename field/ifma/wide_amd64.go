//go:build !purego

package ifma

import (
	"unsafe"

	"example.com/dcled/field/internal/p128"
	"example.com/dcled/field/internal/tiles"
)

// These are the kernels for any prime. They have the loops of their namesakes, but leave each lane
// of the sum as seven digits of 43 bits, which Go reduces.

//go:noescape
func mulEightsWide(sum *tiles.Sum, x, y *p128.Element, eights int)

//go:noescape
func mulPairsWide(sum *tiles.Sum, a, planes *uint64, stride, pairs int, ahead uintptr, step int)

//go:noescape
func mulColumnWide(sum *tiles.Sum, a *uint64, column int, offsets *int, planes *uint64, stride, tiles int)

type anyPrime struct {
	*p128.Prime
	shortDot func(x, y []p128.Element) p128.Element
}

// reduce returns one lane of a sum. Its digits must be below 2^62, and its value below 2^304.
func (m anyPrime) reduce(sum *tiles.Sum, lane int) p128.Element {
	const radix, mask = 43, 1<<43 - 1
	d := (*[6*lanes + 1]uint64)(sum[lane%lanes:])
	d1 := d[1*lanes] + d[0]>>radix
	d2 := d[2*lanes] + d1>>radix
	d3 := d[3*lanes] + d2>>radix
	d4 := d[4*lanes] + d3>>radix
	d5 := d[5*lanes] + d4>>radix
	d6 := d[6*lanes] + d5>>radix
	return m.Reduce(
		d[0]&mask|d1<<43,
		d1&mask>>21|d2<<22,
		d2&mask>>42|d3&mask<<1|d4<<44,
		d4&mask>>20|d5<<23,
		d5&mask>>41|d6<<2)
}

// finish is a [tiles.Kernel]'s Finish.
func (m anyPrime) finish(y *p128.Element, rows int, sum *tiles.Sum, rowFix *tiles.Column, columnFix *p128.Element) {
	out := unsafe.Slice(y, min(rows, lanes))
	for lane := range out {
		fix := m.Add(p128.Element{Lo: rowFix.Lo[lane], Hi: rowFix.Hi[lane]}, *columnFix)
		out[lane] = m.Add(m.reduce(sum, lane), fix)
	}
	*sum = tiles.Sum{}
}

func (m anyPrime) dot(x, y []p128.Element) (z p128.Element) {
	for y = y[:len(x)]; len(x) >= p128.Long; {
		var sum tiles.Sum
		eights := min(len(x)/lanes, maxRun)
		mulEightsWide(&sum, &x[0], &y[0], eights)
		for i, digit := range sum { // into lane 0, which saves seven reductions
			if i%lanes > 0 {
				sum[i-i%lanes] += digit
			}
		}
		z = m.Add(z, m.reduce(&sum, 0))
		x, y = x[lanes*eights:], y[lanes*eights:]
	}
	return m.Add(z, m.shortDot(x, y))
}
