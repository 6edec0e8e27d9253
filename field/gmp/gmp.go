//go:build gmp && cgo

package gmp

/*
#cgo LDFLAGS: -lgmp
#include <gmp.h>
#include <stdint.h>

// Elements stay in Go's memory and GMP reads them in place. The only C memory is
// one temporary, which each function frees before it returns.

_Static_assert(GMP_NUMB_BITS == 64, "the gmp back end needs 64-bit limbs");

typedef struct { mp_limb_t limb[2]; } element;

static const element prime = {{(mp_limb_t)-159, (mp_limb_t)-1}};

static inline mpz_srcptr view(mpz_ptr z, const element *e) {
	mpz_t v = MPZ_ROINIT_N((mp_limb_t *)e->limb, e->limb[1] ? 2 : e->limb[0] != 0);
	*z = *v;
	return z;
}

static inline void store(element *e, mpz_srcptr z) {
	e->limb[0] = mpz_getlimbn(z, 0);
	e->limb[1] = mpz_getlimbn(z, 1);
}

// rows sets y[i] to row i of a staircase times x.
static void rows(element *y, const element *a, const element *x, const int64_t *starts, int64_t count, int64_t columns) {
	mpz_t sum, p, u, v;
	mpz_init2(sum, 320);
	view(p, &prime);
	for (int64_t i = 0; i < count; i++) {
		mpz_set_ui(sum, 0);
		for (int64_t j = starts[i]; j < columns; j++) {
			mpz_addmul(sum, view(u, a++), view(v, x + j));
			mpz_mod(sum, sum, p);
		}
		store(y + i, sum);
	}
	mpz_clear(sum);
}

static element dot(const element *x, const element *y, int64_t n) {
	element z;
	int64_t start = 0;
	rows(&z, x, y, &start, 1, n);
	return z;
}

// products sets z[i] to x[i] * y[i*stride].
static void products(element *z, const element *x, const element *y, int64_t stride, int64_t n) {
	mpz_t t, p, u, v;
	mpz_init2(t, 320);
	view(p, &prime);
	for (int64_t i = 0; i < n; i++) {
		mpz_mul(t, view(u, x + i), view(v, y + i * stride));
		mpz_mod(t, t, p);
		store(z + i, t);
	}
	mpz_clear(t);
}
*/
import "C"

import (
	"unsafe"

	"example.com/dcled/field"
	"example.com/dcled/field/internal/p128"
	"example.com/dcled/internal/steps"
)

// New returns the back end, or an error if GMP was not built in.
func New() (field.Field, error) {
	return p128.New("gmp", p128.Kernel{Dot: dot, Mul: mul, Scale: scale, Matrices: p128.Flat{Dot: dot, New: newMatrix}}), nil
}

// Version returns the version of the GMP library, or "" if it was not built in.
func Version() string { return C.GoString(C.gmp_version) }

func pointer(e []p128.Element) *C.element { return (*C.element)(unsafe.Pointer(unsafe.SliceData(e))) }

func dot(x, y []p128.Element) p128.Element {
	z := C.dot(pointer(x), pointer(y), C.int64_t(len(x)))
	return p128.Element{Lo: uint64(z.limb[0]), Hi: uint64(z.limb[1])}
}

func mul(z, x, y []p128.Element) {
	C.products(pointer(z), pointer(x), pointer(y), 1, C.int64_t(len(z)))
}

func scale(z, x []p128.Element, c p128.Element) {
	C.products(pointer(z), pointer(x), pointer([]p128.Element{c}), 0, C.int64_t(len(z)))
}

type matrix struct {
	entries []p128.Element
	starts  []C.int64_t
	columns int
}

func newMatrix(shape field.Shape, entries []p128.Element) field.Matrix {
	m := &matrix{entries: entries, columns: shape.Columns}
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
			C.rows(pointer(y[row:]), pointer(entries), pointer(x), &m.starts[row], C.int64_t(rows), C.int64_t(len(x)))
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
