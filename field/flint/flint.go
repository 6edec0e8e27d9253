//go:build flint && cgo

package flint

/*
#cgo LDFLAGS: -lflint -lgmp
#include <gmp.h>
#include <flint/fmpz.h>
#include <flint/fmpz_mod.h>
#include <flint/fmpz_mod_vec.h>

// Numbers stay in Go's memory. FLINT reads them in place, through views that last for one call.

typedef struct { ulong limb[4]; } number;

// view returns x as an fmpz: the value itself if it is small, and otherwise a pointer to z.
static inline fmpz view(__mpz_struct *z, const number *x) {
	int size = x->limb[3] ? 4 : x->limb[2] ? 3 : x->limb[1] ? 2 : 1;
	if (size == 1 && x->limb[0] <= COEFF_MAX) return x->limb[0];
	*z = (__mpz_struct){0, size, (mp_limb_t *)x->limb};
	return PTR_TO_COEFF(z);
}

static fmpz_mod_ctx_struct *newContext(number p) {
	__mpz_struct z;
	fmpz modulus = view(&z, &p);
	fmpz_mod_ctx_struct *context = flint_malloc(sizeof *context);
	fmpz_mod_ctx_init(context, &modulus);
	return context;
}

// dot works in pieces, so that the views fit on the stack and in the cache.
static number dot(fmpz_mod_ctx_struct *context, number *x, number *y, slong n) {
	enum { piece = 256 };
	__mpz_struct headers[2][piece];
	fmpz a[piece], b[piece], part = 0, sum = 0;
	for (slong at = 0; at < n; at += piece) {
		slong count = FLINT_MIN(piece, n - at);
		for (slong i = 0; i < count; i++) {
			a[i] = view(&headers[0][i], x + at + i);
			b[i] = view(&headers[1][i], y + at + i);
		}
		_fmpz_mod_vec_dot(&part, a, b, count, context);
		fmpz_mod_add(&sum, &sum, &part, context);
	}
	number z;
	fmpz_get_ui_array(z.limb, 4, &sum);
	fmpz_clear(&part);
	fmpz_clear(&sum);
	return z;
}

enum operation { ADD, SUB, MUL };

static void each(fmpz_mod_ctx_struct *context, enum operation op, number *z, number *x, number *y, slong n) {
	__mpz_struct headers[2];
	fmpz result = 0;
	for (slong i = 0; i < n; i++) {
		fmpz a = view(&headers[0], x + i), b = view(&headers[1], y + i);
		if (op == ADD) fmpz_mod_add(&result, &a, &b, context);
		else if (op == SUB) fmpz_mod_sub(&result, &a, &b, context);
		else fmpz_mod_mul(&result, &a, &b, context);
		fmpz_get_ui_array(z[i].limb, 4, &result);
	}
	fmpz_clear(&result);
}

static void freeContext(fmpz_mod_ctx_struct *context) {
	fmpz_mod_ctx_clear(context);
	flint_free(context);
}
*/
import "C"

import (
	"math/big"
	"runtime"
	"unsafe"

	"example.com/dcled/field"
	"example.com/dcled/field/kernel"
)

// New returns the back end at the default prime, or an error if FLINT was not built in.
func New() (field.Field, error) { return NewMod(field.P128().Big()) }

// NewMod is [New] at any prime of 16 to 256 bits.
func NewMod(p *big.Int) (field.Field, error) {
	m, err := field.NewPrime(p)
	if err != nil {
		return nil, err
	}
	l := &library{C.newContext(fromElem(field.Elem(m)))}
	runtime.AddCleanup(l, func(context *C.fmpz_mod_ctx_struct) { C.freeContext(context) }, l.context)
	return kernel.New("flint", kernel.Kernel[C.number]{
		Modulus: m, FromElem: fromElem, ToElem: toElem,
		Dot: l.dot, Add: l.each(C.ADD), Sub: l.each(C.SUB), Mul: l.each(C.MUL),
	})
}

func fromElem(e field.Elem) C.number { return *(*C.number)(unsafe.Pointer(&e)) }
func toElem(x C.number) field.Elem   { return *(*field.Elem)(unsafe.Pointer(&x)) }

// A library owns FLINT's context for one prime, so it must stay alive during each call.
type library struct{ context *C.fmpz_mod_ctx_struct }

func (l *library) dot(x, y []C.number) C.number {
	defer runtime.KeepAlive(l)
	return C.dot(l.context, &x[0], &y[0], C.slong(len(x)))
}

func (l *library) each(op C.enum_operation) func(z, x, y []C.number) {
	return func(z, x, y []C.number) {
		C.each(l.context, op, &z[0], &x[0], &y[0], C.slong(len(z)))
		runtime.KeepAlive(l)
	}
}
