//go:build !amd64 || purego

package bignum

func withIFMA() []Library { return nil }
