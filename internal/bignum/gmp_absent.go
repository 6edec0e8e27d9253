//go:build !gmp || !cgo

package bignum

func optional() []Library { return nil }
