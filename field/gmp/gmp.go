//go:build gmp && cgo

package gmp

/*
#cgo LDFLAGS: -lgmp
#include <gmp.h>
#include <stdint.h>

// Elements stay in Go's memory and GMP reads them in place. The only C memory is
// one temporary, which each function frees before it returns.

_Static_assert(GMP_NUMB_BITS == 64, "the gmp back end needs 64-bit limbs");

// An element has 2 or 4 limbs. Each function takes that number, and is compiled once for each.
#define INLINE static inline __attribute__((always_inline))

INLINE mpz_srcptr view(mpz_ptr z, const mp_limb_t *e, int limbs) {
	int size = limbs == 4 && e[3] ? 4 : limbs == 4 && e[2] ? 3 : e[1] ? 2 : e[0] != 0;
	mpz_t v = MPZ_ROINIT_N((mp_limb_t *)e, size);
	*z = *v;
	return z;
}

INLINE void store(mp_limb_t *e, mpz_srcptr z, int limbs) {
	for (int i = 0; i < limbs; i++) e[i] = mpz_getlimbn(z, i);
}

// rowsOf sets y[i] to row i of a staircase times x.
INLINE void rowsOf(int limbs, const mp_limb_t *prime, mp_limb_t *y, const mp_limb_t *a, const mp_limb_t *x,
		const int64_t *starts, int64_t count, int64_t columns) {
	mpz_t sum, p, u, v;
	mpz_init2(sum, 128 * limbs + 64);
	view(p, prime, limbs);
	for (int64_t i = 0; i < count; i++) {
		mpz_set_ui(sum, 0);
		for (int64_t j = starts[i]; j < columns; j++, a += limbs) {
			mpz_addmul(sum, view(u, a, limbs), view(v, x + j * limbs, limbs));
			mpz_mod(sum, sum, p);
		}
		store(y + i * limbs, sum, limbs);
	}
	mpz_clear(sum);
}

// productsOf sets z[i] to x[i] * y[i*stride].
INLINE void productsOf(int limbs, const mp_limb_t *prime, mp_limb_t *z, const mp_limb_t *x, const mp_limb_t *y, int64_t stride, int64_t n) {
	mpz_t t, p, u, v;
	mpz_init2(t, 128 * limbs + 64);
	view(p, prime, limbs);
	for (int64_t i = 0; i < n; i++) {
		mpz_mul(t, view(u, x + i * limbs, limbs), view(v, y + i * stride * limbs, limbs));
		mpz_mod(t, t, p);
		store(z + i * limbs, t, limbs);
	}
	mpz_clear(t);
}

typedef struct { mp_limb_t limb[4]; } number;

static void rows(number p, mp_limb_t *y, mp_limb_t *a, mp_limb_t *x, const int64_t *starts, int64_t count, int64_t columns) {
	if (p.limb[2] | p.limb[3]) rowsOf(4, p.limb, y, a, x, starts, count, columns);
	else rowsOf(2, p.limb, y, a, x, starts, count, columns);
}

static number dot(number p, mp_limb_t *x, mp_limb_t *y, int64_t n) {
	number z = {0};
	int64_t start = 0;
	rows(p, z.limb, x, y, &start, 1, n);
	return z;
}

static void products(number p, mp_limb_t *z, mp_limb_t *x, mp_limb_t *y, int64_t stride, int64_t n) {
	if (p.limb[2] | p.limb[3]) productsOf(4, p.limb, z, x, y, stride, n);
	else productsOf(2, p.limb, z, x, y, stride, n);
}
*/
import "C"

import (
	"math/big"
	"unsafe"

	"example.com/dcled/field"
	"example.com/dcled/field/internal/p128"
	"example.com/dcled/field/kernel"
	"example.com/dcled/internal/steps"
)

// New returns the back end at the default prime, or an error if GMP was not built in.
func New() (field.Field, error) { return newNarrow(p128.Default), nil }

// NewMod is [New] at any prime of 16 to 256 bits.
func NewMod(p *big.Int) (field.Field, error) {
	m, err := field.NewPrime(p)
	if err != nil {
		return nil, err
	}
	if narrow, err := p128.NewPrime(p); err == nil {
		return newNarrow(narrow), nil
	}
	wide := arithmetic[field.Elem]{numberOf(field.Elem(m))}
	same := func(e field.Elem) field.Elem { return e }
	return kernel.New("gmp", kernel.Kernel[field.Elem]{Modulus: m, FromElem: same, ToElem: same, Dot: wide.dot, Mul: wide.mul})
}

func newNarrow(m *p128.Prime) field.Field {
	a := arithmetic[p128.Element]{numberOf(m.P.Elem())}
	k := m.Portable()
	k.Dot = a.dot
	k.Mul = a.mul
	k.Scale = a.scale
	k.Matrices = p128.Flat{Prime: m, Dot: a.dot, New: a.newMatrix}
	return p128.New("gmp", k)
}

// Version returns the version of the GMP library, or "" if it was not built in.
func Version() string { return C.GoString(C.gmp_version) }

// arithmetic works on elements with as many limbs as the prime needs.
type arithmetic[E p128.Element | field.Elem] struct{ p C.number }

func numberOf(e field.Elem) C.number { return *(*C.number)(unsafe.Pointer(&e)) }

func pointer[E any](e []E) *C.mp_limb_t { return (*C.mp_limb_t)(unsafe.Pointer(unsafe.SliceData(e))) }

func (a arithmetic[E]) dot(x, y []E) E {
	z := C.dot(a.p, pointer(x), pointer(y), C.int64_t(len(x)))
	return *(*E)(unsafe.Pointer(&z))
}

func (a arithmetic[E]) mul(z, x, y []E) {
	C.products(a.p, pointer(z), pointer(x), pointer(y), 1, C.int64_t(len(z)))
}

func (a arithmetic[E]) scale(z, x []E, c E) {
	C.products(a.p, pointer(z), pointer(x), pointer([]E{c}), 0, C.int64_t(len(z)))
}

type matrix struct {
	p       C.number
	entries []p128.Element
	starts  []C.int64_t
	columns int
}

func (a arithmetic[E]) newMatrix(shape field.Shape, entries []p128.Element) field.Matrix {
	m := &matrix{p: a.p, entries: entries, columns: shape.Columns}
	for _, start := range shape.Starts {
		m.starts = append(m.starts, C.int64_t(start))
	}
	return m
}

// stepEntries is about how many entries one call into C takes. That hides the cost of the call, and is
// still short enough for a timer that looks in between.
const stepEntries = 4096

func (m *matrix) Mul(ys, xs []field.Vector) {
	steps.Begin()
	for k := range xs {
		y := p128.Elements(ys[k], len(m.starts))
		x := p128.Elements(xs[k], m.columns)
		entries := m.entries
		for row := 0; row < len(y); {
			rows, length := m.rowsOfStep(row)
			C.rows(m.p, pointer(y[row:]), pointer(entries), pointer(x), &m.starts[row], C.int64_t(rows), C.int64_t(len(x)))
			steps.Done(length)
			entries = entries[length:]
			row += rows
		}
	}
}

// rowsOfStep returns the number of rows in the step that starts at the given row, and their entries in all.
func (m *matrix) rowsOfStep(first int) (rows, entries int) {
	for first+rows < len(m.starts) && entries < stepEntries {
		entries += m.columns - int(m.starts[first+rows])
		rows++
	}
	return rows, entries
}
