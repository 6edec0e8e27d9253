//go:build !purego

package ifma

import "example.com/dcled/field/internal/p128"

// addElementwise replaces those of a kernel's loops that eight lanes do faster at its prime.
func addElementwise(k *p128.Kernel) {
	p := &k.Prime.P
	k.Add = unlessShort(k.Add, func(z, x, y []p128.Element) { sums(&z[0], &x[0], &y[0], len(z), p) })
	k.Sub = unlessShort(k.Sub, func(z, x, y []p128.Element) { differences(&z[0], &x[0], &y[0], len(z), p) })
	if k.Prime.FillsBlock() {
		k.SetBlocks = func(z []p128.Element, blocks [][16]byte) {
			if len(z) > 0 {
				fromBlocks(&z[0], &blocks[0], len(z), p)
			}
		}
	}
	if !k.Prime.IsDefault {
		return
	}
	k.Mul = unlessShort(k.Mul, func(z, x, y []p128.Element) { products(&z[0], &x[0], &y[0], len(z)) })
	scale := k.Scale
	k.Scale = func(z, x []p128.Element, c p128.Element) {
		if len(z) < lanes {
			scale(z, x, c)
		} else {
			multiples(&z[0], &x[0], &c, len(z))
		}
	}
}

func unlessShort(short, long func(z, x, y []p128.Element)) func(z, x, y []p128.Element) {
	return func(z, x, y []p128.Element) {
		if len(z) < lanes {
			short(z, x, y)
		} else {
			long(z, x, y)
		}
	}
}

// All of these set n >= 1 elements of z. The last two are for the default prime, and fromBlocks for one of 128 bits.

//go:noescape
func sums(z, x, y *p128.Element, n int, p *p128.Element)

//go:noescape
func differences(z, x, y *p128.Element, n int, p *p128.Element)

//go:noescape
func fromBlocks(z *p128.Element, blocks *[16]byte, n int, p *p128.Element)

//go:noescape
func products(z, x, y *p128.Element, n int)

//go:noescape
func multiples(z, x, factor *p128.Element, n int)
