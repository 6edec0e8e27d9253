//go:build !purego

package mulx

import (
	"golang.org/x/sys/cpu"

	"example.com/dcled/field/internal/p128"
)

// Supported reports whether this processor can run the package. Only the kernel's
// Mul and Scale need ADX.
func Supported() bool { return cpu.X86.HasBMI2 && cpu.X86.HasADX }

// Kernel returns the package's loops. At another prime than the default, the assembly only adds up
// products, and Go reduces the sum.
func Kernel(m *p128.Prime) p128.Kernel {
	k := m.Portable()
	if m.IsDefault {
		k.Dot = Dot
		k.Mul = mul
		k.Scale = scale
		k.Matrices = m.ByRows(Dot, pairedDot)
		return k
	}
	k.Dot = func(x, y []p128.Element) (z p128.Element) {
		if len(x) > 0 {
			z = m.Reduce(dotWide(&x[0].Lo, &y[0].Lo, p128.Size, len(x)))
		}
		return z
	}
	k.Matrices = m.ByRows(k.Dot, func(a, x []p128.Element) (z p128.Element) {
		if len(a) > 0 {
			z = m.Reduce(pairedWide(&a[0].Lo, &x[0].Lo, len(a), m.C.Lo, m.C.Hi))
		}
		return z
	})
	return k
}

// dotWide and pairedWide are dot and paired without the reduction. The latter takes 2^128 - p.

//go:noescape
func dotWide(x, y *uint64, stride, n int) (w0, w1, w2, w3, w4 uint64)

//go:noescape
func pairedWide(a, x *uint64, n int, cLo, cHi uint64) (w0, w1, w2, w3, w4 uint64)

// dot returns the sum of n products of elements that lie stride bytes apart.
//
//go:noescape
func dot(x, y *uint64, stride, n int) (lo, hi uint64)

// paired is a [p128.PairedDot] on n >= 2 elements.
//
//go:noescape
func paired(a, x *uint64, n int) (lo, hi uint64)

// products sets n >= 1 elements of z to those of x times those of y, which lie
// stride bytes apart.
//
//go:noescape
func products(z, x, y *uint64, stride, n int)

// Dot returns the sum of x[i] * y[i] at the default prime.
func Dot(x, y []p128.Element) (z p128.Element) {
	if len(x) > 0 {
		z.Lo, z.Hi = dot(&x[0].Lo, &y[0].Lo, p128.Size, len(x))
	}
	return z
}

// PairDot returns the sum of x[2i] * x[2i+1].
func PairDot(m *p128.Prime, x []p128.Element) (z p128.Element) {
	switch {
	case len(x) < 2:
	case m.IsDefault:
		z.Lo, z.Hi = dot(&x[0].Lo, &x[1].Lo, 2*p128.Size, len(x)/2)
	default:
		z = m.Reduce(dotWide(&x[0].Lo, &x[1].Lo, 2*p128.Size, len(x)/2))
	}
	return z
}

func pairedDot(a, x []p128.Element) (z p128.Element) {
	if len(a) > 0 {
		z.Lo, z.Hi = paired(&a[0].Lo, &x[0].Lo, len(a))
	}
	return z
}

func mul(z, x, y []p128.Element) {
	if len(z) > 0 {
		products(&z[0].Lo, &x[0].Lo, &y[0].Lo, p128.Size, len(z))
	}
}

func scale(z, x []p128.Element, c p128.Element) {
	if len(z) > 0 {
		products(&z[0].Lo, &x[0].Lo, &c.Lo, 0, len(z))
	}
}
