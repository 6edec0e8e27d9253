// A dot product modulo the Mersenne prime 2^61 - 1, which stands in for the hot loop of a C library.
#include <stddef.h>
#include <stdint.h>

typedef unsigned __int128 wide;

static const uint64_t p = (UINT64_C(1) << 61) - 1;

// fold keeps the residue of x and makes it shorter, since 2^61 is 1 modulo p.
static wide fold(wide x) { return (x & p) + (x >> 61); }

uint64_t mersenne_dot(const uint64_t *x, const uint64_t *y, size_t n) {
	const size_t run = 32; // products of 122 bits that surely fit in the sum
	wide sum = 0;
	for (size_t start = 0; start < n; start += run) {
		size_t end = n - start < run ? n : start + run;
		for (size_t i = start; i < end; i++) sum += (wide)x[i] * y[i];
		sum = fold(sum);
	}
	uint64_t r = fold(sum);
	return r >= p ? r - p : r;
}
