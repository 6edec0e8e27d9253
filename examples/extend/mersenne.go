package main

// #include <stddef.h>
// #include <stdint.h>
// uint64_t mersenne_dot(const uint64_t *x, const uint64_t *y, size_t n);
import "C"

import (
	"example.com/dcled/catalog"
	"example.com/dcled/field"
	"example.com/dcled/field/kernel"
)

// Go leaves this file out where cgo is off, so it adds its entry itself.
func init() {
	backends = append(backends, catalog.Backend{Name: "mersenne", Summary: "a kernel in C, order 2^61 - 1", New: newMersenne})
}

func newMersenne() (field.Field, error) {
	return kernel.New("mersenne", kernel.Kernel[C.uint64_t]{
		Modulus:  field.Modulus{1<<61 - 1},
		FromElem: func(e field.Elem) C.uint64_t { return C.uint64_t(e[0]) },
		ToElem:   func(x C.uint64_t) field.Elem { return field.Uint64(uint64(x)) },
		Dot:      func(x, y []C.uint64_t) C.uint64_t { return C.mersenne_dot(&x[0], &y[0], C.size_t(len(x))) },
	})
}
