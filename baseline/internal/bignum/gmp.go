//go:build gmp && cgo

package bignum

/*
#cgo LDFLAGS: -lgmp
#include <gmp.h>
#include <stdint.h>

// Numbers stay in Go's memory and GMP reads them in place. The only C memory is
// the result of mpz_powm, which is copied out and freed before the call returns.

_Static_assert(GMP_NUMB_BITS == 8 * sizeof(uintptr_t), "a GMP limb must be a big.Word");

static void power(mp_ptr z, mp_ptr x, mp_size_t xn, mp_ptr e, mp_size_t en, mp_ptr n, mp_size_t words) {
	mpz_t result, base = MPZ_ROINIT_N(x, xn), exponent = MPZ_ROINIT_N(e, en), modulus = MPZ_ROINIT_N(n, words);
	mpz_init(result);
	mpz_powm(result, base, exponent, modulus);
	for (mp_size_t i = 0; i < words; i++)
		z[i] = mpz_getlimbn(result, i);
	mpz_clear(result);
}

typedef struct { int32_t z, x, y; } step;

static inline mp_srcptr operand(int32_t i, mp_srcptr work, mp_srcptr table, mp_size_t words) {
	return i < 0 ? table + ~i * words : work + i * words;
}

// run needs 2*words limbs at t. inv is -1/n modulo one limb.
static void run(const step *steps, int64_t count, mp_ptr work, mp_srcptr table, mp_srcptr n, mp_size_t words, mp_limb_t inv, mp_ptr t) {
	for (int64_t k = 0; k < count; k++) {
		step s = steps[k];
		mp_ptr z = work + s.z * words;
		mp_srcptr x = operand(s.x, work, table, words), y = operand(s.y, work, table, words);
		if (k + 1 < count) { // a large table lies in no cache
			step next = steps[k + 1];
			for (mp_size_t i = 0; i < words; i += 64 / sizeof(mp_limb_t)) {
				__builtin_prefetch(operand(next.x, work, table, words) + i);
				__builtin_prefetch(operand(next.y, work, table, words) + i);
				__builtin_prefetch(work + next.z * words + i);
			}
		}
		if (x == y)
			mpn_sqr(t, x, words);
		else
			mpn_mul_n(t, x, y, words);
		// Each round clears limb i, which then keeps that round's carry until
		// one addition brings all the carries in.
		for (mp_size_t i = 0; i < words; i++)
			t[i] = mpn_addmul_1(t + i, n, words, t[i] * inv);
		if (mpn_add_n(z, t + words, t, words) || mpn_cmp(z, n, words) >= 0)
			mpn_sub_n(z, z, n, words);
	}
}
*/
import "C"

import (
	"math/big"
	"unsafe"
)

type gmp struct{ fullWords }

func withGMP() []Library { return []Library{gmp{}} }

func (gmp) Name() string { return "gmp" }

func limbs(w []big.Word) *C.mp_limb_t { return (*C.mp_limb_t)(unsafe.Pointer(unsafe.SliceData(w))) }

func size(x *big.Int) C.mp_size_t { return C.mp_size_t(len(x.Bits())) }

func (gmp) exp(m *Modulus, x, e *big.Int) *big.Int {
	n := m.n
	z := make([]big.Word, len(n.Bits()))
	C.power(limbs(z), limbs(x.Bits()), size(x), limbs(e.Bits()), size(e), limbs(n.Bits()), size(n))
	return new(big.Int).SetBits(z)
}

func (gmp) run(m *Modulus, steps []step, work, table []big.Word) {
	C.run((*C.step)(unsafe.Pointer(unsafe.SliceData(steps))), C.int64_t(len(steps)), limbs(work), limbs(table),
		limbs(m.n.Bits()), size(m.n), C.mp_limb_t(m.inv.Bits()[0]), limbs(make([]big.Word, 2*m.words)))
}
