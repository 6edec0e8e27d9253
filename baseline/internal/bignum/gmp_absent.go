//go:build !gmp || !cgo

package bignum

func withGMP() []Library { return nil }
